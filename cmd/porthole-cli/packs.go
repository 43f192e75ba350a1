package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"porthole/games"
	"porthole/internal/fault"
	"porthole/internal/packs"
	"porthole/internal/text/plain"
)

type packRow struct {
	Name    string `json:"name"`
	Enabled bool   `json:"enabled"`
	Size    int64  `json:"size"`
}

func (c *cli) packsCommand() *cobra.Command {
	return parentCommand("packs", "List, add, switch and remove a game's content packs",
		c.withJSON(c.gameCommand("list GAME", "List the packs in a game's folder", c.listPacks)),
		c.addPacksCommand(),
		c.namedPackCommand("disable", "Switch a pack off, and keep it", c.disablePack),
		c.namedPackCommand("enable", "Switch a pack on again", c.enablePack),
		c.namedPackCommand("remove", "Delete a pack", c.removePack),
	)
}

func (c *cli) addPacksCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "add GAME FILE...",
		Short:             "Add packs from .mf or .zip files",
		Args:              cobra.MinimumNArgs(2),
		ValidArgsFunction: c.completePackFile,
		RunE:              func(cmd *cobra.Command, args []string) error { return c.addPacks(cmd.Context(), args[0], args[1:]) },
	}
}

// namedPackCommand returns a command that does something to one pack.
func (c *cli) namedPackCommand(verb, short string, action func(folder packs.Folder, name string) error) *cobra.Command {
	return &cobra.Command{
		Use:               verb + " GAME NAME",
		Short:             short,
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: c.completePackName,
		RunE: func(_ *cobra.Command, args []string) error {
			folder, err := c.packsOf(args[0])
			if err != nil {
				return err
			}
			return action(folder, args[1])
		},
	}
}

func (c *cli) packsOf(id string) (packs.Folder, error) {
	g, err := c.game(id)
	if err != nil {
		return packs.Folder{}, err
	}
	return c.launcher.Packs(g)
}

func (c *cli) listPacks(_ context.Context, g *games.Game) error {
	folder, err := c.launcher.Packs(g)
	if err != nil {
		return err
	}
	list, err := folder.List()
	if err != nil {
		return err
	}
	var rows []packRow
	table := [][]string{{"NAME", "STATE", "SIZE"}}
	for _, pack := range list {
		state := "off"
		if pack.Enabled {
			state = "on"
		}
		rows = append(rows, packRow(pack))
		table = append(table, []string{plain.Line(pack.Name), state, plain.Bytes(pack.Size)})
	}
	if c.asJSON {
		return printJSON(rows)
	}
	if len(list) == 0 {
		c.say("There are no packs in %s.", folder.Path())
		return nil
	}
	return printTable(table)
}

// addPacks ends as the last file that failed did. That is a refused file, unless something worse has ended the adding.
func (c *cli) addPacks(ctx context.Context, id string, files []string) error {
	folder, err := c.packsOf(id)
	if err != nil {
		return err
	}
	var failure error
	mayReplace := func(name string) (bool, error) { return c.askToReplacePack(ctx, name) }
	folder.AddEach(ctx, files, mayReplace, func(added []string, err error) {
		for _, name := range added {
			c.printResult("Added %s.", name)
		}
		if err != nil {
			c.reportFailure("", err)
			failure = reportedError{err}
		}
	})
	return failure
}

func (c *cli) askToReplacePack(ctx context.Context, name string) (bool, error) {
	taken := fmt.Sprintf("There is already a pack named %s.", plain.Line(name))
	if !c.interactive {
		return false, fault.WrongInput.New(taken + " There is no terminal to ask on, so to replace it, remove it first with packs remove")
	}
	yes, err := c.Confirm(ctx, games.Question{Text: taken, Yes: "Replace it"})
	if err == nil && !yes {
		c.printResult("Kept the old %s.", name)
	}
	return yes, err
}

func (c *cli) disablePack(folder packs.Folder, name string) error {
	if err := folder.SetEnabled(name, false); err != nil {
		return err
	}
	c.printResult("%s is off.", name)
	return nil
}

func (c *cli) enablePack(folder packs.Folder, name string) error {
	if err := folder.SetEnabled(name, true); err != nil {
		return err
	}
	c.printResult("%s is on.", name)
	return nil
}

func (c *cli) removePack(folder packs.Folder, name string) error {
	if err := folder.Remove(name); err != nil {
		return err
	}
	c.printResult("Removed %s.", name)
	left, _ := folder.List() // the pack is gone, whether or not the rest can be listed
	if slices.ContainsFunc(left, func(p packs.Pack) bool { return p.Name == name }) {
		c.say("That was the one that was off. Another pack of that name is still on.")
	}
	return nil
}

// completePackFile offers the games' ids, and then files that may hold packs.
func (c *cli) completePackFile(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return c.completeGame(cmd, args, typed)
	}
	return []string{"mf", "zip"}, cobra.ShellCompDirectiveFilterFileExt
}

// completePackName offers the games' ids, and then the names of that game's packs.
func (c *cli) completePackName(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) != 1 {
		return c.completeGame(cmd, args, typed)
	}
	var names []string
	if folder, err := c.packsOf(args[0]); err == nil {
		list, _ := folder.List() // a completion has nowhere to show an error
		for _, pack := range list {
			names = append(names, plain.Line(pack.Name))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
