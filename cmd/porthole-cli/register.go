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
	cmd := &cobra.Command{
		Use:               "register GAME --user NAME",
		Short:             "Create an account on a self-hosted server",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: c.completeGame,
		RunE: func(cmd *cobra.Command, args []string) error {
			return c.register(cmd.Context(), args[0], account.Trimmed())
		},
	}
	cmd.Flags().StringVar(&account.User, "user", "", "the new account's `NAME`")
	cmd.Flags().StringVar(&account.Email, "email", "", "its email `ADDRESS`, where the server needs one")
	_ = cmd.MarkFlagRequired("user")
	return cmd
}

func (c *cli) register(ctx context.Context, id string, account auth.NewAccount) error {
	g, err := c.game(id)
	if err != nil {
		return err
	}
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
