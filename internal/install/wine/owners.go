package wine

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/install/wine/settings"
)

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
