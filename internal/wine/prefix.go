// Package wine finds the prefixes in which a Linux player keeps Windows games, and says how to
// start a program with the runner that owns its prefix. Another version of Wine would rewrite the prefix.
//
// It reads other programs' files. One that cannot be read only hides what that file would have told.
package wine

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"porthole/internal/filekind"
	"porthole/internal/home"
	"porthole/internal/steam"
)

// Owner is the program that made a prefix, as "porthole-cli installs" names it.
type Owner string

// The owners.
const (
	Bottles Owner = "bottles"
	Lutris  Owner = "lutris"
	Faugus  Owner = "faugus"
	Steam   Owner = "steam"
	Wine    Owner = "wine"
	Umu     Owner = "umu"
)

// Title returns the owner's name for a player.
func (o Owner) Title() string {
	if o == Umu || o == "" {
		return string(o)
	}
	return strings.ToUpper(string(o[:1])) + string(o[1:])
}

// Prefix is a folder that holds a drive_c.
type Prefix struct {
	Dir   string
	Owner Owner

	// ownerDir is where the owner keeps its runners: Steam's root, or the data folder of Lutris or Faugus.
	ownerDir string
	// build is the version of Wine or Proton that the owner's list names for it, if it names one.
	build     string
	isFlatpak bool
}

// Prefixes returns those in the usual places, each once. A prefix that two programs know goes
// to the one that is likelier to have made it.
func Prefixes() []Prefix {
	if runtime.GOOS != "linux" {
		return nil
	}
	var prefixes []Prefix
	seen := map[string]bool{}
	for _, prefix := range slices.Concat(inBottles(), inLutris(), inFaugus(), inSteam(), inWine(), inUmu()) {
		drive, err := filepath.EvalSymlinks(filepath.Join(prefix.Dir, "drive_c"))
		if err == nil && filepath.IsAbs(prefix.Dir) && !seen[drive] {
			seen[drive] = true
			prefixes = append(prefixes, prefix)
		}
	}
	return prefixes
}

// PrefixOf returns the prefix that a folder lies in, and whether it lies in one.
func PrefixOf(dir string) (Prefix, bool) {
	top := topOf(dir)
	if top == "" {
		return Prefix{}, false
	}
	for _, known := range Prefixes() {
		if filekind.AreSame(filepath.Join(known.Dir, "drive_c"), filepath.Join(top, "drive_c")) {
			return known, true
		}
	}
	return byItsLooks(top), true
}

// IsInPrefix is PrefixOf without the work of finding the owner.
func IsInPrefix(dir string) bool { return topOf(dir) != "" }

// topOf returns the folder above the drive_c that dir lies in, or "". Either dir or a folder on the way to it may be a link.
func topOf(dir string) string {
	if runtime.GOOS != "linux" { // a Mac's prefixes belong to programs that are not known here
		return ""
	}
	resolved, _ := filepath.EvalSymlinks(dir)
	for _, path := range []string{dir, resolved} {
		if top, _, found := strings.Cut(path+"/", "/drive_c/"); found {
			return top
		}
	}
	return ""
}

// byItsLooks tells the owner of a prefix in an unusual place by what that owner leaves in one.
func byItsLooks(dir string) Prefix {
	prefix := Prefix{Dir: dir, Owner: Wine}
	switch {
	case exists(filepath.Join(dir, bottleFile)):
		prefix.Owner = Bottles
		prefix.isFlatpak = findProgram("bottles-cli") == ""
	case hasUmusLink(dir):
		prefix.Owner = Umu
	case filepath.Base(dir) == "pfx" && filepath.Base(filepath.Join(dir, "../..")) == "compatdata":
		prefix.Owner = Steam
		prefix.ownerDir = append(steam.Roots(), filepath.Join(dir, "../../../.."))[0]
	}
	return prefix
}

// hasUmusLink reports whether pfx leads to the prefix itself, as it does in one that umu has run in.
func hasUmusLink(dir string) bool { return filekind.AreSame(dir, filepath.Join(dir, "pfx")) }

// protonData returns the folder in which Proton keeps its notes about the prefix, or "" if no Proton has run in it.
func (p Prefix) protonData() string {
	switch {
	case hasUmusLink(p.Dir):
		return p.Dir
	case filepath.Base(p.Dir) == "pfx" && exists(filepath.Join(p.Dir, "..", "config_info")):
		return filepath.Dir(p.Dir)
	}
	return ""
}

// FoldersWith returns the folders of a prefix that hold a file, each once. patterns are paths in drive_c, with * for any user.
func (p Prefix) FoldersWith(file string, patterns []string) []string {
	var folders []string
	for _, pattern := range patterns {
		for _, dir := range matching(filepath.Join(p.Dir, "drive_c"), pattern) {
			// umu links one user's folder to another's.
			isListed := slices.ContainsFunc(folders, func(listed string) bool { return filekind.AreSame(listed, dir) })
			if exists(filepath.Join(dir, file)) && !isListed {
				folders = append(folders, dir)
			}
		}
	}
	return folders
}

// matching returns the paths under dir that match a pattern. dir is no part of the pattern, since it may hold a [ or a *.
func matching(dir, pattern string) []string {
	paths, _ := fs.Glob(os.DirFS(dir), pattern) // a folder that cannot be read has none
	for i := range paths {
		paths[i] = filepath.Join(dir, paths[i])
	}
	return paths
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// readOthersFile reads another program's file. It refuses what would make the reading wait or fill the memory.
func readOthersFile(path string) ([]byte, error) {
	const limit = 8 << 20
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !filekind.IsFile(info.Mode()) || info.Size() > limit {
		return nil, fmt.Errorf("%s is not a file of a usual size", path)
	}
	return os.ReadFile(path)
}

// An appFolders is where a program keeps its files, installed in the usual way or as a Flatpak.
type appFolders struct {
	config, data string
	isFlatpak    bool
}

func foldersOf(name, flatpakID string) []appFolders {
	flatpak := home.Expand("~/.var/app/" + flatpakID)
	return []appFolders{
		{
			config: filepath.Join(home.Folder("XDG_CONFIG_HOME", home.Expand("~/.config")), name),
			data:   filepath.Join(dataFolder(), name),
		},
		{config: filepath.Join(flatpak, "config", name), data: filepath.Join(flatpak, "data", name), isFlatpak: true},
	}
}

func dataFolder() string { return home.Folder("XDG_DATA_HOME", home.Expand("~/.local/share")) }
