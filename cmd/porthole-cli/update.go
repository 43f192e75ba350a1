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
	cmd := &cobra.Command{
		Use:               "update GAME",
		Short:             "Install a game, or bring it up to date",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: c.completeGame,
		RunE: func(cmd *cobra.Command, args []string) error {
			g, err := c.game(args[0])
			if err != nil {
				return err
			}
			if err := c.offerOfficial(cmd.Context(), g, &options); err != nil {
				return err
			}
			err = c.await(cmd.Context(), c.launcher.Update(g, options, &player{terminal: c.terminal, game: g}))
			return c.offerCure(cmd.Context(), g, err)
		},
	}
	cmd.Flags().BoolVar(&options.Repair, "repair", false, "hash every file, and replace those that are wrong")
	return cmd
}

// offerOfficial asks about an official install. With nobody to ask it only copies from it,
// which changes nothing there.
func (c *cli) offerOfficial(ctx context.Context, g *games.Game, options *games.Options) error {
	official := g.FindOfficial()
	if official == nil || options.NoUpdate {
		return nil
	}
	if !c.interactive {
		c.say("Copying the files that are current from %s.", official.Dir)
		options.Seed = official.Dir
		return nil
	}
	if yes, err := c.Confirm(ctx, official.Question(g)); err != nil || !yes {
		return err
	}
	return c.launcher.Accept(official, g, options)
}

func isSuggestion(err error) bool {
	_, ok := errors.AsType[*config.Suggestion](err)
	return ok
}

// offerCure asks on a terminal whether to make the change that would cure a failure, and returns that failure.
func (c *cli) offerCure(ctx context.Context, g *games.Game, failure error) error {
	suggestion, ok := errors.AsType[*config.Suggestion](failure)
	if !ok || !c.interactive {
		return failure
	}
	if yes, _ := c.Confirm(ctx, games.Question{Yes: suggestion.Label}); yes {
		if err := config.EditGame(c.launcher.Home.ConfigFile, g.ID, suggestion.Change); err != nil {
			return err
		}
		c.say("That is saved in config.toml. Run this again.")
	}
	return failure
}
