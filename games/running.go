package games

import (
	"path/filepath"
	"slices"

	"porthole/games/launch"
	"porthole/internal/disk"
)

// programsInDir returns the files in the game's folder that may be its program, as paths in it with slashes.
// Each word of a command counts, since the first may be only an interpreter or Wine.
func (g *Game) programsInDir() []string {
	programs := slices.Clone(g.Executables)
	for _, word := range g.Command {
		inside, err := filepath.Rel(g.Dir, word)
		if err == nil {
			word = inside
		}
		programs = append(programs, filepath.ToSlash(word))
	}
	programs = slices.DeleteFunc(programs, func(name string) bool { return !filepath.IsLocal(name) })
	for i, name := range programs {
		programs[i] = g.spell(g.Dir, name)
	}
	return programs
}

// hasRunIn reports whether this home has a game running in g's folder, from g's tab or from another.
func (l *Launcher) hasRunIn(g *Game) bool {
	return slices.ContainsFunc(l.Runs.Running(), func(run *launch.Run) bool {
		if run.Dir == "" { // an older Porthole started it
			return run.Game == g.ID
		}
		return disk.AreSame(run.Dir, g.Dir)
	})
}
