package games

import (
	"porthole/games/update"
	"porthole/internal/install"
)

// WindowsBuild is where a game's own installer puts it on Windows, and so in a Wine prefix.
type WindowsBuild struct {
	// Folders are paths from the top of drive C, with slashes, and with * for any user.
	Folders []string
	// Program is the game itself, in one of those folders.
	Program string
	// Launchers are the names that its own launcher has had, the newest first, if players need that for updates.
	Launchers []string
}

// onDisk returns the game's copy in its folder. The methods below only forward to that.
func (g *Game) onDisk() install.Copy {
	onDisk := install.Copy{
		Game:             g.Name,
		Dir:              g.Dir,
		IsForWindows:     g.Platform == Windows,
		Executables:      g.Executables,
		Command:          g.Command,
		Wrapper:          g.Wrapper,
		Args:             g.Args,
		Env:              g.Env,
		UsesPrefixRunner: g.UsesPrefixRunner,
		Withheld:         g.Withheld,
		OfficialDirs:     g.OfficialDirs,
		LauncherApps:     g.LauncherApps,
	}
	onDisk.Record = func() install.Record {
		noted := update.Inspect(onDisk.Dir)
		return install.Record{IsComplete: noted.Complete, Program: noted.Exec}
	}
	if g.Kind != nil {
		onDisk.Windows = install.WindowsBuild(g.Kind.Windows)
	}
	return onDisk
}

// Installed reports whether the game's folder holds the game, of whatever version.
func (g *Game) Installed() bool { return g.onDisk().IsInstalled() }

// PathOf returns where the game finds a path in its folder, which is given with slashes.
func (g *Game) PathOf(name string) string { return g.onDisk().PathOf(name) }

// HasOwnLauncher reports whether players need the game's own launcher, because Porthole may not update the game.
func (g *Game) HasOwnLauncher() bool { return g.onDisk().HasOwnLauncher() }

// OpenOwnLauncher starts the game's own launcher, and leaves it running.
func (g *Game) OpenOwnLauncher() error { return g.onDisk().OpenOwnLauncher() }

// Installs returns the copies of a game that other programs have installed, the likeliest first. It leaves Writable false.
func (g *Game) Installs() []Official {
	var installs []Official
	for _, other := range g.onDisk().Others() {
		installs = append(installs, Official{Dir: other.Dir, Owner: other.Owner})
	}
	return installs
}
