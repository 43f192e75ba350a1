package games

import (
	"context"
	"fmt"

	"porthole/auth"
	"porthole/internal/logs/mask"
)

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
