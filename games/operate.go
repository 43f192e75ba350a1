package games

import (
	"context"

	"porthole/auth/mmoadmin"
)

// Operate runs work on a game's console with the operator's password, which is asked for and
// remembered as any other is. It returns at once. The seat needs no User.
func (l *Launcher) Operate(g *Game, seat Seat, work func(context.Context, mmoadmin.Console) error) *Play {
	seat.User = mmoadmin.Operator
	p := l.newPlay(g, Options{}, seat)
	p.game.Flow = mmoadmin.Work{Console: *g.Console, Do: work}
	p.run(func(ctx context.Context) State {
		ctx, endLogin := p.beginLogin(ctx)
		defer endLogin()
		session := p.beginSession()
		credentials, err := session.Credentials(ctx)
		if err == nil {
			_, err = session.LogIn(ctx, credentials)
		}
		session.Finish()
		return State{Err: session.Mask(err)}
	})
	return p
}
