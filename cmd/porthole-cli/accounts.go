package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/internal/config"
	"porthole/internal/plain"
)

type accountRow struct {
	Game      string `json:"game"`
	User      string `json:"user"`
	HasSecret bool   `json:"has_secret"`
}

func (c *cli) accountsCommand() *cobra.Command {
	var asJSON bool
	list := &cobra.Command{
		Use:   "list",
		Short: "List the remembered accounts",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return c.listAccounts(asJSON) },
	}
	jsonFlag(list, &asJSON)
	forget := &cobra.Command{
		Use:               "forget GAME NAME",
		Short:             "Forget an account and its saved login",
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: c.completeGame,
		RunE: func(cmd *cobra.Command, args []string) error {
			return c.forget(cmd.Context(), args[0], strings.TrimSpace(args[1]))
		},
	}
	return group("accounts", "Show and change the remembered accounts", list, forget)
}

func (c *cli) forget(ctx context.Context, id, user string) error {
	g, _ := c.game(id)
	if g == nil { // it has left config.toml, and its accounts must still be forgettable
		g = &games.Game{ID: config.Fold(id)}
	}
	warning, err := c.launcher.Forget(ctx, g, user)
	if warning != nil {
		c.Warn(warning)
	}
	if err == nil {
		c.result("Forgot %s.", user)
	}
	return err
}

func (c *cli) listAccounts(asJSON bool) error {
	list, err := c.launcher.Accounts.Load()
	if err != nil {
		c.Warn(err)
	}
	cat, err := c.catalog()
	if err != nil {
		c.Warn(err)
		cat = &catalog.Catalog{}
	}
	var rows []accountRow
	table := [][]string{{"GAME", "USER", "LOGIN", "PLAYED"}}
	for _, a := range list.Accounts {
		// A secret of another server is of no use to Play, which will ask.
		origin := a.Origin
		if g, err := cat.Find(a.Game); err == nil {
			origin = g.Origin
		}
		rows = append(rows, accountRow{a.Game, a.User, a.HasSecret(origin)})
		login := map[bool]string{true: "saved", false: "asked for"}[a.HasSecret(origin)]
		table = append(table, []string{a.Game, a.User, login, plain.Span(c.launcher.Runs.Played(a.Game)[a.User])})
	}
	if asJSON {
		return printJSON(rows)
	}
	if rows == nil {
		c.say("No account is remembered. Add one with: porthole-cli play GAME --user NAME --remember")
		return nil
	}
	return printTable(table)
}
