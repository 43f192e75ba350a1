package games

import (
	"context"
	"path/filepath"
	"sync"

	"golang.org/x/time/rate"

	"porthole/auth/accounts"
	"porthole/games/internal/session"
	"porthole/games/launch"
	"porthole/games/live"
	"porthole/games/update"
	"porthole/internal/home"
	"porthole/internal/install/drive"
)

// Launcher plays the games of one home. The window and the terminal each have one.
type Launcher struct {
	Home     home.Home
	Accounts *accounts.Store
	Runs     launch.Registry
	// ConfigChanged is called after the launcher has changed config.toml, for a front end that shows the settings. It may be nil.
	ConfigChanged func()

	limit             *rate.Limiter
	sessions          *session.Manager
	askingAboutRunner chan struct{} // full while one play checks that a runner will pass its login on
	closing           context.Context
	cancelAll         context.CancelFunc
	background        sync.WaitGroup // the work that Close waits for

	mu        sync.Mutex
	lastLogin map[string]loginAttempt // by origin
	boards    map[string]*live.Board
	// logins has, for each play that has not reached its game, what gives it up.
	logins map[*Play]context.CancelFunc
}

// NewLauncher returns the launcher of a home.
func NewLauncher(h home.Home, keyring accounts.Keyring) *Launcher {
	l := &Launcher{
		Home:              h,
		Accounts:          accounts.Open(h.State, keyring),
		Runs:              launch.Registry{State: h.State, Logs: h.Logs},
		limit:             update.NewLimit(),
		askingAboutRunner: make(chan struct{}, 1),
		boards:            map[string]*live.Board{},
		logins:            map[*Play]context.CancelFunc{},
		lastLogin:         map[string]loginAttempt{},
	}
	l.sessions = session.NewManager(l.Accounts)
	l.closing, l.cancelAll = context.WithCancel(context.Background())
	return l
}

// Close cancels every play, and waits for what must not be lost, such as an account being
// saved. Games go on running.
func (l *Launcher) Close() {
	l.cancelAll()
	l.background.Wait()
	l.sessions.Close()
}

// SetDownloadLimit limits all downloads together. Zero is no limit.
func (l *Launcher) SetDownloadLimit(megabytesPerSecond float64) {
	update.SetLimit(l.limit, megabytesPerSecond)
}

// Board returns a game's live information. All who ask share one, and so share its pace.
func (l *Launcher) Board(g *Game) *live.Board {
	l.mu.Lock()
	defer l.mu.Unlock()
	key := g.ID + " " + g.FeedsFrom
	if g.Client != nil {
		key += " " + g.Client.Proxy // not part of FeedsFrom, which is written to disk, since it may hold a password
	}
	if l.boards[key] == nil {
		l.boards[key] = live.NewBoard(g.Feeds, g.FeedsFrom, filepath.Join(l.Home.State, "live", g.ID+".json"))
	}
	return l.boards[key]
}

// Refresh is live.Board.Refresh in the background. Close cancels it, and waits for its cache to be written.
func (l *Launcher) Refresh(g *Game, wanted func(live.Feed) bool, changed func(isNew bool)) {
	board := l.Board(g)
	l.background.Go(func() { board.Refresh(l.closing, wanted, changed) })
}

func (l *Launcher) drives() drive.Register { return drive.Register{State: l.Home.State} }
