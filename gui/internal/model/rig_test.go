package model

import (
	"io"
	"log/slog"
	"net/http"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/games/launch"
	"porthole/internal/config"
	"porthole/internal/desktop/shortcut"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/dev/suite"
	"porthole/internal/home"
	"porthole/internal/web"
)

func TestMain(m *testing.M) {
	launch.RunKeeper()
	sandbox.RunGame()
	slog.SetDefault(slog.New(slog.NewTextHandler(io.Discard, nil)))
	sandbox.WithEmptyUserFolder(suite.Of(m).Run)
}

// A rig is a model with no window. The test's goroutine stands in for the window's, and runs what
// is delivered only while it waits.
type rig struct {
	*testing.T
	*Model

	launcher  *games.Launcher
	box       *sandbox.Sandbox
	home      home.Home
	ring      authtest.Keyring
	delivered chan func()
	// handed gets what reaches the desktop: links, folders and notifications.
	handed             chan string
	isTyping, inDialog atomic.Bool
	// reached are the milestones so far, by user.
	reached map[string][]Milestone
}

// newRig opens a model on Toontown's tab, after prepare has changed the home.
func newRig(t *testing.T, setup sandbox.Setup, prepare ...func(*rig)) *rig {
	t.Parallel()
	r := &rig{
		T:         t,
		box:       sandbox.Start(),
		home:      home.At(t.TempDir()),
		ring:      authtest.Keyring(t.TempDir()),
		delivered: make(chan func(), 10000),
		handed:    make(chan string, 100),
		reached:   map[string][]Milestone{},
	}
	t.Cleanup(r.box.Close)
	r.must(sandboxhome.Write(r.box, r.home.Root, setup))
	for _, f := range prepare {
		f(r)
	}
	r.open()
	t.Cleanup(func() {
		r.close()
		for _, run := range r.launcher.Runs.Running() {
			r.must(run.Stop())
		}
		r.until("the games to stop", func(Snapshot) bool { return len(r.launcher.Runs.Running()) == 0 })
	})
	return r
}

func (r *rig) open() {
	r.launcher = games.NewLauncher(r.home, r.ring)
	r.Model = Open(r.launcher, System{
		Open: func(target string) error {
			r.handed <- target
			return nil
		},
		Notify:         func(words string) { r.handed <- words },
		CreateShortcut: func(s shortcut.Shortcut) (string, error) { return s.Name, nil },
		Dial:           r.box.Dial,
	})
	r.Attach(Window{
		Deliver:      func(f func()) { r.delivered <- f },
		TypedWithin:  func(time.Duration) bool { return r.isTyping.Load() },
		DialogIsOpen: r.inDialog.Load,
		Copy:         func(string) {},
	})
	r.Presence.SetTab(r.Tab("ttr"), false)
	r.Watch()
}

func (r *rig) close() {
	r.Close()
	r.launcher.Close()
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// until waits for a snapshot of which done is true, and returns it.
func (r *rig) until(what string, done func(Snapshot) bool) Snapshot {
	r.Helper()
	deadline := time.After(time.Minute)
	for {
		snapshot := r.Snapshot()
		if done(snapshot) {
			return snapshot
		}
		select {
		case f := <-r.delivered:
			f()
		case <-r.Changes():
		case <-time.After(20 * time.Millisecond):
		case <-deadline:
			r.Fatalf("gave up waiting for %s. Attempts: %+v. Warnings: %+v", what, snapshot.Attempts, snapshot.Warnings)
		}
	}
}

// game is until for one game.
func (r *rig) game(id, what string, done func(Game) bool) Game {
	r.Helper()
	var found Game
	r.until(what, func(s Snapshot) bool {
		found, _ = s.Game(id)
		return done(found)
	})
	return found
}

// idle waits until a game has nothing in hand.
func (r *rig) idle(id string) Game {
	r.Helper()
	return r.game(id, "every attempt to end", func(g Game) bool { return len(g.Attempts) == 0 })
}

func (r *rig) stage(stage games.Stage) Attempt {
	r.Helper()
	isAtStage := func(a Attempt) bool { return a.Stage == stage }
	attempts := r.until("an attempt's stage", func(s Snapshot) bool { return slices.ContainsFunc(s.Attempts, isAtStage) }).Attempts
	return attempts[slices.IndexFunc(attempts, isAtStage)]
}

func (r *rig) question() Question {
	r.Helper()
	return r.until("a question", func(s Snapshot) bool { return len(s.Questions) > 0 }).Questions[0]
}

func (r *rig) visibility(want Visibility) {
	r.Helper()
	r.until("the window's visibility", func(s Snapshot) bool { return s.Visibility == want })
}

// result calls an action, and waits for the error that it delivers.
func (r *rig) result(action func(done func(error))) error {
	r.Helper()
	var results []error
	action(func(err error) { results = append(results, err) })
	r.until("a result", func(Snapshot) bool { return results != nil })
	return results[0]
}

// reload returns once every change to config.toml so far has been saved and read back.
func (r *rig) reload() {
	r.Helper()
	r.must(r.result(func(done func(error)) { r.Config.Reload(func() { done(nil) }) }))
}

func (r *rig) identity(id string) Identity {
	game, _ := r.Snapshot().Game(id)
	return game.Identity
}

func (r *rig) play(game string, seats ...Seat) {
	r.Tab(game).Plays.Start(PlayRequest{Game: r.identity(game), Seats: seats, Report: func(user string, reached Milestone) {
		r.reached[user] = append(r.reached[user], reached)
	}})
}

func typed(user string) Seat { return Seat{User: user, Password: sandbox.Password} }

func remembering(users ...string) func(*rig) {
	return func(r *rig) {
		store := accounts.Open(r.home.State, r.ring)
		for _, user := range users {
			r.must(store.Use("ttr", user))
			account := accounts.Account{Game: "ttr", User: user, Origin: web.Origin(r.box.Toontown)}
			r.must(store.SaveSecret(r.Context(), account, sandbox.Password))
		}
	}
}

func afterLaunch(choice string) func(*rig) {
	return func(r *rig) {
		r.must(config.EditSettings(r.home.ConfigFile, func(s *config.Settings) { s.AfterLaunch = choice }))
	}
}

func dropEveryRequest(r *rig) {
	r.box.Intercept(func(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) })
}
