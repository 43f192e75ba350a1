// Package alerts decides which invasions and fleets matter to the player, and words the notifications of them.
package alerts

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"porthole/games/live"
	"porthole/internal/companion"
	"porthole/internal/config"
	"porthole/internal/text/phrase"
	"porthole/internal/text/plain"
)

const (
	// forgetAfter is how long an event must be gone before it counts as a new one. A server may leave one out of a single answer.
	forgetAfter = 2 * time.Minute
	// longestGap is the longest time without answers after which an event is still taken for the same one.
	longestGap = 30 * time.Minute
	// mostAtOnce bounds the notifications from one answer.
	mostAtOnce  = 4
	longestName = 60
)

// Event is an invasion or a fleet, and what it means to the player.
type Event struct {
	live.Row

	IsWatched bool
	// Helped are the names of the running toons that have a task which it helps.
	Helped []string
}

// Assess finds what a game's events mean to the player. source is nil for a game that has no toons.
func Assess(rows []live.Row, entry config.Game, source companion.Source, toons []companion.Toon) []Event {
	var events []Event
	for _, row := range rows {
		happening := phrase.Of(happeningOf(row))
		event := Event{Row: row}
		event.IsWatched = slices.ContainsFunc(entry.Watch, func(name string) bool {
			// A name also counts for whatever it would in a task, as a department does for its cogs.
			return happening.Contains(phrase.Of(name)) || source != nil && source.Helps(row.Title, companion.Task{Text: name})
		})
		for _, toon := range toons {
			if slices.ContainsFunc(toon.Tasks, func(task companion.Task) bool { return source.Helps(row.Title, task) }) {
				event.Helped = append(event.Helped, toon.Name)
			}
		}
		events = append(events, event)
	}
	return events
}

// happeningOf falls back on the title, since a row that Porthole 0.1 has cached has no Happening.
func happeningOf(row live.Row) string { return cmp.Or(row.Happening, row.Title) }

// AreWanted reports whether any event of a game could raise an alert now, so that its feed must be kept up to date.
func AreWanted(entry config.Game, toons []companion.Toon) bool {
	hasWorkLeft := func(toon companion.Toon) bool {
		return slices.ContainsFunc(toon.Tasks, func(task companion.Task) bool { return !task.IsDone })
	}
	return entry.Alerts || len(entry.Watch) > 0 || entry.TaskAlerts != config.Off && slices.ContainsFunc(toons, hasWorkLeft)
}

// Marks says why some of the events stand out in a list, by their row's Event. It is nil if none does.
func Marks(events []Event) map[string]string {
	marks := map[string]string{}
	for _, event := range events {
		if len(event.Helped) > 0 {
			marks[event.Event] = "For " + event.tasks()
		} else if event.IsWatched {
			marks[event.Event] = "You watch for this"
		}
	}
	if len(marks) == 0 {
		return nil
	}
	return marks
}

func (e Event) tasks() string {
	switch len(e.Helped) {
	case 1:
		return e.Helped[0] + "'s task"
	case 2:
		return strings.Join(e.Helped, "'s and ") + "'s tasks"
	}
	return "the tasks of " + plain.Count(len(e.Helped), "toon")
}

func (e Event) words() string {
	words := plain.Join(" in ", plain.Shorten(happeningOf(e.Row), longestName), plain.Shorten(e.Detail, longestName))
	if len(e.Helped) > 0 {
		words += ", for " + e.tasks()
	}
	return words
}

// Teller sees to it that the player is told of each of a game's events once. Its zero value has told of none.
type Teller struct {
	known map[string]*sighting
	// wantedAll says that the player wanted every alert at the last call already.
	wantedAll bool
}

type sighting struct {
	last    time.Time
	wasTold bool
}

// Notifications is given the events that are under way, and returns what to tell the player.
// One that helps a task or is watched is told of even if it began earlier. For a player who
// wants them all, those that were under way when they asked for that are left out.
func (t *Teller) Notifications(events []Event, entry config.Game, now time.Time) []string {
	if t.known == nil {
		t.known = map[string]*sighting{}
	}
	var due []Event
	for _, event := range events {
		key := event.Event + "/" + happeningOf(event.Row) // one ocean's fleets all have the same Event
		seen := t.known[key]
		isNew := seen == nil || now.Sub(seen.last) > longestGap
		if isNew {
			seen = &sighting{}
			t.known[key] = seen
		}
		seen.last = now
		helpsATask := len(event.Helped) > 0 && entry.TaskAlerts != config.Off
		if !seen.wasTold && (helpsATask || event.IsWatched || isNew && entry.Alerts && t.wantedAll) {
			seen.wasTold = true
			due = append(due, event)
		}
	}
	t.wantedAll = entry.Alerts
	maps.DeleteFunc(t.known, func(_ string, seen *sighting) bool { return now.Sub(seen.last) > forgetAfter })
	return wordsFor(due)
}

// wordsFor only counts the events beyond mostAtOnce. So it names those that help a task first.
func wordsFor(due []Event) []string {
	slices.SortStableFunc(due, func(a, b Event) int { return len(b.Helped) - len(a.Helped) })
	var notifications []string
	for i, event := range due {
		if left := len(due) - i; i == mostAtOnce-1 && left > 1 {
			return append(notifications, event.words()+", and "+plain.Number(left-1)+" more")
		}
		notifications = append(notifications, event.words())
	}
	return notifications
}
