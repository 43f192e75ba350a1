package session

import (
	"context"
	"errors"

	"porthole/auth/accounts"
)

// passphraseTries is how often one login may ask for the passphrase.
const passphraseTries = 3

// Unlocker asks for the passphrase of the saved logins.
type Unlocker interface {
	// Passphrase asks for it. again says that the last answer was wrong.
	Passphrase(ctx context.Context, again bool) (string, error)
}

// secretOf reads an account's secret, and asks for the passphrase if that locks it.
// Of several logins, one asks and the others wait.
func (m *Manager) secretOf(ctx context.Context, account accounts.Account, player Unlocker) (string, error) {
	select {
	case m.unlocking <- struct{}{}:
		defer func() { <-m.unlocking }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	secret, err := m.store.Secret(ctx, account)
	if !errors.Is(err, accounts.ErrLocked) {
		return secret, err
	}
	for try := range passphraseTries {
		passphrase, err := player.Passphrase(ctx, try > 0)
		if err == nil {
			err = m.store.Unlock(passphrase)
		}
		if err == nil {
			return m.store.Secret(ctx, account)
		}
		if !errors.Is(err, accounts.ErrWrongPassphrase) {
			return "", err
		}
	}
	return "", accounts.ErrWrongPassphrase
}
