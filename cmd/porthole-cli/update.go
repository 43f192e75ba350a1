package main

import (
	"context"

	"github.com/spf13/cobra"

	"porthole/games"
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
			return c.await(cmd.Context(), c.launcher.Update(g, options, &player{terminal: c.terminal, game: g}))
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
