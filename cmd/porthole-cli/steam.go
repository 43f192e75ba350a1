package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/desktop/shortcut"
	"porthole/internal/desktop/steam"
	"porthole/internal/fault"
	"porthole/internal/text/pasted"
	"porthole/internal/text/plain"
)

func (c *cli) steamCommand() *cobra.Command {
	return parentCommand("steam", "Add a game, an account or a group to Steam's library, or remove it",
		c.steamAction("add GAME", "Add an entry with covers to Steam's library; Steam must be closed", c.addToSteam),
		c.steamAction("remove GAME", "Remove an entry and its covers from Steam's library; Steam must be closed", c.removeFromSteam),
	)
}

// steamAction returns a command that gives act the game, and the account or group, just as they were typed.
func (c *cli) steamAction(use, short string, act func(asked shortcut.Plays) error) *cobra.Command {
	var user, group string
	cmd := &cobra.Command{
		Use:               use,
		Short:             short,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: c.completeGame,
		RunE: func(cmd *cobra.Command, args []string) error {
			asked := shortcut.Plays{Game: config.Fold(args[0]), User: pasted.Text(user), Group: pasted.Text(group)}
			// A script whose variable is empty must not act on the game's own entry.
			for _, flag := range []string{"user", "group"} {
				if cmd.Flags().Changed(flag) && asked.Who() == "" {
					return fault.WrongInput.New("--" + flag + " needs a name")
				}
			}
			return act(asked)
		},
	}
	cmd.Flags().StringVar(&user, "user", "", "the entry plays the remembered account with this `NAME`")
	cmd.Flags().StringVar(&group, "group", "", "the entry plays the group with this `NAME`")
	cmd.MarkFlagsMutuallyExclusive("user", "group")
	return cmd
}

func (c *cli) addToSteam(asked shortcut.Plays) error {
	g, plays, err := c.lookUpPlays(asked)
	if err != nil {
		return err
	}
	entry, err := steam.EntryFor(c.launcher.Home, plays, g.Kind.Art, g.Kind.Accent)
	if err != nil {
		return err
	}
	result, err := steam.Add(entry)
	return c.reportSteam(entry.Shortcut.Name, result, err, map[steam.Outcome]string{
		steam.Added:     "Added %s for Steam user %s.",
		steam.Updated:   "Updated %s for Steam user %s.",
		steam.Unchanged: "%s is already there for Steam user %s.",
	})
}

func (c *cli) removeFromSteam(asked shortcut.Plays) error {
	_, plays, lookUpErr := c.lookUpPlays(asked)
	asked.GameName = cmp.Or(plays.GameName, asked.Game)
	// An entry is found without the window's program, so that it can be removed after the program is gone.
	made, _ := shortcut.ForPlaying(c.launcher.Home, plays)
	asTyped, _ := shortcut.ForPlaying(c.launcher.Home, asked)
	// An entry can outlast its account, group or game, and the player must still be able to remove it.
	// That holds also when another account is now called by the user name of the one that has gone.
	mayHaveGone := lookUpErr != nil || plays.User != asked.User
	if mayHaveGone && steam.Has(asTyped) {
		made = asTyped
	} else if lookUpErr != nil {
		return lookUpErr
	}
	result, err := steam.Remove(made)
	if err == nil && result.Count(steam.Removed) == 0 {
		c.printResult("%s is not in Steam's library.", plain.Line(made.Name))
	}
	return c.reportSteam(made.Name, result, err, map[steam.Outcome]string{steam.Removed: "Removed %s for Steam user %s."})
}

// lookUpPlays checks that the game can be played and that the account or group is remembered, and fills in their names.
func (c *cli) lookUpPlays(asked shortcut.Plays) (*games.Game, shortcut.Plays, error) {
	g, err := c.game(asked.Game)
	if err != nil {
		return nil, asked, err
	}
	if err := g.Playable(); err != nil {
		return nil, asked, err
	}
	plays := shortcut.Plays{Game: g.ID, GameName: g.Name}
	if asked.Who() == "" {
		return g, plays, nil
	}
	list, err := c.launcher.Accounts.Load()
	if err != nil {
		return nil, asked, err
	}
	if asked.User != "" {
		book := c.launcher.Names(list, g.ID)
		user, err := book.Find(asked.User)
		if err != nil {
			return nil, asked, err
		}
		if _, remembered := list.Find(g.ID, user); !remembered {
			return nil, asked, &accounts.UnknownError{Game: g.ID, User: asked.User}
		}
		plays.User = user
		plays.Label = book.Shown(user)
		return g, plays, nil
	}
	group, isKnown := list.FindGroup(g.ID, asked.Group)
	if !isKnown {
		return nil, asked, noSuchGroup(g.ID, asked.Group)
	}
	plays.Group = group.Name
	plays.FormerGroups = group.FormerNames
	return g, plays, nil
}

// reportSteam prints what happened for each Steam user. A format takes the entry's name and the user's id.
func (c *cli) reportSteam(name string, result steam.Result, err error, formats map[steam.Outcome]string) error {
	for _, user := range result.Users {
		if format, worthSaying := formats[user.Outcome]; worthSaying {
			c.printResult(format, plain.Line(name), user.ID)
		}
		if user.Warning != nil {
			c.Warn(user.Warning)
		}
		if user.Err != nil {
			c.reportFailure("", user.Err)
			c.say("The list is %s", user.List)
		}
	}
	if result.Count(steam.Failed) > 0 {
		return reportedError{err}
	}
	return err
}
