package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/internal/fault"
	"porthole/internal/names"
	"porthole/internal/procs"
	"porthole/internal/text/pasted"
)

type playFlags struct {
	users    []string
	group    string
	remember bool
	options  games.Options
}

func (c *cli) playCommand() *cobra.Command {
	var f playFlags
	play := func(ctx context.Context, g *games.Game) error { return c.play(ctx, g, f) }
	cmd := c.gameCommand("play GAME", "Update a game, log in and start it", play)
	cmd.Flags().StringArrayVar(&f.users, "user", nil, "the account's user `NAME` or nickname; repeat for several (default: the last used)")
	cmd.Flags().StringVar(&f.group, "group", "", "play the accounts of the group with this `NAME`")
	cmd.Flags().BoolVar(&f.remember, "remember", false, "ask for the password, and keep the account once it is accepted")
	cmd.Flags().BoolVar(&f.options.NoUpdate, "no-update", false, "play what is installed")
	cmd.Flags().BoolVar(&f.options.Detach, "detach", false, "return as soon as the game has started")
	return cmd
}

func (c *cli) play(ctx context.Context, g *games.Game, f playFlags) error {
	if err := g.Playable(); err != nil {
		return err
	}
	c.warnIfUnencrypted(g)
	seats, err := c.seats(ctx, g, f)
	if err != nil {
		return err
	}
	g, err = c.launcher.OfferInstalls(ctx, g, &f.options, c.terminal)
	if err != nil {
		return err
	}
	procs.SurviveBrokenPipe() // or a token that is not remembered would stay good at its server
	plays := c.launcher.Play(g, f.options, seats...)
	err = c.waitForPlays(ctx, plays...)
	return c.offerConfigFix(ctx, g, err)
}

// waitForPlays waits for every play to end, and returns the error of the first in the list that failed.
// That error is marked as reported, because each play has printed its own already.
func (c *cli) waitForPlays(ctx context.Context, plays ...*games.Play) error {
	stopWatching := context.AfterFunc(ctx, c.launcher.Close)
	defer stopWatching()
	var first error
	for _, play := range plays {
		err := play.Wait()
		if first == nil && err != nil {
			first = reportedError{err}
		}
	}
	return first
}

func (c *cli) warnIfUnencrypted(g *games.Game) {
	if g.Unencrypted {
		c.Warn(errors.New("passwords travel to this server unencrypted"))
	}
}

// seats returns a seat for each account to play. With several, it asks for their passwords now, in order.
func (c *cli) seats(ctx context.Context, g *games.Game, f playFlags) ([]games.Seat, error) {
	c.warnOfAccounts()
	list, err := c.launcher.Accounts.Load()
	if err != nil && (f.users == nil || f.group != "") {
		return nil, fault.WrongInput.New("without the list of accounts, name each one to play with --user")
	}
	book := c.launcher.Names(list, g.ID)
	named, err := c.findNamedUsers(book, f)
	if err != nil {
		return nil, err
	}
	users, err := chooseUsers(g, list, named, f.group)
	if err != nil {
		return nil, err
	}
	var seats []games.Seat
	for _, user := range users {
		account, _ := list.Find(g.ID, user)
		p := &player{terminal: c.terminal, game: g, name: book.Account(user).Full(), remember: f.remember || account.HasSecret(g.Origin)}
		seat := games.Seat{User: user, Remember: f.remember, Retype: f.remember, Player: p}
		if len(users) > 1 {
			p.label = book.Shown(user) + ": "
			if f.remember || !account.HasSecret(g.Origin) {
				seat.Password, err = p.Password(ctx, "")
				if err != nil {
					return nil, err
				}
				if seat.Password == "" {
					return nil, fault.WrongInput.New("the password of " + p.name + " is empty")
				}
			}
		}
		seats = append(seats, seat)
	}
	return seats, nil
}

// findNamedUsers returns the user that each --user means.
func (c *cli) findNamedUsers(book names.Book, f playFlags) ([]string, error) {
	var users []string
	for _, typed := range f.users {
		typed = pasted.Text(typed)
		// --remember also adds accounts, and a new one's user name may be what another is called. On a terminal the question
		// says whose password it wants. A script cannot see that, and may be older than the nickname.
		if f.remember && !c.interactive {
			users = append(users, typed)
			continue
		}
		user, err := book.Find(typed)
		if err != nil {
			return nil, err
		}
		users = append(users, user)
	}
	return users, nil
}

// chooseUsers returns the named users and then a group's, each once. With neither, it returns the one who played last.
func chooseUsers(g *games.Game, list accounts.List, named []string, groupName string) ([]string, error) {
	var users []string
	group, isKnown := list.FindGroup(g.ID, groupName)
	if groupName != "" && !isKnown {
		return nil, noSuchGroup(g.ID, groupName)
	}
	for _, user := range slices.Concat(named, group.Users) {
		if !auth.IsToken(user) {
			return nil, fault.WrongInput.New("--user needs a name")
		}
		if !slices.Contains(users, user) {
			users = append(users, user)
		}
	}
	if users != nil {
		return users, nil
	}
	if last, ok := list.LastUsed(g.ID); ok {
		return []string{last.User}, nil
	}
	return nil, fault.WrongInput.Errorf("no account is remembered for %s. Name one with --user", g.Name)
}
