package games

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"

	"porthole/games/launch"
	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/home"
	"porthole/internal/pasted"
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
		isGamesDir := func(dir string) bool { return isSameDir(dir, g.Dir) }
		return run.Game == g.ID || slices.ContainsFunc(l.possibleDirsOf(run.Game, g), isGamesDir)
	})
}

// possibleDirsOf returns where the tab with an id may keep its game, for comparing with g's folder.
// A run does not record its folder, and this package cannot ask the catalog, so the tab's entry is read here.
func (l *Launcher) possibleDirsOf(id string, g *Game) []string {
	settings, err := config.Load(l.Home.ConfigFile)
	if err != nil {
		return nil
	}
	entry := settings.Game(id)
	if entry.Dir == "" {
		other := &Game{Dir: filepath.Join(l.Home.Games, id), Platform: g.Platform}
		// A kind may have a folder of its own for a tab that names none, as Clash has.
		if g.Kind != nil && cmp.Or(entry.Protocol, id) == g.Kind.Protocol {
			g.Kind.Build(other, Site{Portable: l.Home.Root != ""})
		}
		return []string{other.Dir}
	}
	// The catalog takes a typed path either literally or as it was meant, so both count.
	dirs := []string{home.Expand(entry.Dir)}
	if meant, err := pasted.Path(entry.Dir); err == nil && meant != "" {
		dirs = append(dirs, meant)
	}
	for i, dir := range dirs {
		if !filepath.IsAbs(dir) {
			dirs[i] = filepath.Join(filepath.Dir(l.Home.ConfigFile), dir)
		}
	}
	return dirs
}

func isSameDir(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
