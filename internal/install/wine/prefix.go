// Package wine finds the prefixes in which a Linux player keeps Windows games, and says how to
// start a program with the runner that owns its prefix. Another version of Wine would rewrite the prefix.
//
// It reads other programs' files. One that cannot be read hides the prefixes that it lists, and no others.
// If it may say which runner a prefix has, that prefix is not started.
//
// Each owner has its part here, such as lutris.go, that knows where the owner lists its prefixes and how it chooses a runner.
// These rules settle the prefixes that no list accounts for:
//
//   - A prefix in an unusual place belongs to Bottles, umu, Steam or Lutris if it holds the files that they leave there,
//     and otherwise to Wine.
//   - A prefix of Lutris's that has no entry is not started, since only the entry tells its version.
//   - A prefix that Proton has run in is started with plain Wine only if Lutris is set to do so. If its launcher is
//     not known, it is started with umu-run.
//   - Many games may share ~/.wine, so it is started with a build of Lutris's only if the entry is this game's.
//   - A prefix of Faugus's that has no entry gets the Proton that was last used there, or else Faugus's default.
package wine

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/install/wine/settings"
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
	// Proton may be set to the player's own PROTONPATH. umu is then given that, and its owner's build need not be there.
	Proton string

	// app is the owner's folders. For Steam, its data is the root.
	app appFolders
	// entry is what the list of Lutris or Faugus has for the prefix, and entryFile is where. program is the one that the entry starts.
	entry              settings.Item
	entryFile, program string
	// isGamesOwnEntry says that the entry is for the game that was asked about, and not for another in the same prefix.
	isGamesOwnEntry bool
	// doubt is set for a prefix that no list has, if a file that may have named its Wine could not be read.
	doubt error
}

func (p Prefix) drive() string { return filepath.Join(p.Dir, "drive_c") }

// Prefixes returns those in the usual places, each once. A prefix that two programs know goes
// to the one that is likelier to have made it.
func Prefixes() []Prefix {
	var prefixes []Prefix
	seen := map[string]bool{}
	for _, prefix := range claims(new(settings.Reader)) {
		drive, err := filepath.EvalSymlinks(prefix.drive())
		if err == nil && !seen[drive] {
			seen[drive] = true
			prefixes = append(prefixes, prefix)
		}
	}
	return prefixes
}

// PrefixOf returns the prefix that a game's folder lies in, and whether it lies in one.
func PrefixOf(dir string) (Prefix, bool) {
	if !IsInPrefix(dir) {
		return Prefix{}, false
	}
	var files settings.Reader
	all := claims(&files)
	return prefixAmong(all, files.Refused, dir), true
}

// prefixAmong takes the claims, and the files that were refused in the search for them.
func prefixAmong(all []Prefix, refused []error, dir string) Prefix {
	top := topOf(dir)
	isAnother := func(p Prefix) bool { return !disk.AreSame(p.drive(), filepath.Join(top, "drive_c")) }
	known := slices.DeleteFunc(slices.Clone(all), isAnother)
	if len(known) == 0 {
		prefix := byItsLooks(top)
		if prefix.Owner == Lutris || prefix.Owner == Wine && prefix.protonData() == "" {
			prefix.doubt = refusedLutrisEntry(refused)
		}
		return prefix
	}
	// Several games may share a prefix, each with a build of its own. The folder's name is all that is
	// compared, because an entry may start the game's launcher, which is in a folder of that name elsewhere.
	for _, prefix := range known {
		if prefix.Owner == known[0].Owner && strings.EqualFold(filepath.Base(filepath.Dir(prefix.program)), filepath.Base(dir)) {
			prefix.isGamesOwnEntry = true
			return prefix
		}
	}
	return known[0]
}

// Unreadable returns an error for each file that cannot be read, of those that list prefixes or say how to start a game in one of dirs.
func Unreadable(dirs []string) []error {
	var files settings.Reader
	all := claims(&files)
	for _, dir := range dirs {
		if IsInPrefix(dir) {
			_, _ = prefixAmong(all, nil, dir).ownersRunner(&files) // a runner that is missing is reported when the game is started
		}
	}
	return files.Refused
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
		top, _, found := strings.Cut(path+"/", "/drive_c/")
		if found {
			return top
		}
	}
	return ""
}

// FoldersWith returns the folders of a prefix that hold a file, each once. patterns are paths in drive_c, with * for any user.
// Names match in any capitals, as they do for Wine.
func (p Prefix) FoldersWith(file string, patterns []string) []string {
	var folders []string
	for _, pattern := range patterns {
		for _, dir := range matchingAnyCase(p.drive(), pattern) {
			// umu links one user's folder to another's.
			isListed := slices.ContainsFunc(folders, func(listed string) bool { return disk.AreSame(listed, dir) })
			if disk.Exists(disk.PathInAnyCase(dir, file)) && !isListed {
				folders = append(folders, dir)
			}
		}
	}
	return folders
}

// matchingAnyCase returns the paths under dir that a pattern may stand for. One part of the pattern may be a *.
func matchingAnyCase(dir, pattern string) []string {
	before, after, hasStar := strings.Cut(pattern, "/*/")
	if !hasStar {
		return []string{disk.PathInAnyCase(dir, pattern)}
	}
	var paths []string
	for _, user := range matching(disk.PathInAnyCase(dir, before), "*") {
		paths = append(paths, disk.PathInAnyCase(user, after))
	}
	return paths
}

// claims returns every prefix that an owner has, or has an entry for, with the likeliest maker of a prefix first.
func claims(files *settings.Reader) []Prefix {
	if runtime.GOOS != "linux" {
		return nil
	}
	all := slices.Concat(inBottles(files), inLutris(files), inFaugus(files), inSteam(files), inWine(), inUmu(), inFaugusFolder(files))
	return slices.DeleteFunc(all, func(p Prefix) bool { return !filepath.IsAbs(p.Dir) || !disk.Exists(p.drive()) })
}

func inWine() []Prefix {
	prefixes := []Prefix{{Dir: defaultPrefix(), Owner: Wine}}
	for _, dir := range matching(dataFolder(), "wineprefixes/*") {
		prefixes = append(prefixes, Prefix{Dir: dir, Owner: Wine})
	}
	named := os.Getenv("WINEPREFIX")
	if named != "" {
		prefixes = append(prefixes, byItsLooks(filepath.Clean(named)))
	}
	return prefixes
}

func defaultPrefix() string { return home.Expand("~/.wine") }

// byItsLooks tells the owner of a prefix in an unusual place by what that owner leaves in one.
func byItsLooks(dir string) Prefix {
	prefix := Prefix{Dir: dir, Owner: Wine}
	switch {
	case disk.Exists(prefix.BottleFile()):
		prefix.Owner = Bottles
		prefix.app = bottlesFolders()[0]
	case hasUmusLink(dir):
		prefix.Owner = Umu
	case filepath.Base(dir) == "pfx" && filepath.Base(filepath.Join(dir, "../..")) == "compatdata":
		prefix.Owner = Steam
		prefix.app.data = steamRootFor(dir)
	case disk.Exists(filepath.Join(dir, lutrisMark)):
		prefix.Owner = Lutris
	}
	return prefix
}
