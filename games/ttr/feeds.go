package ttr

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"porthole/games"
	"porthole/games/live"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

const (
	// megaTotal marks an invasion that runs by the clock, and not by its count.
	megaTotal = 1_000_000
	// fullMeter is the Silly Meter's HP when it is full.
	fullMeter = 5_000_000
)

var streets = map[string]string{
	"3100": "Walrus Way", "3200": "Sleet Street", "3300": "Polar Place",
	"4100": "Alto Avenue", "4200": "Baritone Boulevard", "4300": "Tenor Terrace",
	"5100": "Elm Street", "5200": "Maple Street", "5300": "Oak Street",
	"9100": "Lullaby Lane", "9200": "Pajama Place",
}

func feeds(s games.Site) []live.Feed {
	fetchReleaseNotes := func(ctx context.Context) (live.Report, error) { return releaseNotes(ctx, s) }
	fetchInvasions := live.JSON(s.Client, s.API+"/invasions", invasions.report)
	fetchFieldOffices := live.JSON(s.Client, s.API+"/fieldoffices", fieldOffices.report)
	return []live.Feed{
		{ID: "status", Status: true, Fetch: live.JSON(s.Client, s.API+"/status", status.report)},
		{ID: "news", Sections: []string{"News"}, Rarely: true, Fetch: live.JSON(s.Client, s.API+"/news", newsPost.report)},
		{ID: "population", Sections: []string{"Districts"}, Fetch: live.JSON(s.Client, s.API+"/population", population.report)},
		{ID: "invasions", Sections: []string{"Invasions"}, Alerts: true, Now: true, Fetch: fetchInvasions},
		{ID: "fieldoffices", Sections: []string{"Field offices"}, Now: true, Fetch: fetchFieldOffices},
		{ID: "sillymeter", Sections: []string{"Silly Meter"}, Fetch: live.JSON(s.Client, s.API+"/sillymeter", sillyMeter.report)},
		{ID: "releasenotes", Sections: []string{"Updates"}, Rarely: true, Fetch: fetchReleaseNotes},
	}
}

func reportOf(section live.Section) live.Report {
	return live.Report{Sections: []live.Section{section}}
}

// unixTime reads a number of seconds since 1970, and reports whether it is one.
func unixTime(value web.Value) (time.Time, bool) {
	seconds, err := strconv.ParseFloat(string(value), 64)
	if isADate := seconds > 0 && seconds < 1e11; err != nil || !isADate {
		return time.Time{}, false
	}
	return time.Unix(int64(seconds), 0), true
}

// errorMember is in every reply: when it is set, the other members are absent.
type errorMember struct{ Error web.Value }

// check returns the server's error if it sent one, and live.ErrUnreadable if the reply is not readable.
func (f errorMember) check(readable bool) error {
	if f.Error != "" {
		return fmt.Errorf("the server says: %s", f.Error.Line())
	}
	if !readable {
		return live.ErrUnreadable
	}
	return nil
}

type status struct {
	errorMember

	Open, Banner web.Value
}

func (s status) report() (live.Report, error) {
	return live.Report{Open: new(s.Open.Bool()), Notice: s.Banner.Line()}, s.check(s.Open != "")
}

type population struct {
	errorMember

	TotalPopulation                        web.Value
	PopulationByDistrict, StatusByDistrict live.Map[web.Value]
}

func (p population) report() (live.Report, error) {
	var places []live.Place
	for name, count := range p.PopulationByDistrict {
		remark := strings.TrimPrefix(p.StatusByDistrict[name].Line(), "online")
		places = append(places, live.Place{Name: plain.Line(name), Population: count.Int(), Remark: remark})
	}
	report := reportOf(live.Places("Districts", places))
	report.Population = new(p.TotalPopulation.Int())
	return report, p.check(p.TotalPopulation != "")
}

type invasions struct {
	errorMember

	Invasions live.Map[struct{ Type, Progress, AsOf web.Value }]
}

func (v invasions) report() (live.Report, error) {
	section := live.Section{Title: "Invasions", Empty: "No district is being invaded."}
	for _, district := range slices.Sorted(maps.Keys(v.Invasions)) {
		invasion := v.Invasions[district]
		done, total, _ := strings.Cut(string(invasion.Progress), "/")
		row := live.Invasion(plain.Line(district), invasion.Type.Line(), web.Value(done).Int(), web.Value(total).Int())
		row.Counted, _ = unixTime(invasion.AsOf)
		if web.Value(total).Int() == megaTotal {
			row.Value = "Mega-invasion"
			row.Share = nil
		}
		section.Rows = append(section.Rows, row)
	}
	return reportOf(section), v.check(v.Invasions != nil)
}

