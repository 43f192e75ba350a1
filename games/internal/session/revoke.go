package games

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"porthole/auth"
	"porthole/internal/fault"
	"porthole/internal/logs/mask"
)

// revokeTimeout is short, because Porthole waits for tokens to be revoked before it exits.
const revokeTimeout = 5 * time.Second

var errOtherServer = errors.New("config.toml does not lead to that server now")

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
