package alerts

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"porthole/games/live"
	"porthole/internal/companion"
	"porthole/internal/config"
)

// byName is a Source for which an invader helps the task whose text is its name.
type byName struct{ companion.Source }

func (byName) Helps(invader string, task companion.Task) bool { return invader == task.Text }

func huntingYesmen(name string) companion.Toon {
	return companion.Toon{Face: companion.Face{Name: name}, Tasks: []companion.Task{{Text: "Yesman"}}}
}

// A player is told of invasions, which are written as "Yesman@Splat Summit", in answers 30 seconds apart.
type player struct {
	*testing.T

	entry  config.Game
	toons  []companion.Toon
	teller Teller
	now    time.Time
}

func (p *player) hears(want string, invasions ...string) {
	p.Helper()
	var rows []live.Row
	for _, invasion := range invasions {
		invader, place, _ := strings.Cut(invasion, "@")
		rows = append(rows, live.Invasion(place, invader, 0, 100))
	}
	p.now = p.now.Add(30 * time.Second)
	got := p.teller.Notifications(Assess(rows, p.entry, byName{}, p.toons), p.entry, p.now)
	if strings.Join(got, " | ") != want {
		p.Errorf("got %q, want %q", got, want)
	}
}

func TestAnInvasionThatHelpsATaskIsToldOnce(t *testing.T) {
	p := player{T: t}
	p.hears("", "Yesman@Splat Summit")
	p.toons = []companion.Toon{huntingYesmen("Dizzy")}
	p.hears("Yesman invasion in Splat Summit, for Dizzy's task", "Yesman@Splat Summit", "Flunky@Bubble Bay")
	p.toons = append(p.toons, huntingYesmen("Snoozy"))
	p.hears("", "Yesman@Splat Summit")
	p.hears("") // the server leaves it out once
	p.hears("Yesman invasion in Bubble Bay, for Dizzy's and Snoozy's tasks", "Yesman@Splat Summit", "Yesman@Bubble Bay")
	for range 5 {
		p.hears("")
	}
	p.toons = append(p.toons, huntingYesmen("Biscuit"))
	p.hears("Yesman invasion in Splat Summit, for the tasks of 3 toons", "Yesman@Splat Summit")

	p.entry.TaskAlerts = config.Off
	p.hears("", "Yesman@Noodle Nook")
}

func TestWatching(t *testing.T) {
	p := player{T: t, entry: config.Game{Watch: []string{"yesmen", "Big Cheese"}}}
	p.hears("Yesman invasion in A", "Yesman@A", "Big Wig@B")
	p.hears("The Big Cheese invasion in C", "Yesman@A", "The Big Cheese@C", "Flunky@Yesman Valley")
}

func TestAllAreOnlyThoseThatBeginAfterwards(t *testing.T) {
	p := player{T: t}
	p.hears("", "Yesman@A")
	p.entry.Alerts = true
	p.hears("", "Yesman@A", "Flunky@B")
	p.hears("Big Wig invasion in C", "Yesman@A", "Flunky@B", "Big Wig@C")
	p.entry.Watch = []string{"Big Wig"}
	p.hears("", "Big Wig@C")
}

func TestAFloodIsSummedUp(t *testing.T) {
	p := player{T: t, entry: config.Game{Watch: []string{"Flunky"}}, toons: []companion.Toon{huntingYesmen("Dizzy")}}
	var flood []string
	for i := range 99 {
		flood = append(flood, fmt.Sprint("Flunky@", i))
	}
	const want = "Yesman invasion in Z, for Dizzy's task | Flunky invasion in 0 | Flunky invasion in 1 | Flunky invasion in 2, and 96 more"
	p.hears(want, append(flood, "Yesman@Z")...)
	p.hears("", flood...)
}

func TestWhenTheFeedMustBeKeptUpToDate(t *testing.T) {
	busy := []companion.Toon{huntingYesmen("Dizzy")}
	idle := []companion.Toon{{Tasks: []companion.Task{{IsDone: true}}}}
	got := fmt.Sprint(
		AreWanted(config.Game{}, busy),
		AreWanted(config.Game{Alerts: true}, nil),
		AreWanted(config.Game{Watch: []string{"gold"}}, nil),
		AreWanted(config.Game{}, idle),
		AreWanted(config.Game{TaskAlerts: config.Off}, busy),
	)
	if got != "true true true false false" {
		t.Error(got)
	}
}

func TestTheSameInvasionMuchLaterIsANewOne(t *testing.T) {
	p := player{T: t, entry: config.Game{Watch: []string{"Yesman"}}}
	p.hears("Yesman invasion in A", "Yesman@A")
	p.now = p.now.Add(10 * time.Minute) // the server cannot be reached
	p.hears("", "Yesman@A")
	p.now = p.now.Add(5 * time.Hour)
	p.hears("Yesman invasion in A", "Yesman@A")
}

func TestAnotherKindOfFleetInTheSameOcean(t *testing.T) {
	var teller Teller
	entry := config.Game{Watch: []string{"gold", "silver"}}
	for _, kind := range []string{"SILVER fleet", "GOLD fleet"} {
		rows := []live.Row{{Event: "Brinewater/Fleet", Happening: kind, Detail: "Brinewater"}}
		if got := teller.Notifications(Assess(rows, entry, nil, nil), entry, time.Now()); len(got) != 1 {
			t.Errorf("for a %s: %q", kind, got)
		}
	}
}