type fieldOffices struct {
	errorMember

	FieldOffices live.Map[struct{ Difficulty, Annexes, Open web.Value }]
}

func (f fieldOffices) report() (live.Report, error) {
	section := live.Section{Title: "Field offices", Empty: "No field office is up."}
	for _, zone := range slices.Sorted(maps.Keys(f.FieldOffices)) {
		office := f.FieldOffices[zone]
		row := live.Row{
			Title:  cmp.Or(streets[zone], "Zone "+plain.Line(zone)),
			Detail: plain.Count(office.Difficulty.Int()+1, "star"),
			Value:  "Annexes left: " + plain.Number(office.Annexes.Int()),
		}
		if !office.Open.Bool() {
			row.Detail += ", doors closed"
		}
		section.Rows = append(section.Rows, row)
	}
	return reportOf(section), f.check(f.FieldOffices != nil)
}

type sillyMeter struct {
	errorMember

	State, HP, Winner, NextUpdateTimestamp web.Value
	Rewards                                []web.Value
}

func (m sillyMeter) report() (live.Report, error) {
	meter := live.Row{Title: "Cooling down"}
	if next, isKnown := unixTime(m.NextUpdateTimestamp); isKnown {
		meter.Detail = "next change " + next.Format("Mon 2 Jan, 15:04")
	}
	switch m.State {
	case "Active":
		share := live.Share(m.HP.Int(), fullMeter)
		meter.Title = "Filling up"
		meter.Share = share
		meter.Value = fmt.Sprintf("%.0f%%", *share*100)
	case "Reward":
		meter.Title = "The reward is on"
		meter.Value = m.Winner.Line()
	}
	section := live.Section{Title: "Silly Meter", Rows: []live.Row{meter}}
	for _, reward := range m.Rewards {
		section.Rows = append(section.Rows, live.Row{Title: reward.Line(), Detail: "silly team"})
	}
	return reportOf(section), m.check(m.State != "")
}

type newsPost struct {
	errorMember

	Title, Author, Date, Body web.Value
}

func (p newsPost) report() (live.Report, error) {
	article := live.Article{Title: p.Title.Line(), Byline: live.Byline(p.Author, p.Date), Body: live.RichText(string(p.Body))}
	return reportOf(live.Section{Title: "News", Articles: []live.Article{article}}), p.check(p.Title != "")
}

type releaseNote struct{ NoteID, Slug, Date, Body web.Value }

// published returns when a note was published, or the zero time for a date that cannot be read.
func (n releaseNote) published() time.Time {
	layouts := []string{"January 2, 2006 at 3:04 PM", "January 2, 2006", "Jan 2, 2006", time.RFC3339, time.DateTime, time.DateOnly}
	day, _, _ := strings.Cut(n.Date.Line(), " at ")
	for _, text := range []string{n.Date.Line(), day} {
		for _, layout := range layouts {
			if when, err := time.Parse(layout, text); err == nil {
				return when
			}
		}
	}
	return time.Time{}
}

// releaseNotes lists the latest releases, with the text of the newest.
func releaseNotes(ctx context.Context, s games.Site) (live.Report, error) {
	var newest releaseNote
	fetchList := live.JSON(s.Client, s.API+"/releasenotes", func(notes []releaseNote) (live.Report, error) {
		slices.SortStableFunc(notes, func(a, b releaseNote) int {
			return cmp.Or(b.published().Compare(a.published()), b.NoteID.Int()-a.NoteID.Int()) // the ids are not in order of date
		})
		section := live.Section{Title: "Updates", Empty: "There are no release notes."}
		for i, n := range notes {
			if i == 0 {
				newest = n
			}
			section.Articles = append(section.Articles, live.Article{Title: n.Slug.Line(), Byline: live.Byline("", n.Date)})
		}
		return reportOf(section), nil
	})
	report, err := fetchList(ctx)
	if err != nil || newest.NoteID == "" {
		return report, err
	}
	address := s.API + "/releasenotes/" + url.PathEscape(string(newest.NoteID))
	addNewestText := live.JSON(s.Client, address, func(n releaseNote) (live.Report, error) {
		report.Sections[0].Articles[0].Body = live.RichText(string(n.Body))
		return live.Report{}, nil
	})
	_, _ = addNewestText(ctx) // the list is worth showing even without that text
	return report, nil
}
