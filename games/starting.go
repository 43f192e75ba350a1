package games

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"porthole/auth"
	"porthole/games/launch"
	"porthole/games/update"
	"porthole/internal/disk/access"
	"porthole/internal/fault"
	"porthole/internal/install"
	"porthole/internal/install/wine"
)

func (p *Play) checkItCanStart(ctx context.Context) error {
	if err := p.launcher.Runs.Check(); err != nil {
		return err
	}
	var program string
	err := p.withFilesHeld(ctx, func(_ string, how install.Start) error {
		program = how.Program
		return nil
	})
	if err != nil {
		return err
	}
	return p.letLoginThrough(ctx, program)
}

func (p *Play) start(ctx context.Context, ticket auth.Ticket) (run *launch.Run, err error) {
	g := p.game
	err = p.withFilesHeld(ctx, func(lockFile string, how install.Start) error {
		if err := os.MkdirAll(g.Dir, 0o777); err != nil {
			return fmt.Errorf("the game's folder cannot be made: %w", access.ExplainInGame(err))
		}
		run, err = p.launcher.Runs.Start(launch.Spec{
			Game:      g.ID,
			User:      p.seat.User,
			Command:   how.Words,
			Programs:  how.Recognised,
			Dir:       g.Dir,
			Inherited: how.Inherited,
			// The login's variables come last. The last value of a name wins, so no setting can replace them.
			Env:     slices.Concat(how.Variables, install.Assignments(ticket.Env)),
			Secrets: []string{ticket.Cookie},
			Hold:    lockFile,
		})
		return err
	})
	return run, err
}

// withFilesHeld calls start with the game's lock file and command line, while its files are whole and cannot change.
func (p *Play) withFilesHeld(ctx context.Context, start func(lockFile string, how install.Start) error) error {
	g, drives := p.game, p.launcher.drives()
	if err := drives.Check(g.Dir); err != nil {
		return err
	}
	drives.Note(g.Dir)
	var lockFile string
	if g.mayBeUpdated() {
		path, release, err := update.Hold(ctx, g.Dir)
		if err != nil {
			return err
		}
		defer release()
		lockFile = path
	}
	how, err := g.onDisk().HowToStart()
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return err
	}
	return start(lockFile, how)
}

// mayBeUpdated reports whether any Porthole could change the game's files, even if this entry
// does not. A folder that no Porthole updates belongs to the player, so no lock file is put in it.
func (g *Game) mayBeUpdated() bool {
	return g.Files != nil || g.Kind != nil && g.Kind.Official.Download != "" || update.Inspect(g.Dir).Managed
}

// letLoginThrough is for a runner that would keep the login's variables from the game, which would then
// close without a word. It tells the player so before any password is sent, and offers to change that.
// It offers the same for the player's own variables, but the game can start without those.
func (p *Play) letLoginThrough(ctx context.Context, program string) error {
	// Accounts that play together take turns here, so that one yes serves them all.
	select {
	case p.launcher.askingAboutRunner <- struct{}{}:
		defer func() { <-p.launcher.askingAboutRunner }()
	case <-ctx.Done():
		return ctx.Err()
	}
	prefix, dropped, err := p.game.onDisk().Dropped(program, p.game.LoginVariables)
	if err != nil || len(dropped) == 0 {
		return err
	}
	dropsLogin := slices.ContainsFunc(dropped, func(name string) bool { return slices.Contains(p.game.LoginVariables, name) })
	yes, err := p.seat.Player.Confirm(ctx, bottlesQuestion(prefix, dropped, dropsLogin))
	cannotAsk := fault.Of(err) == fault.WrongInput
	switch {
	case yes && err == nil:
		return prefix.Pass(dropped)
	case dropsLogin:
		return cmp.Or(err, context.Canceled)
	case cannotAsk:
		const words = "the game does not get %s. In Bottles, add each to the variables that the bottle inherits"
		p.seat.Player.Warn(fmt.Errorf(words, strings.Join(dropped, ", ")))
		return nil
	}
	return err
}

func bottlesQuestion(prefix wine.Prefix, dropped []string, dropsLogin bool) Question {
	q := Question{
		Title: "Bottles is in the way",
		Text: "Bottles would keep your login from the game, which would close at once. " +
			"Porthole can change this bottle's settings to let it through, and keeps a copy of them. Close Bottles first.",
		Details: fmt.Sprintf("The change adds %s to %s in %s.", strings.Join(dropped, ", "), wine.PassedVariablesKey, prefix.BottleFile()),
		Yes:     "Let the login through",
		No:      "Cancel",
	}
	if !dropsLogin {
		q.Text = "Bottles would keep the variables in Game settings from the game. " +
			"Porthole can change this bottle's settings to let them through, and keeps a copy of them. Close Bottles first."
		q.Yes = "Let them through"
		q.No = "Play without them"
	}
	return q
}
