package model

import (
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"porthole/games"
	"porthole/internal/companion"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

func configuring(game string, change func(*config.Game)) func(*rig) {
	return func(r *rig) { r.must(config.EditGame(r.home.ConfigFile, game, change)) }
}

var withCompanion = configuring("ttr", func(g *config.Game) { g.Companion = config.On })

func withOptions(options sandbox.Options) func(*rig) {
	return func(r *rig) { r.box.SetOptions(options) }
}

func (r *rig) card(user string, status companion.Status) ToonCard {
	r.Helper()
	isIt := func(card ToonCard) bool { return card.User == user && card.Status == status }
	cards := r.game("ttr", user+"'s card", func(g Game) bool { return slices.ContainsFunc(g.Companion.Cards, isIt) }).Companion.Cards
	return cards[slices.IndexFunc(cards, isIt)]
}

func (r *rig) countInGamesLogs(text string) (count int) {
	logs, _ := filepath.Glob(filepath.Join(r.home.Logs, "games", "*.log"))
	for _, path := range logs {
		log, _ := os.ReadFile(path)
		count += strings.Count(string(log), text)
	}
	return count
}

// prompts counts the times that the games have asked their players about Porthole.
func (r *rig) prompts() int { return r.countInGamesLogs("May Porthole/") }

// awaitNextAnswer returns when a game has given its toon once more.
func (r *rig) awaitNextAnswer() {
	r.Helper()
	before := r.countInGamesLogs(sandbox.GaveItsToon)
	r.until("the next answer", func(Snapshot) bool { return r.countInGamesLogs(sandbox.GaveItsToon) > before })
	r.awaitTick()
}

func (r *rig) storedToons() int {
	files, _ := filepath.Glob(filepath.Join(r.home.State, "toons", "*", "*"))
	return len(files)
}

// awaitTick returns once the clock has made a whole tick that began after the call.
func (r *rig) awaitTick() {
	// The channel has room for one. So the third value goes in when the clock has taken the second, having ended the tick of the first.
	for range 3 {
		r.loop.earlyTicks <- struct{}{}
	}
}

// wantNotifications finds that there are no others by sending one of its own, which comes after them.
func (r *rig) wantNotifications(want ...string) {
	r.Helper()
	r.until("the notifications", func(Snapshot) bool { return len(r.handed) >= len(want) })
	r.awaitTick()
	const last = "that is all"
	r.loop.locked(func() { r.Desktop.notify(last) })
	var got []string
	for words := <-r.handed; words != last; words = <-r.handed {
		got = append(got, words)
	}
	slices.Sort(got)
	if !slices.Equal(got, want) {
		r.Errorf("the notifications are %q, want %q", got, want)
	}
}

func (r *rig) fetchToontownAgain() {
	g, err := r.Tab("ttr").Entry.findGame()
	r.must(err)
	r.launcher.Board(g).Force(r.Context())
}

func TestNothingIsAskedUntilTheCompanionIsOn(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: 10 * time.Minute}, remembering("alice"))
	r.play("ttr", Seat{User: "alice"})
	r.stage(games.Running)
	r.awaitTick()
	game, _ := r.Snapshot().Game("ttr")
	hasAsked := r.prompts() != 0 || len(r.box.Requests("/render/")) != 0
	if hasAsked || game.Companion.Cards != nil || game.Live.Sections[0].State != SectionNow {
		t.Errorf("%d prompts, and the cards are %+v", r.prompts(), game.Companion.Cards)
	}

	r.Tab("ttr").Entry.Change(func(g *config.Game) { g.Companion = config.On })
	r.card("alice", companion.Playing)
	r.game("ttr", "the portrait", func(g Game) bool { return g.Accounts[0].Toon.Portrait != nil })

	r.Tab("ttr").Entry.Change(func(g *config.Game) { g.Companion = config.Off })
	r.game("ttr", "the toon to go", func(g Game) bool { return g.Accounts[0].Toon.Name == "" && g.Companion.Cards == nil })
	if r.storedToons() != 0 || r.prompts() != 1 {
		t.Errorf("%d toons are stored, after %d prompts", r.storedToons(), r.prompts())
	}
}

func TestTheLastToonOutlastsItsGameUntilForget(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: 10 * time.Minute}, remembering("alice"), withCompanion)
	r.play("ttr", Seat{User: "alice"}, typed("bob"))
	r.card("bob", companion.Playing)
	hasPortrait := func(g Game) bool { return g.Accounts[0].Toon.Name == "Dizzy" && g.Accounts[0].Toon.Portrait != nil }
	for _, attempt := range r.game("ttr", "the portrait", hasPortrait).Attempts {
		r.Activity.Stop(attempt.ID)
	}
	if sections := r.idle("ttr").Live.Sections; sections[0].State == SectionNow || r.storedToons() != 1 {
		t.Errorf("the first section is %s, and %d toons are stored", sections[0].Title, r.storedToons())
	}

	r.close()
	downloads := len(r.box.Requests("/render/"))
	r.open()
	r.game("ttr", "the stored portrait", hasPortrait)
	r.must(r.result(func(done func(error)) { r.Tab("ttr").Accounts.Forget("alice", done) }))
	if r.storedToons() != 0 || len(r.box.Requests("/render/")) != downloads {
		t.Errorf("%d toons are stored", r.storedToons())
	}
}

