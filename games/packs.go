package games

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"porthole/auth"
	"porthole/games/update"
	"porthole/internal/disk"
	"porthole/internal/disk/access"
	"porthole/internal/fault"
	"porthole/internal/packs"
)

// Packs returns a game's content packs, which refuse to be changed while the game runs. It changes nothing on the disk.
func (l *Launcher) Packs(g *Game) (packs.Folder, error) {
	if g.Problem != nil {
		return packs.Folder{}, g.Problem
	}
	if g.PacksDir == "" {
		return packs.Folder{}, auth.Invalid(g.Name + " has no content packs")
	}
	if err := l.drives().Check(g.Dir); err != nil {
		return packs.Folder{}, err
	}
	game := *g // Accept may move g to another folder, and the guard must stay with this one
	return packs.Folder{
		GameDir:     game.Dir,
		PacksDir:    game.PacksDir,
		IgnoresCase: game.onDisk().IgnoresCase(),
		Guard:       func() (func(), error) { return l.guardPacks(&game) },
	}, nil
}

// guardPacks is a packs.Folder's Guard.
func (l *Launcher) guardPacks(g *Game) (release func(), err error) {
	turn, err := l.awaitTurnAtPacks()
	if err != nil {
		return nil, fmt.Errorf("could not change the packs: %w", err)
	}
	letGamesIn, err := l.lockOutGame(g)
	if err != nil {
		_ = turn.Close()
		return nil, err
	}
	return func() {
		letGamesIn()
		l.drives().Note(g.Dir)
		_ = turn.Close()
	}, nil
}

// awaitTurnAtPacks waits until nobody else in this home is changing a pack.
// The lock is kept in the home, because the game's folder may belong to another launcher.
func (l *Launcher) awaitTurnAtPacks() (*flock.Flock, error) {
	if err := os.MkdirAll(l.Home.State, 0o700); err != nil {
		return nil, access.Explain(l.Home.State, err)
	}
	turn := flock.New(filepath.Join(l.Home.State, "packs.lock"))
	return turn, access.ExplainLock(l.Home.State, turn.Lock())
}

// lockOutGame returns packs.ErrRunning if the game runs, whoever started it.
func (l *Launcher) lockOutGame(g *Game) (release func(), err error) {
	// The drive is checked again, since it may have been unplugged during a copy or a question.
	if err := l.drives().Check(g.Dir); err != nil {
		return nil, err
	}
	if g.Files == nil && len(g.Offers(Options{})) > 0 {
		return nil, fault.Advice.Errorf("%s is installed in several places. Play it once, to choose which", g.Name)
	}
	// Making the usual folder of a game that its own launcher has not installed could begin a broken Wine prefix.
	if !disk.Exists(g.Dir) && g.HasOwnLauncher() && !g.DirChosen && l.Home.Root == "" {
		return nil, fault.Advice.Errorf("install %s with its own launcher first", g.Name)
	}
	release, err = l.jobFor(g).LockOutGames()
	if errors.Is(err, update.ErrRunning) {
		return nil, packs.ErrRunning
	}
	return release, err
}
