package games

import (
	"context"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games/launch"
	"porthole/games/live"
	"porthole/games/update"
	"porthole/internal/drive"
	"porthole/internal/home"
	"porthole/internal/web"
)

// loginSpacing keeps several accounts from tripping a server's rate limit.
const loginSpacing = 2 * time.Second

// Launcher plays the games of one home. The window and the terminal each have one.
type Launcher struct {
	Home     home.Home
	Accounts *accounts.Store
	Runs     launch.Registry

	limit     *rate.Limiter
	unlocking chan struct{}
	closing   context.Context
	close     context.CancelFunc
	busy      sync.WaitGroup

	mu        sync.Mutex
	lastLogin map[string]attempt // by origin
	boards    map[string]*live.Board
}

type attempt struct {
	user string
	at   time.Time
}

// NewLauncher returns the launcher of a home.
func NewLauncher(h home.Home, keyring accounts.Keyring) *Launcher {
	l := &Launcher{
		Home:      h,
		Accounts:  accounts.Open(h.State, keyring),
		Runs:      launch.Registry{State: h.State, Logs: h.Logs},
		limit:     update.NewLimit(),
		unlocking: make(chan struct{}, 1),
		boards:    map[string]*live.Board{},
		lastLogin: map[string]attempt{},
	}
	l.closing, l.close = context.WithCancel(context.Background())
	return l
}

// Close cancels every play, and waits for what must not be lost, such as an account being
// saved. Games go on running.
func (l *Launcher) Close() {
	l.close()
	l.busy.Wait()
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
		key += " " + g.Client.Proxy // FeedsFrom is stored, so it cannot hold a proxy's password
	}
	if l.boards[key] == nil {
		l.boards[key] = live.NewBoard(g.Feeds, g.FeedsFrom, filepath.Join(l.Home.State, "live", g.ID+".json"))
	}
	return l.boards[key]
}

// Refresh is live.Board.Refresh in the background. Close cancels it, and waits for its cache to be written.
func (l *Launcher) Refresh(g *Game, wanted func(live.Feed) bool, changed func(isNew bool)) {
	board := l.Board(g)
	l.busy.Go(func() { board.Refresh(l.closing, wanted, changed) })
}

func (l *Launcher) drives() drive.Register { return drive.Register{State: l.Home.State} }

// reserve returns when user may send a login to origin. One player's second try is not held up.
func (l *Launcher) reserve(origin, user string) time.Time {
	l.mu.Lock()
	defer l.mu.Unlock()
	at := time.Now()
	if last := l.lastLogin[origin]; last.user != user && last.at.Add(loginSpacing).After(at) {
		at = last.at.Add(loginSpacing)
	}
	l.lastLogin[origin] = attempt{user, at}
	return at
}

// A turn orders the logins of one batch, so that their questions come in that order too.
type turn struct {
	previous <-chan struct{}
	taken    chan struct{}
	pass     func()
}

func newTurn(previous <-chan struct{}) *turn {
	t := &turn{previous: previous, taken: make(chan struct{})}
	t.pass = sync.OnceFunc(func() { close(t.taken) })
	return t
}

// inTurn gets a play's credentials when the one before has gone, and returns when it may send them.
// The spacing comes last, or the logins would bunch up behind a prompt for the passphrase.
func (p *Play) inTurn(ctx context.Context, session *session) (auth.Credentials, error) {
	defer p.turn.pass()
	p.report(State{Stage: LoggingIn})
	if p.turn.previous != nil {
		select {
		case <-p.turn.previous:
		case <-ctx.Done():
			return auth.Credentials{}, ctx.Err()
		}
	}
	credentials, err := session.credentials(ctx)
	if err != nil {
		return credentials, err
	}
	return credentials, web.Sleep(ctx, time.Until(p.launcher.reserve(p.game.Origin, p.seat.User)))
}
