package model

import (
	"context"
	"slices"
	"sync"
	"time"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/games/catalog"
	"porthole/gui/internal/notice"
	"porthole/internal/companion"
	"porthole/internal/config"
	"porthole/internal/fault"
)

// state is all that the actions share.
type state struct {
	launcher *games.Launcher
	system   System
	window   Window

	life    context.Context
	endLife context.CancelFunc
	changes chan struct{}
	// tickNow makes the clock tick early.
	tickNow chan struct{}
	// working counts the goroutines that Close waits for.
	working sync.WaitGroup
	// readingAccounts keeps a slow reading of the accounts from replacing a newer one.
	readingAccounts sync.Mutex

	// mu guards all below. It is never held while waiting for a disk, a server or the player.
	mu sync.Mutex
	// lastInOrder is closed when the last work given to startInOrder has finished.
	lastInOrder chan struct{}
	lastID      int

	catalog *catalog.Catalog
	// configProblem is why config.toml cannot be read. The catalog is empty meanwhile.
	configProblem error
	accounts      accounts.List
	hasPassphrase bool
	hasSteam      bool
	tabs          map[string]*tab // by the game's id
	attempts      attemptList
	// seenRuns are the ids of the running games that have, or have had, an attempt.
	seenRuns  map[string]bool
	questions []*openQuestion
	warnings  notice.Queue
	presence  presence
}

func newState(launcher *games.Launcher, system System) *state {
	s := &state{
		launcher:    launcher,
		system:      system,
		changes:     make(chan struct{}, 1),
		tickNow:     make(chan struct{}, 1),
		lastInOrder: make(chan struct{}),
		catalog:     &catalog.Catalog{Config: &config.Config{}},
		tabs:        map[string]*tab{},
		seenRuns:    map[string]bool{},
	}
	close(s.lastInOrder)
	s.life, s.endLife = context.WithCancel(context.Background())
	return s
}

// change runs edit with the lock held, and tells the window that there is a new snapshot.
func (s *state) change(edit func()) {
	s.locked(func() {
		edit()
		s.decideVisibility()
	})
	nudge(s.changes)
}

// locked runs use with the lock held, for what does not show in a snapshot.
func (s *state) locked(use func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	use()
}

// nudge leaves a value in a channel that has room for one, unless one is there already.
func nudge(channel chan<- struct{}) {
	select {
	case channel <- struct{}{}:
	default:
	}
}

// start runs work on a goroutine that Close waits for. After Stop it does nothing.
func (s *state) start(work func()) {
	s.locked(func() { s.startLocked(work) })
}

// startInOrder is start for work that must wait for all that was started in order before it,
// such as two saves of one setting.
func (s *state) startInOrder(work func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.life.Err() != nil {
		return
	}
	previous, finished := s.lastInOrder, make(chan struct{})
	s.lastInOrder = finished
	s.working.Go(func() {
		defer close(finished)
		<-previous
		work()
	})
}

// reply gives an action's result to its caller, on the window's goroutine.
func (s *state) reply(done func(error), err error) {
	s.window.Deliver(func() { done(err) })
}

// warn puts a problem in the banner. nil and the player's own cancelling are none.
func (s *state) warn(problem error) {
	if notice.IsProblem(problem) {
		s.change(func() { s.warnings.Add(notice.Of(problem)) })
	}
}

// warnThat is warn with the caller's own sentence, and the error behind Details.
func (s *state) warnThat(text string, problem error) {
	if notice.IsProblem(problem) {
		s.change(func() { s.warnings.Add(notice.Because(text, problem)) })
	}
}

// errGameIsGone is for an action on a game that has left config.toml, or changed, since it was drawn.
var errGameIsGone = fault.WrongInput.New("that game's settings have just changed")

// findGame returns a game of the catalog. No game is changed once it is in there.
func (s *state) findGame(id string) (*games.Game, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if g := s.game(id); g != nil {
		return g, nil
	}
	return nil, errGameIsGone
}

// moveClocks announces a change if a snapshot may differ from the one of a second ago, and anyone can see it.
func (s *state) moveClocks() {
	s.mu.Lock()
	defer s.mu.Unlock()
	before := s.presence.visibility
	s.decideVisibility()
	hasAClock := len(s.attempts) > 0
	for _, t := range s.tabs {
		// The tick after a countdown's end is the one that takes it away.
		hasAClock = hasAClock || time.Since(t.notBefore) < 2*time.Second
	}
	if now := s.presence.visibility; now != before || hasAClock && s.presence.seesWindow() {
		nudge(s.changes)
	}
}

// The methods below need the lock held.

func (s *state) startLocked(work func()) {
	if s.life.Err() == nil {
		s.working.Go(work)
	}
}

func (s *state) game(id string) *games.Game {
	i := slices.IndexFunc(s.catalog.Games, func(g *games.Game) bool { return g.ID == id })
	if i < 0 {
		return nil
	}
	return s.catalog.Games[i]
}

// gameAsDrawn returns nil unless the game is still the one that a screen has drawn. config.toml can
// be read again at any moment, and a password that was typed for one server must not go to another.
func (s *state) gameAsDrawn(drawn Identity) *games.Game {
	if g := s.game(drawn.ID); g != nil && identityOf(g) == drawn {
		return g
	}
	return nil
}

// gameOrStandIn names a game that has left config.toml by its id.
func (s *state) gameOrStandIn(id string) *games.Game {
	if g := s.game(id); g != nil {
		return g
	}
	return &games.Game{ID: id, Name: id}
}

func (s *state) tab(game string) *tab {
	if s.tabs[game] == nil {
		s.tabs[game] = &tab{
			refused:      map[string]bool{},
			liveWatch:    liveWatch{watcher: companion.NewWatcher(game)},
			autoUpdater:  Files{s}.newAutoUpdater(game),
			autoUpdateID: AttemptID(s.newID()),
		}
	}
	return s.tabs[game]
}

func (s *state) newID() int {
	s.lastID++
	return s.lastID
}

// label returns an account's nickname, or else its name.
func (s *state) label(game, user string) string {
	account, _ := s.accounts.Find(game, user)
	return account.Label()
}

// about names an account and its game in full, for a dialog or the banner.
func (s *state) about(g *games.Game, user string) string {
	label := s.label(g.ID, user)
	switch {
	case user == "":
		return g.Name
	case label != user:
		return label + " (" + user + ") · " + g.Name
	}
	return user + " · " + g.Name
}
