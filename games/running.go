package games

import (
	"path/filepath"
	"slices"

	"porthole/games/launch"
	"porthole/games/update"
	"porthole/internal/filekind"
	"porthole/internal/procs"
)

// programsInDir returns the programs in the game's folder that may be the game, as paths in it with slashes.
func (g *Game) programsInDir() []string {
	programs := append([]string{update.Inspect(g.Dir).Exec}, g.Executables...)
	if len(g.Command) > 0 {
		command := g.Command[0]
		if inside, err := filepath.Rel(g.Dir, command); err == nil {
			command = inside
		}
		programs = append(programs, filepath.ToSlash(command))
	}
	return slices.DeleteFunc(programs, func(name string) bool { return !filepath.IsLocal(name) })
}

// hasProcessOf reports whether the list of processes shows one of programsInDir.
func (g *Game) hasProcessOf(program string) bool {
	return procs.RunsProgram(filepath.Join(g.Dir, filepath.FromSlash(program)))
}

// hasRunIn reports whether this home has a game running in g's folder, from g's tab or from another.
func (l *Launcher) hasRunIn(g *Game) bool {
	return slices.ContainsFunc(l.Runs.Running(), func(run *launch.Run) bool {
		return run.Game == g.ID || filekind.AreSame(run.Dir, g.Dir)
	})
}
