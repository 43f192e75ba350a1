package main

import (
	"context"

	"github.com/skratchdot/open-golang/open"
	"github.com/spf13/cobra"

	"porthole/auth"
	"porthole/games"
)

func (c *cli) registerCommand() *cobra.Command {
	var account auth.NewAccount
	register := func(ctx context.Context, g *games.Game) error { return c.register(ctx, g, account.Trimmed()) }
	cmd := c.gameCommand("register GAME --user NAME", "Create an account on a self-hosted server", register)
	cmd.Flags().StringVar(&account.User, "user", "", "the new account's `NAME`")
	cmd.Flags().StringVar(&account.Email, "email", "", "its email `ADDRESS`, where the server needs one")
	_ = cmd.MarkFlagRequired("user")
	return cmd
}

func (c *cli) register(ctx context.Context, g *games.Game, account auth.NewAccount) error {
	registrar, err := g.Registrar()
	if err != nil {
		return err
	}
	if err := account.Check(registrar.Rules(), auth.FieldEmail); err != nil {
		return err
	}
	c.warnIfUnencrypted(g)
	account.Password, err = c.askNewSecret(ctx, "password for "+account.User)
	if err != nil {
		return err
	}
	if err := games.Register(ctx, registrar, account, c.terminal); err != nil {
		return err
	}
	c.printResult("Created the account %s on %s.", account.User, g.Name)
	return nil
}

// Browse implements auth.Browser.
func (t *terminal) Browse(ctx context.Context, address string) {
	t.say("Finish the check in your browser: %s", address)
	_ = open.Start(address) // if no browser opens, the player can use the address printed above
	<-ctx.Done()
}
