package main

import "github.com/spf13/cobra"

type gameRow struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Protocol string `json:"protocol"`
	Dir      string `json:"dir"`
}

func (c *cli) gamesCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "games",
		Short: "List the games",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return c.listGames(asJSON) },
	}
	addJSONFlag(cmd, &asJSON)
	return cmd
}

func (c *cli) listGames(asJSON bool) error {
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
	if asJSON {
		return printJSON(rows)
	}
	return printTable(table)
}
