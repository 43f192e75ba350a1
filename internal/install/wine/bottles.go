package wine

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"porthole/internal/disk"
	"porthole/internal/install/wine/settings"
)

const bottlesFlatpak = "com.usebottles.bottles"

// bottlesFolders has the Flatpak first unless the package is installed, since both may name the same custom folder.
func bottlesFolders() []appFolders {
	apps := foldersOf("bottles", bottlesFlatpak)
	if findProgram("bottles-cli") == "" {
		slices.Reverse(apps)
	}
	return apps
}

func inBottles(files *settings.Reader) []Prefix {
	var prefixes []Prefix
	for _, app := range bottlesFolders() {
		dirs := matching(app.data, "bottles/*")
		custom := files.YAML(filepath.Join(app.data, "data.yml")).At("custom_bottles_path").Text
		if filepath.IsAbs(custom) {
			dirs = append(dirs, slices.DeleteFunc(matching(custom, "*"), isNoBottle)...)
		}
		for _, dir := range dirs {
			// A bottle that was made in a folder of the player's choice leaves a placeholder among the others.
			elsewhere := files.YAML(filepath.Join(dir, "placeholder.yml")).At("Path").Text
			prefixes = append(prefixes, Prefix{Dir: filepath.Clean(cmp.Or(elsewhere, dir)), Owner: Bottles, app: app})
		}
	}
	return prefixes
}

// isNoBottle is for a custom folder, which may hold other programs' prefixes too.
func isNoBottle(dir string) bool {
	return !disk.Exists(Prefix{Dir: dir}.BottleFile()) && !disk.Exists(filepath.Join(dir, "placeholder.yml"))
}

// BottleFile returns the path of the settings of a prefix that Bottles owns.
func (p Prefix) BottleFile() string { return filepath.Join(p.Dir, "bottle.yml") }

func (p Prefix) bottlesRunner(files *settings.Reader) (Runner, error) {
	bottle := files.YAML(p.BottleFile())
	words := []string{findProgram("bottles-cli")}
	if p.app.isFlatpak {
		words = []string{findProgram("flatpak"), "run", "--command=bottles-cli", bottlesFlatpak}
	}
	build := bottle.At("Runner").Text
	switch {
	case words[0] == "" || p.app.isFlatpak && flatpakHasGone():
		return Runner{}, p.missing("bottles-cli", "Install Bottles again, in the way that you did before")
	case !disk.Exists(p.BottleFile()):
		return Runner{}, p.missing(p.BottleFile(), "Open the bottle in Bottles, which may mend it")
	case p.bottlesLacks(build):
		return Runner{}, p.missing("the runner "+build, "In Bottles, install it again or choose another in the bottle's settings")
	}
	name := cmp.Or(bottle.At("Name").Text, filepath.Base(p.Dir))
	return Runner{Words: append(words, "run", "-b", name, "-e"), beforeArguments: []string{"--"}}, nil
}

// bottlesLacks reports whether a build has been removed. Besides its own, Bottles runs Steam's, and the system's Wine as "sys-" something.
func (p Prefix) bottlesLacks(build string) bool {
	runners := filepath.Join(p.app.data, "runners")
	if strings.HasPrefix(build, "sys-") || !disk.Exists(runners) || disk.Exists(filepath.Join(runners, build)) {
		return false
	}
	return anySteamsProton(build) == ""
}

// flatpakHasGone reports whether Flatpak's usual places lack Bottles. Removing it leaves its bottles behind.
func flatpakHasGone() bool {
	places := []string{filepath.Join(dataFolder(), "flatpak", "app"), "/var/lib/flatpak/app"}
	hasBottles := func(place string) bool { return disk.Exists(filepath.Join(place, bottlesFlatpak)) }
	hasOtherPlaces := len(matching("/etc/flatpak/installations.d", "*")) > 0
	return slices.ContainsFunc(places, disk.Exists) && !slices.ContainsFunc(places, hasBottles) && !hasOtherPlaces
}
