package games

import (
	"context"
	"sync"
	"time"

	"porthole/auth"
	"porthole/games/internal/session"
	"porthole/internal/clock"
)

// loginSpacing keeps several accounts from tripping a server's rate limit.
const loginSpacing = 2 * time.Second

// A loginAttempt is the latest login to a server: whose it is, and when it was or will be sent.
type loginAttempt struct {
	user string
	at   time.Time
}

// reserveLoginTime returns when user may send a login to origin. A second try by the same user does not wait.
func (l *Launcher) reserveLoginTime(origin, user string) time.Time {
	l.mu.Lock()
	defer l.mu.Unlock()
	at := time.Now()
	if last := l.lastLogin[origin]; last.user != user && last.at.Add(loginSpacing).After(at) {
		at = last.at.Add(loginSpacing)
	}
	l.lastLogin[origin] = loginAttempt{user: user, at: at}
	return at
}

// A turn orders the logins of one press of Play, so that their questions come in that order too.
type turn struct {
	// previous is closed when the turn before this one is over. It is nil for the first.
	previous <-chan struct{}
	done     chan struct{}
	// end ends this turn. It may be called more than once.
	end func()
}

func newTurn(previous <-chan struct{}) *turn {
	t := &turn{previous: previous, done: make(chan struct{})}
	t.end = sync.OnceFunc(func() { close(t.done) })
	return t
}

// credentialsInTurn gets a play's credentials once the play before it has had its turn, and returns when they may be sent.
// The spacing comes last, or the logins would bunch up behind a prompt for the passphrase.
func (p *Play) credentialsInTurn(ctx context.Context, session *session.Session) (auth.Credentials, error) {
	defer p.turn.end()
	p.report(State{Stage: LoggingIn})
	if p.turn.previous != nil {
		select {
		case <-p.turn.previous:
		case <-ctx.Done():
			return auth.Credentials{}, ctx.Err()
		}
	}
	credentials, err := session.Credentials(ctx)
	if err != nil {
		return credentials, err
	}
	sendAt := p.launcher.reserveLoginTime(p.game.Origin, p.seat.User)
	return credentials, clock.Sleep(ctx, time.Until(sendAt))
}
