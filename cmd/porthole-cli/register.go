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
	if account.Password, err = c.newSecret(ctx, "password for "+account.User); err != nil {
		return err
	}
	if err := games.Register(ctx, registrar, account, c.terminal); err != nil {
		return err
	}
	c.result("Created the account %s on %s.", account.User, g.Name)
	return nil
}

// newSecret asks twice on a terminal, where a slip of the finger cannot be seen.
func (t *terminal) newSecret(ctx context.Context, what string) (string, error) {
	password, err := t.ask(ctx, "New "+what+":", true)
	if err != nil || !t.interactive {
		return password, err
	}
	again, err := t.ask(ctx, "The same again:", true)
	if err == nil && again != password {
		return "", auth.Invalid("the two are not the same")
	}
	return password, err
}

// Browse implements auth.Browser.
func (t *terminal) Browse(ctx context.Context, address string) {
	t.say("Finish the check in your browser: %s", address)
	_ = open.Start(address) // with no browser here, the address above serves
	<-ctx.Done()
}
