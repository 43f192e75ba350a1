package autoupdate

import (
	"context"
	"errors"
	"slices"

	"porthole/auth"
	"porthole/games"
	"porthole/games/update"
	"porthole/internal/disk"
)

var (
	errNotInstalled = errors.New("the game has not been installed")
	errNobodyToAsk  = errors.New("an update in the background asks nothing")
)

// patch updates a game that is installed, and waits. The launcher logs how it ended.
func patch(ctx context.Context, launcher *games.Launcher, g *games.Game, report func(update.Progress)) error {
	// The folder may be on a disk that has stopped answering, which must not keep the window from closing.
	isInstalled := make(chan bool, 1)
	go func() { isInstalled <- wasInstalledHere(g) }()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case is := <-isInstalled:
		if !is {
			return errNotInstalled
		}
	}
	play := launcher.Update(g, games.Options{}, absentPlayer{report: report})
	context.AfterFunc(ctx, play.Cancel)
	return play.Wait()
}

// wasInstalledHere reports whether an update has finished in the game's folder, and the game is still there.
// The record alone is no proof: it lies in a hidden folder, which stays when a player deletes the game by hand.
func wasInstalledHere(g *games.Game) bool {
	install := update.Inspect(g.Dir)
	isThere := func(program string) bool { return disk.IsFileIn(g.Dir, program) }
	hasProgram := isThere(install.Exec) || slices.ContainsFunc(g.Executables, isThere)
	return install.Complete && !install.Interrupted && (hasProgram || update.IsWhole(g.Dir))
}

// An absentPlayer is the games.Player of an update that nobody is watching.
type absentPlayer struct{ report func(update.Progress) }

func (p absentPlayer) Changed(state games.State) {
	if state.Stage == games.Updating {
		p.report(state.Progress)
	}
}

func (absentPlayer) Warn(error) {}

func (absentPlayer) Confirm(context.Context, games.Question) (bool, error) {
	return false, errNobodyToAsk
}

func (absentPlayer) Password(context.Context, string) (string, error) { return "", errNobodyToAsk }

func (absentPlayer) Passphrase(context.Context, bool) (string, error) { return "", errNobodyToAsk }

func (absentPlayer) Code(context.Context, auth.CodeRequest) (string, error) {
	return "", errNobodyToAsk
}

func (absentPlayer) Notice(context.Context, *auth.Refusal) error { return errNobodyToAsk }
