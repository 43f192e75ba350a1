package wine

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"

	"go.yaml.in/yaml/v3"

	"porthole/internal/home"
	"porthole/internal/pasted"
	"porthole/internal/steam"
)

// This file lists where each owner's prefixes may be. Prefixes drops those that are not there.

func inBottles() []Prefix {
	var prefixes []Prefix
	for _, folders := range foldersOf("bottles", bottlesFlatpak) {
		for _, dir := range matching(folders.data, "bottles/*") {
			prefixes = append(prefixes, Prefix{Dir: dir, Owner: Bottles, isFlatpak: folders.isFlatpak})
		}
	}
	return prefixes
}

func inLutris() []Prefix {
	var prefixes []Prefix
	for _, folders := range foldersOf("lutris", "net.lutris.Lutris") {
		for _, path := range slices.Concat(matching(folders.config, "games/*.yml"), matching(folders.data, "games/*.yml")) {
			var entry struct {
				Game struct{ Prefix string }
				Wine struct{ Prefix, Version string }
			}
			text, _ := readOthersFile(path)
			_ = yaml.Unmarshal(text, &entry) // a member of another type leaves the rest as they are
			dir := pasted.WithHome(cmp.Or(entry.Game.Prefix, entry.Wine.Prefix))
			prefixes = append(prefixes, Prefix{Dir: filepath.Clean(dir), Owner: Lutris, ownerDir: folders.data, build: entry.Wine.Version})
		}
	}
	return prefixes
}

func inFaugus() []Prefix {
	var prefixes []Prefix
	installs := foldersOf("faugus-launcher", "io.github.Faugus.faugus-launcher")
	for _, folders := range installs {
		var entries []struct{ Prefix, Runner string }
		text, _ := readOthersFile(filepath.Join(folders.config, "games.json"))
		_ = json.Unmarshal(text, &entries) // as for Lutris
		for _, entry := range entries {
			dir := filepath.Clean(pasted.WithHome(entry.Prefix))
			prefixes = append(prefixes, Prefix{Dir: dir, Owner: Faugus, ownerDir: folders.data, build: entry.Runner})
		}
	}
	usual := installs[max(slices.IndexFunc(installs, func(folders appFolders) bool { return exists(folders.data) }), 0)]
	for _, dir := range matching(home.Expand("~/Faugus"), "*") {
		prefixes = append(prefixes, Prefix{Dir: dir, Owner: Faugus, ownerDir: usual.data})
	}
	return prefixes
}

func inSteam() []Prefix {
	var prefixes []Prefix
	for _, root := range steam.Roots() {
		for _, library := range steamLibraries(root) {
			for _, dir := range matching(library, "steamapps/compatdata/*/pfx") {
				prefixes = append(prefixes, Prefix{Dir: dir, Owner: Steam, ownerDir: root})
			}
		}
	}
	return prefixes
}

func inWine() []Prefix {
	prefixes := []Prefix{{Dir: home.Expand("~/.wine"), Owner: Wine}}
	for _, dir := range matching(dataFolder(), "wineprefixes/*") {
		prefixes = append(prefixes, Prefix{Dir: dir, Owner: Wine})
	}
	if dir := os.Getenv("WINEPREFIX"); dir != "" {
		prefixes = append(prefixes, byItsLooks(filepath.Clean(dir)))
	}
	return prefixes
}

func inUmu() []Prefix {
	var prefixes []Prefix
	for _, dir := range matching(home.Expand("~/Games/umu"), "*") {
		prefixes = append(prefixes, Prefix{Dir: dir, Owner: Umu})
	}
	return prefixes
}
