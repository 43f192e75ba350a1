package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"porthole/games"
	"porthole/internal/fault"
	"porthole/internal/install/wine"
)

type installRow struct {
	Dir   string `json:"dir"`
	Owner string `json:"owner"`
}

func (c *cli) installsCommand() *cobra.Command {
	return c.withJSON(c.gameCommand("installs GAME", "List the copies of a game that other programs have installed", c.listInstalls))
}

func (c *cli) listInstalls(_ context.Context, g *games.Game) error {
	var rows []installRow
	table := [][]string{{"OWNER", "FOLDER"}}
	dirs := []string{g.Dir}
	for _, install := range g.Installs() {
		dirs = append(dirs, install.Dir)
		rows = append(rows, installRow{Dir: install.Dir, Owner: install.Owner})
		table = append(table, []string{install.Owner, install.Dir})
	}
	if g.Kind.Windows.Program != "" { // no prefix is searched for the other games
		for _, problem := range wine.Unreadable(dirs) {
			c.Warn(fmt.Errorf("the file %w. It is skipped, so a copy of the game may be missing here or fail to start", problem))
		}
	}
	switch {
	case c.asJSON:
		return printJSON(rows)
	case rows == nil:
		c.say("No other program's copy of %s was found.", g.Name)
		return nil
	}
	return printTable(table)
}

func (c *cli) openLauncherCommand() *cobra.Command {
	return c.gameCommand("open-launcher GAME", "Start the official launcher of a game that only it may update", c.openLauncher)
}

func (c *cli) openLauncher(ctx context.Context, g *games.Game) error {
	if !g.HasOwnLauncher() {
		return fault.WrongInput.New(g.Name + " needs no other launcher")
	}
	g, err := c.launcher.OfferInstalls(ctx, g, &games.Options{}, c.terminal)
	if err != nil {
		return err
	}
	if err := g.OpenOwnLauncher(); err != nil {
		return err
	}
	c.printResult("Started %s's own launcher.", g.Name)
	return nil
}

// ChooseInstall implements games.InstallChooser.
func (t *terminal) ChooseInstall(ctx context.Context, g *games.Game, offers []games.Official) (games.InstallChoice, error) {
	if !t.interactive {
		return t.chooseUnasked(g, offers)
	}
	chosen, err := t.askWhichInstall(ctx, g, offers)
	// A No to using a copy where it is means that the player wants one of their own, as without a terminal.
	if err == nil && chosen == nil && offers[0].Writable {
		return t.chooseUnasked(g, offers)
	}
	return games.InstallChoice{Accept: chosen}, err
}

// chooseUnasked only copies from an install, which leaves that unchanged. It never picks one of several prefixes.
func (t *terminal) chooseUnasked(g *games.Game, offers []games.Official) (choice games.InstallChoice, err error) {
	switch {
	case g.Files == nil:
		err = fault.WrongInput.New(describeOffers(g, offers) + "\nSet dir in config.toml to one of them.")
	case len(offers) == 1 || !offers[0].IsInPrefix():
		t.say("Copying the files that are current, and your own, from %s.", offers[0].Dir)
		choice.CopyFrom = &offers[0]
	}
	return choice, err
}

// askWhichInstall returns nil if the player wants none of them.
func (t *terminal) askWhichInstall(ctx context.Context, g *games.Game, offers []games.Official) (*games.Official, error) {
	if len(offers) == 1 {
		yes, err := t.Confirm(ctx, offers[0].Question(g))
		if !yes {
			return nil, err
		}
		return &offers[0], nil
	}
	answer, err := t.askLine(ctx, describeOffers(g, offers)+"\nType the number of the one to use, or nothing for none:")
	if err != nil || strings.TrimSpace(answer) == "" {
		return nil, err
	}
	number, err := strconv.Atoi(strings.TrimSpace(answer))
	if err != nil || number < 1 || number > len(offers) {
		return nil, fault.WrongInput.New("that is not one of the numbers")
	}
	return &offers[number-1], nil
}

func describeOffers(g *games.Game, offers []games.Official) string {
	var list strings.Builder
	list.WriteString(g.Name + " is installed in several places:")
	for i, offer := range offers {
		fmt.Fprintf(&list, "\n  %d. %s: %s", i+1, offer.Installer(), offer.Dir)
	}
	return list.String()
}
