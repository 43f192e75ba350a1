package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/internal/companion"
	"porthole/internal/config"
	"porthole/internal/fault"
	"porthole/internal/text/pasted"
	"porthole/internal/text/plain"
)

type accountRow struct {
	Game      string `json:"game"`
	User      string `json:"user"`
	HasSecret bool   `json:"has_secret"`
}

func (c *cli) accountsCommand() *cobra.Command {
	return parentCommand("accounts", "Show and change the remembered accounts",
		c.withJSON(plainCommand("list", "List the remembered accounts", c.listAccounts)),
		c.forgetCommand(),
		c.groupCommand(),
		c.passphraseCommand(),
	)
}

func (c *cli) forgetCommand() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:   "forget GAME NAME",
		Short: "Forget an account and its saved login",
		Args: func(cmd *cobra.Command, args []string) error {
			if all {
				return cobra.NoArgs(cmd, args)
			}
			return cobra.ExactArgs(2)(cmd, args)
		},
		ValidArgsFunction: c.completeGame,
		RunE: func(cmd *cobra.Command, args []string) error {
			if all {
				return c.forgetAll(cmd.Context())
			}
			return c.forget(cmd.Context(), args[0], pasted.Text(args[1]))
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "forget every account of every game, in place of GAME and NAME")
	return cmd
}

func (c *cli) groupCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "group GAME GROUP [NAME]...",
		Short:             "Make remembered accounts a group; with no names, remove the group",
		Args:              cobra.MinimumNArgs(2),
		ValidArgsFunction: c.completeGame,
		RunE: func(_ *cobra.Command, args []string) error {
			return c.setGroup(config.Fold(args[0]), args[1], args[2:])
		},
	}
}

func (c *cli) passphraseCommand() *cobra.Command {
	var remove bool
	const short = "Keep saved logins in a file locked with a passphrase, where there is no keyring"
	cmd := plainCommand("passphrase", short, func(ctx context.Context) error { return c.passphrase(ctx, remove) })
	cmd.Flags().BoolVar(&remove, "remove", false, "delete that file and the logins in it")
	return cmd
}

// warnOfAccounts comes before any secret is asked for.
func (c *cli) warnOfAccounts() {
	problem := c.launcher.ProblemWithAccounts()
	if problem != nil {
		c.Warn(problem)
	}
}

func noSuchGroup(game, name string) error {
	return fault.WrongInput.Errorf("there is no group named %q for %s", name, game)
}

func (c *cli) setGroup(game, name string, users []string) error {
	list, err := c.launcher.Accounts.Load()
	switch {
	case err != nil:
		return err
	case strings.TrimSpace(name) == "":
		return fault.WrongInput.New("a group needs a name")
	case len(users) == 0 && list.Group(game, name) == nil:
		return noSuchGroup(game, name)
	}
	for i := range users {
		users[i] = pasted.Text(users[i])
	}
	if err := c.launcher.Accounts.SetGroup(game, name, users); err != nil {
		return err
	}
	if len(users) == 0 {
		c.printResult("Removed the group %s.", name)
	} else {
		c.printResult("The group %s is %s.", name, strings.Join(users, ", "))
	}
	return nil
}

func (c *cli) passphrase(ctx context.Context, remove bool) error {
	if remove {
		err := c.launcher.Accounts.RemovePassphrase()
		if err == nil {
			c.printResult("The locked file is gone. A Corporate Clash login that it held can be revoked on that game's website.")
		}
		return err
	}
	c.warnOfAccounts()
	passphrase, err := c.askNewSecret(ctx, "passphrase")
	if err == nil {
		err = c.launcher.Accounts.CreatePassphrase(passphrase)
	}
	if err == nil {
		c.printResult("Logins that you remember from now on are locked with this passphrase.")
	}
	return err
}

func (c *cli) forget(ctx context.Context, id, user string) error {
	g, _ := c.game(id)
	if g == nil { // a game may have been removed from config.toml, and the player must still be able to forget its accounts
		g = &games.Game{ID: config.Fold(id)}
	}
	warning, err := c.launcher.Forget(ctx, g, user, c.terminal)
	if warning != nil {
		c.Warn(warning)
	}
	if err == nil {
		c.printResult("Forgot %s.", user)
	}
	return err
}

func (c *cli) forgetAll(ctx context.Context) error {
	list, err := c.launcher.Accounts.Load()
	for _, a := range list.Accounts {
		err = errors.Join(err, c.forget(ctx, a.Game, a.User))
	}
	if err != nil {
		return err
	}
	if err := (companion.Store{State: c.launcher.Home.State}).ForgetAll(); err != nil {
		c.Warn(fmt.Errorf("the toons of accounts that were forgotten earlier may still be saved: %w", err))
	}
	if err := c.launcher.Accounts.ForgetStrays(ctx); err != nil {
		c.Warn(fmt.Errorf("the passwords of accounts that were forgotten earlier may still be saved: %w", err))
	}
	return nil
}

func (c *cli) listAccounts(context.Context) error {
	c.warnOfAccounts()
	list, listErr := c.launcher.Accounts.Load()
	cat, err := c.catalog()
	if err != nil {
		c.Warn(err)
		cat = &catalog.Catalog{}
	}
	var rows []accountRow
	table := [][]string{{"GAME", "USER", "LOGIN", "PLAYED", "NICKNAME", "GROUPS"}}
	for _, a := range list.Accounts {
		// A secret that was saved for another server does not count as saved, since play would ask for the password.
		origin := a.Origin
		if g, err := cat.Find(a.Game); err == nil {
			origin = g.Origin
		}
		rows = append(rows, accountRow{Game: a.Game, User: a.User, HasSecret: a.HasSecret(origin)})
		login := "asked for"
		if a.HasSecret(origin) {
			login = "saved"
		}
		var groups []string
		for _, g := range list.GroupsOf(a.Game) {
			if slices.Contains(g.Users, a.User) {
				groups = append(groups, g.Name)
			}
		}
		played := c.launcher.Runs.Played(a.Game)[a.User]
		table = append(table, []string{a.Game, a.User, login, plain.Span(played), a.Nickname, strings.Join(groups, ", ")})
	}
	if c.asJSON {
		return printJSON(rows)
	}
	if listErr != nil {
		return nil //nolint:nilerr // it has been warned of, and nothing is known of which accounts there are
	}
	if rows == nil {
		c.say("No account is remembered. Add one with: porthole-cli play GAME --user NAME --remember")
		return nil
	}
	return printTable(table)
}
