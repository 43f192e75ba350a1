package session

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/internal/fault"
	"porthole/internal/logs/mask"
)

// revokeTimeout is short, because Porthole waits for tokens to be revoked before it exits.
const revokeTimeout = 5 * time.Second

var errOtherServer = errors.New("config.toml does not lead to that server now")

// Forget removes a remembered account with its secret, and revokes its token. The server's Flow may be nil.
// A token that could not be revoked is a warning, since the account is gone from here all the same.
func (m *Manager) Forget(ctx context.Context, server Server, user string, player Unlocker) (warning, err error) {
	list, _ := m.store.Load() // the store's Forget reports a broken file
	account, _ := list.Find(server.Game, user)
	revoker, canRevoke := server.Flow.(auth.Revoker)
	var token string
	var notRevoked error
	switch {
	case !account.Revocable || account.SecretIn == "":
	case canRevoke && account.Origin == server.Origin:
		token, notRevoked = m.secretOf(ctx, account, player)
	default:
		notRevoked = errOtherServer
	}
	// Forget goes on when the player cancels the passphrase prompt, so that one who has lost
	// the passphrase can still remove the account.
	if errors.Is(notRevoked, context.Canceled) {
		notRevoked = accounts.ErrLocked
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	mayRemain := m.store.Forget(ctx, server.Game, user)
	if mayRemain != nil && !errors.Is(mayRemain, accounts.ErrMayRemain) {
		return nil, mayRemain
	}
	if token != "" {
		notRevoked = revoke(revoker, token)
	}
	return errors.Join(mayRemain, notRevokedWarning(user, notRevoked)), nil
}

// notRevokedWarning returns the warning that a token is still good at its server, or nil if there is no cause.
func notRevokedWarning(user string, cause error) error {
	if cause == nil {
		return nil
	}
	const format = "the server still knows the old login of %s, which you can revoke on the game's website: %w"
	return fault.NotRevoked.Errorf(format, user, cause)
}

func revoke(revoker auth.Revoker, token string) error {
	ctx, cancel := context.WithTimeout(context.Background(), revokeTimeout)
	defer cancel()
	var secrets mask.Set
	secrets.Add(token)
	err := secrets.Error(revoker.Revoke(ctx, token))
	if err != nil {
		slog.Warn("a token was not revoked", "error", err)
	}
	return err
}
