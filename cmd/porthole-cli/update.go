package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"porthole/games"
	"porthole/internal/config"
)

func (c *cli) updateCommand() *cobra.Command {
	var options games.Options
	update := func(ctx context.Context, g *games.Game) error { return c.update(ctx, g, options) }
	cmd := c.gameCommand("update GAME", "Install a game, or bring it up to date", update)
	cmd.Flags().BoolVar(&options.Repair, "repair", false, "hash every file, and replace those that are wrong")
	return cmd
}

func (c *cli) update(ctx context.Context, g *games.Game, options games.Options) error {
	g, err := c.launcher.OfferInstalls(ctx, g, &options, c.terminal)
	if err != nil {
		return err
	}
	play := c.launcher.Update(g, options, &player{terminal: c.terminal, game: g})
	err = c.waitForPlays(ctx, play)
	return c.offerConfigFix(ctx, g, err)
}

func isSuggestion(err error) bool {
	_, ok := errors.AsType[*config.Suggestion](err)
	return ok
}

// offerConfigFix is for a failure that a change to config.toml would cure. On a terminal it asks whether
// to make that change. It returns the failure either way, unless saving the change fails.
func (c *cli) offerConfigFix(ctx context.Context, g *games.Game, failure error) error {
	suggestion, ok := errors.AsType[*config.Suggestion](failure)
	if !ok || !c.interactive {
		return failure
	}
	yes, _ := c.Confirm(ctx, games.Question{Yes: suggestion.Label})
	if !yes {
		return failure
	}
	if err := config.EditGame(c.launcher.Home.ConfigFile, g.ID, suggestion.Change); err != nil {
		return err
	}
	c.say("That is saved in config.toml. Run this again.")
	return failure
}
