package games

import (
	"path/filepath"
	"slices"

	"porthole/internal/disk"
	"porthole/internal/install/wine"
)

// officialOwner is the Owner of an install that lies in no Wine prefix.
const officialOwner = "official"

// WindowsBuild is where a game's own installer puts it on Windows, and so in a Wine prefix.
type WindowsBuild struct {
	// Folders are paths from the top of drive C, with slashes, and with * for any user.
	Folders []string
	// Program is the game itself, in one of those folders.
	Program string
	// Launchers are the names that its own launcher has had, the newest first, if players need that for updates.
	Launchers []string
}

// Installs returns the copies of a game that other programs have installed, the likeliest first. It leaves Writable false.
func (g *Game) Installs() []Official {
	var installs []Official
	for _, dir := range g.OfficialDirs {
		if filepath.IsAbs(dir) && g.foundIn(dir) {
			installs = append(installs, Official{Dir: dir, Owner: officialOwner})
		}
	}
	if g.Kind == nil || g.Kind.Windows.Program == "" {
		return installs
	}
	add := func(dir string, owner wine.Owner) {
		isListed := slices.ContainsFunc(installs, func(listed Official) bool { return disk.AreSame(listed.Dir, dir) })
		if !isListed {
			installs = append(installs, Official{Dir: dir, Owner: string(owner)})
		}
	}
	build := g.Kind.Windows
	for _, prefix := range wine.Prefixes() {
		for _, dir := range prefix.FoldersWith(build.Program, build.Folders) {
			add(dir, prefix.Owner)
		}
	}
	prefix, isInOne := wine.PrefixOf(g.Dir)
	if isInOne && disk.IsFileIn(g.Dir, build.Program) {
		add(g.Dir, prefix.Owner)
	}
	return installs
}
