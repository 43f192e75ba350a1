package tlopo

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"porthole/games"
	"porthole/games/live"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

const eventsTitle = "Fleets and invasions"

func feeds(s games.Site) []live.Feed {
	fetchStatus := live.JSON(s.Client, s.API+"/system/status/", status.report)
	fetchNotification := live.JSON(s.Client, s.API+"/news/notification/", notificationReport)
	fetchNews := live.JSON(s.Client, s.API+"/news/feed/", articlesReport("News"))
	fetchShards := live.JSON(s.Client, s.API+"/shards/", oceansReport)
	fetchReleases := live.JSON(s.Client, s.API+"/releases/feed/", articlesReport("Updates"))
	return []live.Feed{
		{ID: "status", Status: true, Fetch: fetchStatus},
		{ID: "notification", Fetch: fetchNotification},
		{ID: "news", Sections: []string{"News"}, Rarely: true, Fetch: fetchNews},
		{ID: "shards", Sections: []string{"Oceans", eventsTitle}, Alerts: true, Fetch: fetchShards},
		{ID: "releases", Sections: []string{"Updates"}, Rarely: true, Fetch: fetchReleases},
	}
}

func notificationReport(reply live.Map[json.RawMessage]) (live.Report, error) {
	var message web.Value
	_ = json.Unmarshal(reply["message"], &message) // most days there is none
	return live.Report{Notice: message.Line()}, nil
}

// status is the server's own word on whether the game is open. It is known to be wrong at times,
// so it is only ever shown.
type status struct {
	Status, Message web.Value
	Notices         live.Map[struct{ Text web.Value }]
}

func (s status) report() (live.Report, error) {
	var notices []string
	for _, posted := range slices.Sorted(maps.Keys(s.Notices)) {
		notices = append(notices, s.Notices[posted].Text.Line())
	}
	report := live.Report{Notice: plain.Line(strings.Join(notices, " "))}
	switch s.Status.Int() {
	case 1, 2:
		report.Open = new(true)
	case 3:
		report.Open = new(false)
		report.Notice = cmp.Or(report.Notice, "The game is closed for an update.")
	case 4, 5:
		report.Notice = cmp.Or(report.Notice, "The servers are having trouble. Play may still work.")
	case 6:
		report.Notice = cmp.Or(report.Notice, s.Message.Line())
	default:
		return report, live.ErrUnreadable
	}
	return report, nil
}

type ocean struct {
	Name, Available, Population web.Value
	Fleet, Invasion             event
}

// An event is {} while it is idle, or has empty strings.
type event struct{ State, Type, Location, ShipsRemaining web.Value }

func oceansReport(shards live.Map[ocean]) (live.Report, error) {
	var places []live.Place
	total := 0
	happening := live.Section{Title: eventsTitle, Empty: "The seas are calm."}
	for _, channel := range slices.Sorted(maps.Keys(shards)) {
		o := shards[channel]
		place := live.Place{Name: o.Name.Line(), Population: o.Population.Int()}
		if o.Available != "" && !o.Available.Bool() {
			// A closed ocean goes on reporting its last population and fleet.
			places = append(places, live.Place{Name: place.Name, Remark: "closed"})
			continue
		}
		places = append(places, place)
		total += place.Population
		if o.Fleet.State != "" || o.Fleet.Type != "" {
			row := o.Fleet.row("Fleet", place.Name)
			if ships, ok := o.Fleet.ShipsRemaining.Number(); ok {
				row.Value = plain.Count(ships, "ship") + " left"
			}
			happening.Rows = append(happening.Rows, row)
		}
		if o.Invasion.State != "" || o.Invasion.Location != "" {
			happening.Rows = append(happening.Rows, o.Invasion.row("Invasion", place.Name))
		}
	}
	return live.Report{Population: &total, Sections: []live.Section{live.Places("Oceans", places), happening}}, nil
}

func (e event) row(kind, ocean string) live.Row {
	sort, location := strings.ToUpper(e.Type.Line()), e.Location.Line()
	happening := kind
	if sort != "" {
		happening = sort + " " + strings.ToLower(kind)
	}
	if location != "" {
		happening += " at " + location
	}
	return live.Row{
		Title:     strings.TrimSuffix(kind+": "+cmp.Or(location, sort), ": "),
		Detail:    ocean,
		Value:     e.State.Line(),
		Event:     ocean + "/" + kind,
		Happening: happening,
	}
}

type feedItem struct{ Title, Version, Author, Date, URL, Summary web.Value }

func articlesReport(title string) func([]feedItem) (live.Report, error) {
	return func(items []feedItem) (live.Report, error) {
		section := live.Section{Title: title, Empty: "Nothing has been posted."}
		for _, it := range items {
			section.Articles = append(section.Articles, live.Article{
				Title:  cmp.Or(it.Title.Line(), "Version "+it.Version.Line()),
				Byline: live.Byline(it.Author, it.Date),
				Link:   plain.Link(string(it.URL)),
				Body:   live.RichText(string(it.Summary)),
			})
		}
		return live.Report{Sections: []live.Section{section}}, nil
	}
}
