package games

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/install/wine"
	"porthole/internal/procs"
)

// HasOwnLauncher reports whether players need the game's own launcher, because Porthole may not update the game.
func (g *Game) HasOwnLauncher() bool { return g.Kind != nil && len(g.Kind.Windows.Launchers) > 0 }

// OpenOwnLauncher starts the game's own launcher, in the same way as the game but with no login, and leaves it running.
func (g *Game) OpenOwnLauncher() error {
	program := g.findOwnLauncher()
	if program == "" {
		return fault.Advice.Errorf("Porthole cannot find %s's own launcher. Install it from the game's website", g.Name)
	}
	dir := filepath.Dir(program)
	if filepath.Ext(program) == ".app" {
		return procs.StartAlone([]string{"open", program}, dir, nil)
	}
	// Where the game's own command names Wine, its wrapper has none for the launcher.
	runner, err := g.runnerOrWine(dir, program, runtime.GOOS != "windows")
	if err != nil {
		return err
	}
	variables := slices.Concat(slices.DeleteFunc(os.Environ(), g.withholds), assignments(runner.Env, g.Env))
	return procs.StartAlone(runner.Command(program, nil), dir, variables)
}

// findOwnLauncher returns "" if there is none.
func (g *Game) findOwnLauncher() string {
	if !g.HasOwnLauncher() {
		return ""
	}
	for _, pattern := range g.LauncherApps {
		apps, _ := fs.Glob(os.DirFS(filepath.Dir(pattern)), filepath.Base(pattern))
		if len(apps) > 0 {
			return filepath.Join(filepath.Dir(pattern), apps[0])
		}
	}
	for _, name := range g.Kind.Windows.Launchers {
		for _, dir := range g.launcherFolders(name) {
			program := disk.PathInAnyCase(dir, name)
			if disk.IsFileIn(dir, program) {
				return program
			}
		}
	}
	return ""
}

// launcherFolders returns where a launcher of that name may be. A game that is in a prefix must be
// updated by the launcher in the same one. Any prefix will do only until the game has been installed.
func (g *Game) launcherFolders(name string) []string {
	folders := append([]string{g.Dir}, g.OfficialDirs...)
	var prefixes []wine.Prefix
	if prefix, isInOne := wine.PrefixOf(g.Dir); isInOne && g.Installed() {
		prefixes = []wine.Prefix{prefix}
	} else if !g.Installed() {
		prefixes = wine.Prefixes()
	}
	for _, prefix := range prefixes {
		folders = append(folders, prefix.FoldersWith(name, g.Kind.Windows.Folders)...)
	}
	return folders
}
