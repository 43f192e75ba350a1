package main

import (
	"cmp"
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
	"porthole/internal/names"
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
			return c.forgetNamed(cmd.Context(), args[0], pasted.Text(args[1]))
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
			return c.setGroup(c.gameOrStandIn(args[0]), args[1], args[2:])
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

// gameOrStandIn returns only an id for a game that has left config.toml, whose accounts the player must still be able to change.
func (c *cli) gameOrStandIn(id string) *games.Game {
	g, _ := c.game(id)
	return cmp.Or(g, &games.Game{ID: config.Fold(id)})
}

func (c *cli) setGroup(g *games.Game, name string, members []string) error {
	list, err := c.launcher.Accounts.Load()
	switch {
	case err != nil:
		return err
	case strings.TrimSpace(name) == "":
		return fault.WrongInput.New("a group needs a name")
	case len(members) == 0 && list.Group(g.ID, name) == nil:
		return noSuchGroup(g.ID, name)
	}
	book := c.launcher.Names(list, g.ID)
	var users, shown []string
	for _, member := range members {
		user, err := book.Find(pasted.Text(member))
		if err != nil {
			return err
		}
		users = append(users, user)
		shown = append(shown, book.Shown(user))
	}
	if err := c.launcher.Accounts.SetGroup(g.ID, name, users); err != nil {
		return err
	}
	if len(users) == 0 {
		c.printResult("Removed the group %s.", name)
	} else {
		c.printResult("The group %s is %s.", name, strings.Join(shown, ", "))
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

func (c *cli) forgetNamed(ctx context.Context, id, typed string) error {
	g := c.gameOrStandIn(id)
	list, _ := c.launcher.Accounts.Load() // Forget reports a list that cannot be read
	book := c.launcher.Names(list, g.ID)
	user, err := book.Find(typed)
	if err != nil {
		return err
	}
	// A second "forget carol" must not take the account that is called Carol, so here a name's capitals count.
	account := book.Account(user)
	if typed != account.Name && typed != account.Full() {
		account = book.Account(typed)
	}
	return c.forget(ctx, g, account)
}

func (c *cli) forget(ctx context.Context, g *games.Game, account names.Account) error {
	warning, err := c.launcher.Forget(ctx, g, account.User, c.terminal)
	if warning != nil {
		c.Warn(warning)
	}
	if err == nil {
		c.printResult("Forgot %s.", account.Full())
	}
	return err
}

func (c *cli) forgetAll(ctx context.Context) error {
	list, err := c.launcher.Accounts.Load()
	for _, a := range list.Accounts {
		account := c.launcher.Names(list, a.Game).Account(a.User)
		err = errors.Join(err, c.forget(ctx, c.gameOrStandIn(a.Game), account))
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
	table := [][]string{{"GAME", "USER", "LOGIN", "PLAYED", "CALLED", "GROUPS"}}
	books := map[string]names.Book{}
	for _, a := range list.Accounts {
		if books[a.Game] == nil {
			books[a.Game] = c.launcher.Names(list, a.Game)
		}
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
		table = append(table, []string{a.Game, a.User, login, plain.Span(played), books[a.Game].Shown(a.User), strings.Join(groups, ", ")})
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
