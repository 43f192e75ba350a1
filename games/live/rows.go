package live

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"porthole/internal/text/plain"
	"porthole/internal/web"
)

// Place is a district or an ocean.
type Place struct {
	Name       string
	Population int
	// Remark is its state, when that is not simply open.
	Remark string
}

// Places returns a section with the busiest first, each with a bar that compares it with the busiest.
func Places(title string, places []Place) Section {
	slices.SortFunc(places, func(a, b Place) int { return cmp.Or(b.Population-a.Population, cmp.Compare(a.Name, b.Name)) })
	section := Section{Title: title, Empty: "None is up right now."}
	for _, p := range places {
		row := Row{Title: p.Name, Detail: p.Remark, Value: plain.Number(p.Population), Share: Share(p.Population, places[0].Population)}
		section.Rows = append(section.Rows, row)
	}
	return section
}

// Share returns part of whole for a row's bar.
func Share(part, whole int) *float64 {
	return new(min(max(float64(part)/float64(max(whole, 1)), 0), 1))
}

// Invasion returns the row of an invasion that ends when total have been defeated.
func Invasion(place, invader string, defeated, total int) Row {
	row := Row{Title: "Invasion", Happening: "Invasion", Detail: place, Event: place + "/" + invader}
	if invader != "" {
		row.Title = invader
		row.Happening = invader + " invasion"
	}
	if total > 0 {
		row.Value = plain.Number(defeated) + " of " + plain.Number(total)
		row.Share = Share(defeated, total)
	}
	return row
}

// Byline joins an author and a date, either of which may be missing.
func Byline(author, date web.Value) string {
	when := date.Line()
	for _, layout := range []string{time.DateTime, time.RFC3339, time.DateOnly} {
		if t, err := time.Parse(layout, when); err == nil {
			when = t.Format("January 2, 2006")
		}
	}
	return strings.Trim(author.Line()+" · "+when, " ·")
}
