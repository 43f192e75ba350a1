package games

import (
	"context"
	"time"

	"porthole/internal/clock"
	"porthole/internal/fault"
)

// forgetCheckPause is how long a login may go on after another Porthole has forgotten its account.
const forgetCheckPause = time.Second

// beginLogin returns a context that also ends when this launcher forgets the play's account, and the function that ends it.
func (p *Play) beginLogin(ctx context.Context) (login context.Context, end func()) {
	l := p.launcher
	login, cancel := context.WithCancel(ctx)
	l.mu.Lock()
	defer l.mu.Unlock()
	l.logins[p] = cancel
	return login, func() {
		cancel()
		l.mu.Lock()
		defer l.mu.Unlock()
		delete(l.logins, p)
	}
}

// giveUpLogins ends those plays of an account that have not reached their game.
func (l *Launcher) giveUpLogins(game, user string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for p, cancel := range l.logins {
		if p.game.ID == game && p.seat.User == user {
			cancel()
		}
	}
}

// watchForForgetting gives up the play's login if another Porthole forgets the account. It returns when the login has ended.
// wasRemembered is from before the login began, since the first look here may come too late.
func (p *Play) watchForForgetting(login context.Context, wasRemembered bool) {
	for login.Err() == nil {
		list, err := p.launcher.Accounts.Load()
		_, isRemembered := list.Find(p.game.ID, p.seat.User)
		// A list that cannot be read says nothing of the account.
		if wasRemembered && !isRemembered && err == nil && login.Err() == nil {
			p.seat.Player.Warn(fault.Advice.Errorf("the account %s has been forgotten, so it is not logging in", p.seat.User))
			p.launcher.giveUpLogins(p.game.ID, p.seat.User)
		}
		wasRemembered = wasRemembered || isRemembered
		_ = clock.Sleep(login, forgetCheckPause) // it fails only when the login has ended
	}
}
