// Package live fetches and caches what a game's servers say about it: whether it is open, its
// news, its districts. It knows no game, and nothing here can hold up Play.
package live

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"porthole/internal/text/plain"
	"porthole/internal/web"
)

const (
	replyLimit = 8 * web.MiB
	// A section is cut after this many rows or articles.
	maxRows     = 100
	maxArticles = 10
)

// ErrUnreadable is for a reply that is JSON, but lacks what its feed is for.
var ErrUnreadable = errors.New("unreadable")

// Feed is one thing to ask a server.
type Feed struct {
	ID string
	// Sections are the titles of those in its report, known before it has answered.
	Sections []string
	// Status marks the feed that says whether the game is open, and Alerts the one whose last section has rows that can raise an alert.
	Status, Alerts bool
	// Now marks a feed that players want beside their toons while they play.
	Now bool
	// Rarely marks a feed that changes by the day.
	Rarely bool
	// Gap is the least time between two requests, where the server's rules set one.
	Gap   time.Duration
	Fetch func(context.Context) (Report, error)
}

// Report is a feed's answer, with all text safe to show. Its JSON is part of "status --json".
type Report struct {
	Open       *bool     `json:"open,omitempty"`
	Population *int      `json:"population,omitempty"`
	Notice     string    `json:"notice,omitempty"`
	Sections   []Section `json:"sections,omitempty"`
}

// Section is a list of rows or of articles.
type Section struct {
	Title    string    `json:"title"`
	Rows     []Row     `json:"rows,omitempty"`
	Articles []Article `json:"articles,omitempty"`
	// Empty is what to say when it has neither.
	Empty string `json:"empty,omitempty"`
}

// Row is one district, invasion or the like.
type Row struct {
	Title  string `json:"title"`
	Detail string `json:"detail,omitempty"`
	Value  string `json:"value,omitempty"`
	// Share, from 0 to 1, draws a bar.
	Share *float64 `json:"share,omitempty"`
	// Event names something that a player may want an alert for. It stays the same while that lasts.
	Event string `json:"event,omitempty"`
	// Happening says what an Event is, such as "Yesman invasion". Detail says where it is.
	Happening string `json:"happening,omitempty"`
	// Counted is when the server measured an Event's Share, if it says so. A Board uses it for Left, and does not keep it.
	Counted time.Time `json:"-"`
	// Left is how much longer an Event will last at the pace that a Board has seen. It is zero while that is unknown.
	Left time.Duration `json:"-"`
}

// Article is a piece of news or a release's notes.
type Article struct {
	Title  string      `json:"title"`
	Byline string      `json:"byline,omitempty"`
	Link   string      `json:"link,omitempty"`
	Body   []Paragraph `json:"body,omitempty"`
}

// JSON returns a feed's Fetch, which decodes the reply at address as a T and converts it.
func JSON[T any](client *web.Client, address string, convert func(T) (Report, error)) func(context.Context) (Report, error) {
	return func(ctx context.Context) (Report, error) {
		reply, err := client.Do(ctx, web.Request{URL: address, Limit: replyLimit})
		if err != nil {
			return Report{}, err
		}
		var data T
		if err := reply.Decode(&data); err != nil {
			return Report{}, err
		}
		// A body with content is used whatever the HTTP status. An empty one, such as {}, with an error status is a failure.
		report, err := convert(data)
		if errors.Is(err, ErrUnreadable) || reply.Status >= 400 && err == nil && report.isBlank() {
			return Report{}, reply.Unexpected()
		}
		for i, s := range report.Sections {
			report.Sections[i].Rows = s.Rows[:min(len(s.Rows), maxRows)]
			report.Sections[i].Articles = s.Articles[:min(len(s.Articles), maxArticles)]
		}
		return report, err
	}
}

// Events returns the rows that have an Event.
func (r Report) Events() []Row {
	var events []Row
	for _, section := range r.Sections {
		for _, row := range section.Rows {
			if row.Event != "" {
				events = append(events, row)
			}
		}
	}
	return events
}

func (r Report) isBlank() bool {
	for _, s := range r.Sections {
		if len(s.Rows)+len(s.Articles) > 0 {
			return false
		}
	}
	return r.Open == nil && r.Notice == "" && (r.Population == nil || *r.Population == 0)
}

// Map is a JSON object that a server may also write as [] when it is empty.
type Map[T any] map[string]T

// UnmarshalJSON implements json.Unmarshaler.
func (m *Map[T]) UnmarshalJSON(data []byte) error {
	if data[0] == '[' {
		*m = Map[T]{}
		return nil
	}
	return json.Unmarshal(data, (*map[string]T)(m))
}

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
