package games

import (
	"os"
	"path/filepath"
	"slices"

	"porthole/games/update"
	"porthole/internal/config"
)

// Official is a copy of a game that its own launcher installed.
type Official struct {
	Dir string
	// Writable says that Porthole could keep it up to date where it is.
	Writable bool
}

// FindOfficial returns an official install that would spare a first download, or nil.
func (g *Game) FindOfficial() *Official {
	if g.Files == nil || !g.BuiltIn || g.DirChosen || g.Installed() {
		return nil
	}
	for _, dir := range g.OfficialDirs {
		if filepath.IsAbs(dir) && g.foundIn(dir) {
			return &Official{Dir: dir, Writable: update.Writable(dir)}
		}
	}
	return nil
}

// Installed reports whether the game's folder holds the game, of whatever version.
func (g *Game) Installed() bool { return update.Inspect(g.Dir).Complete || g.foundIn(g.Dir) }

func (g *Game) foundIn(dir string) bool {
	return slices.ContainsFunc(g.Executables, func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, filepath.FromSlash(name)))
		return err == nil
	})
}

// Question returns the offer to put to the player.
func (o *Official) Question(g *Game) Question {
	q := Question{Title: g.Name + " is already here", No: "Cancel"}
	found := "The game's own launcher has it in " + o.Dir
	if o.Writable {
		q.Text = found + ". Porthole can use that copy and keep it up to date, which saves a long download."
		q.Yes = "Use that copy"
	} else {
		q.Text = found + ", where Porthole may not write. Porthole can copy the files that are current, and download only the rest."
		q.Yes = "Copy the files"
	}
	return q
}

// Accept takes up the offer: it moves g to the official folder, or sets options to copy from it.
func (l *Launcher) Accept(o *Official, g *Game, options *Options) error {
	if !o.Writable {
		options.Seed = o.Dir
		return nil
	}
	if err := config.EditGame(l.Home.ConfigFile, g.ID, func(entry *config.Game) { entry.Dir = o.Dir }); err != nil {
		return err
	}
	g.Dir = o.Dir
	g.DirChosen = true
	return nil
}