func TestANoAndABadPortraitSpoilOnlyTheirOwn(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: 10 * time.Minute}, withCompanion, func(r *rig) {
		r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
			if strings.HasPrefix(req.URL.Path, "/render/") {
				w.Write([]byte("<html>Sign in to this network</html>"))
			} else {
				next.ServeHTTP(w, req)
			}
		})
	})
	r.play("ttr", typed("shy"), typed("quiet"), typed("alice"))
	refused := r.card("shy", companion.Refused)
	r.card("quiet", companion.Closed)
	r.card("alice", companion.Playing)
	r.awaitNextAnswer()
	if card := r.card("alice", companion.Playing); card.Portrait != nil || r.prompts() != 2 || r.Snapshot().Warnings != nil {
		t.Errorf("%d prompts, and the card is %+v", r.prompts(), card)
	}
	r.Tab("ttr").Toons.AskAgain(refused.Port)
	r.until("the second prompt", func(Snapshot) bool { return r.prompts() == 3 })
}

func TestATasksInvasionIsToldWhileTheWindowIsHidden(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: 10 * time.Minute}, withCompanion, afterLaunch("hide"), withOptions(sandbox.Options{Yesmen: 1}))
	r.play("ttr", typed("alice"))
	r.visibility(Hidden)
	r.wantNotifications("Yesman invasion in Wobble Woods, for Dizzy's task")
	r.fetchToontownAgain()
	r.wantNotifications()
	if helping := r.card("alice", companion.Playing).Helping; !slices.Equal(slices.Concat(helping...), []string{"Wobble Woods"}) {
		t.Errorf("the tasks are helped in %q", helping)
	}
}

func TestWatchingEveryGameFromAnotherTab(t *testing.T) {
	watch := func(game string, names ...string) func(*rig) {
		return configuring(game, func(g *config.Game) { g.Watch = names })
	}
	r := newRig(t, sandbox.Setup{}, withOptions(sandbox.Options{Invaded: true, Yesmen: 1}),
		watch("ttr", "paperweights", "bossbot"), watch("clash", "Shredder"), watch("tlopo", "gold", "silver", "Gull Rock"))
	r.wantNotifications(
		"GOLD fleet in Brinewater",
		"Invasion at Gull Rock in Kelp Reach",
		"Paperweight invasion in Bubble Bay",
		"Shredder invasion in Memo Meadow",
		"Yesman invasion in Wobble Woods",
	)
	if others := r.box.Requests("news"); len(others) != 1 {
		t.Errorf("%d requests for news, which only the current tab needs", len(others))
	}
}

func TestEveryNewInvasion(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, configuring("ttr", func(g *config.Game) { g.Alerts = true }))
	r.fetchToontownAgain()
	r.wantNotifications()
	r.box.SetOptions(sandbox.Options{Invaded: true})
	r.fetchToontownAgain()
	r.wantNotifications("Stapler invasion in Pickle Point")
}

func TestDuringPlayFeedsNeedASeenWindowOrAnAlert(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: 10 * time.Minute})
	r.play("ttr", typed("alice"))
	r.stage(games.Running)
	r.Presence.SetMinimised(true)
	r.Presence.SetTab(r.Tab("tlopo"), false)
	r.awaitTick()
	if n := len(r.box.Requests("/shards/")); n != 0 {
		t.Errorf("%d requests for a minimised window", n)
	}

	r.Tab("tlopo").Entry.Change(func(g *config.Game) { g.Alerts = true })
	r.game("tlopo", "the oceans", func(g Game) bool { return g.Live.Headline == "311 playing" })
	if n := len(r.box.Requests("/system/status/")); n != 0 {
		t.Errorf("%d requests that no alert needs", n)
	}

	r.Presence.SetMinimised(false)
	r.game("tlopo", "the status", func(g Game) bool { return g.Live.Status == StatusOpen })
}

func TestAnswersThatRepeatThemselvesLeaveTheSnapshotEqual(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: 10 * time.Minute}, remembering("alice"), withCompanion, withOptions(sandbox.Options{Yesmen: 1}))
	r.play("ttr", Seat{User: "alice"})
	r.game("ttr", "the portrait", func(g Game) bool { return g.Accounts[0].Toon.Portrait != nil })
	r.fetchToontownAgain()
	r.awaitTick()
	before := r.Snapshot()
	r.awaitNextAnswer()
	r.fetchToontownAgain()
	r.awaitTick()
	if after := r.Snapshot(); !after.LooksLike(before, "ttr") {
		t.Errorf("it was %+v,\nand is %+v", before.Games[0], after.Games[0])
	}
}
