package games

import (
	"context"
	"errors"

	"porthole/auth/accounts"
)

// passphraseTries is how often one play may ask for the passphrase.
const passphraseTries = 3

// secretOf reads an account's secret, and asks for the passphrase if that locks it.
// Of several plays, one asks and the others wait.
func (l *Launcher) secretOf(ctx context.Context, account accounts.Account, player Unlocker) (string, error) {
	select {
	case l.unlocking <- struct{}{}:
		defer func() { <-l.unlocking }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	secret, err := l.Accounts.Secret(ctx, account)
	if !errors.Is(err, accounts.ErrLocked) {
		return secret, err
	}
	for try := range passphraseTries {
		passphrase, err := player.Passphrase(ctx, try > 0)
		if err == nil {
			err = l.Accounts.Unlock(passphrase)
		}
		if err == nil {
			return l.Accounts.Secret(ctx, account)
		}
		if !errors.Is(err, accounts.ErrWrongPassphrase) {
			return "", err
		}
	}
	return "", accounts.ErrWrongPassphrase
}
