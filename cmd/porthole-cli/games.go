package main

import (
	"context"

	"github.com/spf13/cobra"
)

type gameRow struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Protocol string `json:"protocol"`
	Dir      string `json:"dir"`
}

func (c *cli) gamesCommand() *cobra.Command {
	return c.withJSON(plainCommand("games", "List the games", c.listGames))
}

func (c *cli) listGames(context.Context) error {
	cat, err := c.catalog()
	if err != nil {
		return err
	}
	var rows []gameRow
	table := [][]string{{"ID", "NAME", "PROTOCOL", "FOLDER"}}
	for _, g := range cat.Visible() {
		if g.Problem != nil {
			c.Warn(g.Problem)
			continue
		}
		rows = append(rows, gameRow{ID: g.ID, Name: g.Name, Protocol: g.Kind.Protocol, Dir: g.Dir})
		table = append(table, []string{g.ID, g.Name, g.Kind.Protocol, g.Dir})
	}
	if c.asJSON {
		return printJSON(rows)
	}
	return printTable(table)
}
