// Package install answers every question about one copy of a game on a disk: whether it is there, where its files are,
// what starts it, which of its files may be running, and which other copies there are. The packages below it know
// Wine's prefixes, removable drives, and how to bring a player's own files from another copy.
package install

import (
	"path/filepath"
	"slices"

	"porthole/internal/disk"
)

// Copy is a game's folder, and what the game's kind and config.toml say of it. Its members mean what those of a games.Game do.
type Copy struct {
	// Game is the game's name, for messages.
	Game string
	Dir  string
	// IsForWindows says that the player has chosen the Windows build, or is on Windows.
	IsForWindows bool
	// Record returns what updates have noted in the folder.
	Record func() Record

	Executables, Command, Wrapper, Args []string
	Env                                 map[string]string
	UsesPrefixRunner                    bool
	Withheld                            []string

	OfficialDirs, LauncherApps []string
	Windows                    WindowsBuild
}

// Record is what updates have noted of a copy.
type Record struct {
	// IsComplete says that an update has finished there.
	IsComplete bool
	// Program is the one that the last manifest named, if it named one.
	Program string
}

// WindowsBuild is a games.WindowsBuild.
type WindowsBuild struct {
	Folders   []string
	Program   string
	Launchers []string
}

// IsInstalled reports whether the folder holds the game, of whatever version.
func (c Copy) IsInstalled() bool { return c.Record().IsComplete || c.isFoundIn(c.Dir) }

func (c Copy) isFoundIn(dir string) bool {
	return slices.ContainsFunc(c.Executables, func(name string) bool { return disk.Exists(c.pathIn(dir, name)) })
}

// PathOf returns where the game finds a path in its folder, which is given with slashes.
// A Windows build finds it in any capitals, even on a disk that tells them apart.
func (c Copy) PathOf(name string) string { return c.pathIn(c.Dir, name) }

// pathIn is PathOf for any install of the game.
func (c Copy) pathIn(dir, name string) string {
	return filepath.Join(dir, filepath.FromSlash(c.spell(dir, name)))
}

// spell returns a path with slashes in the letters by which the game finds it in dir.
func (c Copy) spell(dir, name string) string {
	if c.IgnoresCase() {
		return disk.NewSpeller(dir).Spell(name)
	}
	return name
}

// IgnoresCase reports whether the game is a Windows program, for which names have no case.
// IsForWindows alone does not tell, since Clash has no build for Linux, and a command may name any program.
func (c Copy) IgnoresCase() bool {
	return c.IsForWindows || slices.ContainsFunc(slices.Concat(c.Executables, c.Command), disk.IsWindowsProgram)
}

// Programs returns the files in the game's folder that may be its program, as paths in it with slashes.
// Each word of a command counts, since the first may be only an interpreter or Wine.
func (c Copy) Programs() []string {
	programs := slices.Clone(c.Executables)
	for _, word := range c.Command {
		inside, err := filepath.Rel(c.Dir, word)
		if err == nil {
			word = inside
		}
		programs = append(programs, filepath.ToSlash(word))
	}
	programs = slices.DeleteFunc(programs, func(name string) bool { return !filepath.IsLocal(name) })
	for i, name := range programs {
		programs[i] = c.spell(c.Dir, name)
	}
	return programs
}
