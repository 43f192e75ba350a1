package games

import (
	"path/filepath"
	"slices"

	"porthole/internal/disk"
)

// PathOf returns where the game finds a path in its folder, which is given with slashes.
// A Windows build finds it in any capitals, even on a disk that tells them apart.
func (g *Game) PathOf(name string) string { return g.pathIn(g.Dir, name) }

// pathIn is PathOf for any install of the game.
func (g *Game) pathIn(dir, name string) string {
	return filepath.Join(dir, filepath.FromSlash(g.spell(dir, name)))
}

// spell returns a path with slashes in the letters by which the game finds it in dir.
func (g *Game) spell(dir, name string) string {
	if g.isWindowsBuild() {
		return disk.NewSpeller(dir).Spell(name)
	}
	return name
}

// isWindowsBuild reports whether the game is a Windows program, on Windows or under Wine.
// Platform alone does not tell, since Clash has no build for Linux, and a command may name any program.
func (g *Game) isWindowsBuild() bool {
	return g.Platform == Windows || slices.ContainsFunc(slices.Concat(g.Executables, g.Command), disk.IsWindowsProgram)
}
