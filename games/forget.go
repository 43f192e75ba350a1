package games

import (
	"context"
	"errors"

	"porthole/auth"
	"porthole/auth/accounts"
)

// Forget removes a remembered account with its secret and its time played, and revokes its
// token. g may be only an id, for a game that has left config.toml. A token that could not be
// revoked is a warning, since the account is gone from here all the same.
func (l *Launcher) Forget(ctx context.Context, g *Game, user string, player Unlocker) (warning, err error) {
	list, _ := l.Accounts.Load() // Accounts.Forget reports a broken file
	var token string
	revoker, revokes := g.Flow.(auth.Revoker)
	if account, _ := list.Find(g.ID, user); account.Revocable && account.SecretIn != "" {
		if warning = errOtherServer; revokes && account.Origin == g.Origin {
			token, warning = l.secretOf(ctx, account, player)
		}
	}
	if errors.Is(warning, context.Canceled) { // a lost passphrase must not hold an account
		warning = accounts.ErrLocked
	}
	if err = ctx.Err(); err == nil {
		err = l.Accounts.Forget(ctx, g.ID, user)
	}
	var mayRemain error
	if errors.Is(err, accounts.ErrMayRemain) {
		mayRemain = err
	} else if err != nil {
		return nil, err
	}
	_ = l.Runs.ForgetPlayed(g.ID, user) // a damaged file of times must not hold an account
	if token != "" {
		warning = revoke(revoker, token)
	}
	return errors.Join(mayRemain, notRevoked(user, warning)), nil
}
