package install

import (
	"path/filepath"
	"slices"

	"porthole/internal/disk"
	"porthole/internal/install/wine"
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
