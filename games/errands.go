package games

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/auth/mmoadmin"
	"porthole/internal/mask"
)

// revokePatience is short, because Porthole waits for it before it exits.
const revokePatience = 5 * time.Second

// Registrar returns what creates the game's accounts, or why Porthole cannot.
func (g *Game) Registrar() (auth.Registrar, error) {
	if registrar, ok := g.Flow.(auth.Registrar); ok {
		return registrar, nil
	}
	return nil, auth.Invalid(fmt.Sprintf("accounts for %s cannot be created this way", g.Name))
}

// Register creates an account. One that breaks a rule is refused before anything is sent.
func Register(ctx context.Context, registrar auth.Registrar, account auth.NewAccount, browser auth.Browser) error {
	account = account.Trimmed()
	if err := account.Check(registrar.Rules(), auth.FieldPassword); err != nil {
		return err
	}
	var secrets mask.Set
	secrets.Add(account.Password)
	return secrets.Error(registrar.Register(ctx, account, browser))
}

// Operate runs work on a game's console with the operator's password, which is asked for and
// remembered as any other is. It returns at once. The seat needs no User.
func (l *Launcher) Operate(g *Game, seat Seat, work func(context.Context, mmoadmin.Console) error) *Play {
	seat.User = mmoadmin.Operator
	p := l.newPlay(g, Options{}, seat)
	p.game.Flow = mmoadmin.Work{Console: *g.Console, Do: work}
	p.run(func(ctx context.Context) State {
		session := l.newSession(p.game, p.seat, p.report)
		credentials, err := session.credentials(ctx)
		if err == nil {
			_, err = session.login(ctx, credentials)
		}
		session.finish()
		return State{Err: session.secrets.Error(err)}
	})
	return p
}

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

var errOtherServer = errors.New("config.toml does not lead to that server now")

func notRevoked(user string, cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("the server still knows the old login of %s, which you can revoke on the game's website: %w", user, cause)
}

func revoke(revoker auth.Revoker, token string) error {
	ctx, cancel := context.WithTimeout(context.Background(), revokePatience)
	defer cancel()
	var secrets mask.Set
	secrets.Add(token)
	err := secrets.Error(revoker.Revoke(ctx, token))
	if err != nil {
		slog.Warn("a token was not revoked", "error", err)
	}
	return err
}
