package games

import (
	"context"
	"errors"
	"fmt"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/internal/companion"
)

// Forget removes a remembered account with its secret, its time played and its toon, and revokes its
// token. g may be only an id, for a game that has left config.toml. A token that could not be
// revoked is a warning, since the account is gone from here all the same.
func (l *Launcher) Forget(ctx context.Context, g *Game, user string, player Unlocker) (warning, err error) {
	list, _ := l.Accounts.Load() // Accounts.Forget reports a broken file
	var token string
	revoker, canRevoke := g.Flow.(auth.Revoker)
	account, _ := list.Find(g.ID, user)
	if account.Revocable && account.SecretIn != "" {
		if canRevoke && account.Origin == g.Origin {
			token, warning = l.secretOf(ctx, account, player)
		} else {
			warning = errOtherServer
		}
	}
	// Forget goes on when the player cancels the passphrase prompt, so that one who has lost
	// the passphrase can still remove the account.
	if errors.Is(warning, context.Canceled) {
		warning = accounts.ErrLocked
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	err = l.Accounts.Forget(ctx, g.ID, user)
	var mayRemain error
	if errors.Is(err, accounts.ErrMayRemain) {
		mayRemain = err
	} else if err != nil {
		return nil, err
	}
	// The account is removed even if the file of times played is damaged, so that error is ignored.
	_ = l.Runs.ForgetPlayed(g.ID, user)
	if err := (companion.Store{State: l.Home.State}).Forget(g.ID, user); err != nil {
		mayRemain = errors.Join(mayRemain, fmt.Errorf("the name and the portrait of %s's toon could not be deleted: %w", user, err))
	}
	if token != "" {
		warning = revoke(revoker, token)
	}
	return errors.Join(mayRemain, notRevokedWarning(user, warning)), nil
}
