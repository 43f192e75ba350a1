package games

import (
	"context"
	"sync"
	"time"

	"porthole/auth"
	"porthole/internal/web"
)

// loginSpacing keeps several accounts from tripping a server's rate limit.
const loginSpacing = 2 * time.Second

type attempt struct {
	user string
	at   time.Time
}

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
