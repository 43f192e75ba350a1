package install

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

// OfficialOwner is the Owner of an install that lies in no Wine prefix.
const OfficialOwner = "official"

// Other is a copy of the game that another program has installed.
type Other struct {
	Dir string
	// Owner is OfficialOwner, or else the wine.Owner of the prefix that it lies in.
	Owner string
}

// Others returns the copies of the game that other programs have installed, the likeliest first.
func (c Copy) Others() []Other {
	var installs []Other
	for _, dir := range c.OfficialDirs {
		if filepath.IsAbs(dir) && c.isFoundIn(dir) {
			installs = append(installs, Other{Dir: dir, Owner: OfficialOwner})
		}
	}
	if c.Windows.Program == "" {
		return installs
	}
	add := func(dir string, owner wine.Owner) {
		isListed := slices.ContainsFunc(installs, func(listed Other) bool { return disk.AreSame(listed.Dir, dir) })
		if !isListed {
			installs = append(installs, Other{Dir: dir, Owner: string(owner)})
		}
	}
	build := c.Windows
	for _, prefix := range wine.Prefixes() {
		for _, dir := range prefix.FoldersWith(build.Program, build.Folders) {
			add(dir, prefix.Owner)
		}
	}
	prefix, isInOne := wine.PrefixOf(c.Dir)
	if isInOne && disk.IsFileIn(c.Dir, build.Program) {
		add(c.Dir, prefix.Owner)
	}
	return installs
}

// HasOwnLauncher reports whether players need the game's own launcher, because Porthole may not update the game.
func (c Copy) HasOwnLauncher() bool { return len(c.Windows.Launchers) > 0 }

// OpenOwnLauncher starts the game's own launcher, in the same way as the game but with no login, and leaves it running.
func (c Copy) OpenOwnLauncher() error {
	program := c.findOwnLauncher()
	if program == "" {
		return fault.Advice.Errorf("Porthole cannot find %s's own launcher. Install it from the game's website", c.Game)
	}
	dir := filepath.Dir(program)
	if filepath.Ext(program) == ".app" {
		return procs.StartAlone([]string{"open", program}, dir, nil)
	}
	// Where the game's own command names Wine, its wrapper has none for the launcher.
	runner, err := c.runnerOrWine(dir, program, runtime.GOOS != "windows")
	if err != nil {
		return err
	}
	start := c.startOf(runner, program, nil)
	return procs.StartAlone(start.Words, dir, slices.Concat(start.Inherited, start.Variables))
}

// findOwnLauncher returns "" if there is none.
func (c Copy) findOwnLauncher() string {
	if !c.HasOwnLauncher() {
		return ""
	}
	for _, pattern := range c.LauncherApps {
		apps, _ := fs.Glob(os.DirFS(filepath.Dir(pattern)), filepath.Base(pattern))
		if len(apps) > 0 {
			return filepath.Join(filepath.Dir(pattern), apps[0])
		}
	}
	for _, name := range c.Windows.Launchers {
		for _, dir := range c.launcherFolders(name) {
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
func (c Copy) launcherFolders(name string) []string {
	folders := append([]string{c.Dir}, c.OfficialDirs...)
	var prefixes []wine.Prefix
	if prefix, isInOne := wine.PrefixOf(c.Dir); isInOne && c.IsInstalled() {
		prefixes = []wine.Prefix{prefix}
	} else if !c.IsInstalled() {
		prefixes = wine.Prefixes()
	}
	for _, prefix := range prefixes {
		folders = append(folders, prefix.FoldersWith(name, c.Windows.Folders)...)
	}
	return folders
}
