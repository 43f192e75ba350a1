package wine_test

import (
	"testing"

	"porthole/internal/dev/winetest"
	"porthole/internal/install/wine"
)

const (
	faugusData = ".local/share/faugus-launcher/"
	faugusUmu  = faugusData + "umu-run"
	steamTools = ".local/share/Steam/compatibilitytools.d/"
)

func TestFaugusListedPrefixIsStartedAsFaugusWould(t *testing.T) {
	const (
		flatpak     = ".var/app/io.github.Faugus.faugus-launcher/"
		flatpakUmu  = flatpak + "data/faugus-launcher/umu-run"
		flatpakTool = ".var/app/com.valvesoftware.Steam/data/Steam/compatibilitytools.d/GE-10"
		cachy       = winetest.SystemData + "/steam/compatibilitytools.d/proton-cachyos-slr"
		native      = `{"prefix": "~/Elsewhere/clash", "runner": "Linux-Native"}`
		byUmu       = "^/" + faugusUmu
	)
	list := func(runner string) string { return `[{"prefix": "$HOME/Elsewhere/clash", "runner": "` + runner + `"}]` }
	naming := func(runner string) map[string]string {
		return map[string]string{faugusData + "games.json": list(runner)}
	}
	umu := []string{faugusUmu}

	checkRunners(t, wine.Faugus, "Elsewhere/clash", map[string]runnerCase{
		"version 2": {
			files: naming("Proton-GE Latest"), programs: umu, protons: []string{steamTools + "Proton-GE Latest"},
			want: byUmu + " Proton-GE Latest",
		},
		"version 1": {
			files: map[string]string{".config/faugus-launcher/games.json": list("GE-Proton")}, programs: umu, want: byUmu + " GE-Proton",
		},
		"both lists": {
			files: with(naming(""), ".config/faugus-launcher/games.json", list("GE-Proton")), programs: umu, want: byUmu,
		},
		"a Flatpak of version 2": {
			files: map[string]string{flatpak + "data/faugus-launcher/games.json": list("")}, programs: []string{flatpakUmu},
			want: "^/" + flatpakUmu,
		},
		"a Flatpak of version 1": {
			files: map[string]string{flatpak + "config/faugus-launcher/games.json": list("")}, programs: []string{flatpakUmu},
			want: "^/" + flatpakUmu,
		},
		"the system's build": {
			files: naming("Proton-CachyOS (System)"), programs: umu, protons: []string{cachy}, want: byUmu + " ^/" + cachy,
		},
		"its older label": {
			files: naming("Proton-CachyOS"), programs: umu, protons: []string{cachy}, want: byUmu + " ^/" + cachy,
		},
		"a build in Steam's Flatpak": {
			files: naming("GE-10"), programs: umu, protons: []string{flatpakTool}, want: byUmu + " ^/" + flatpakTool,
		},
		"a missing build": {
			files: naming("GE-9"), programs: umu, wantError: "needs the Proton GE-9, which was not found. In Faugus",
		},
		"after a native game": {
			files:    map[string]string{faugusData + "games.json": "[" + native + "," + list("GE-Proton")[1:]},
			programs: umu, want: byUmu + " GE-Proton",
		},
	})
}

func TestFaugusUnlistedPrefixIsInItsFolderOfPrefixes(t *testing.T) {
	const settings = ".config/faugus-launcher/config"
	umu := []string{faugusUmu}
	checkRunners(t, wine.Faugus, "disk/default", map[string]runnerCase{
		"version 2": {
			files:    map[string]string{settings + ".json": `{"default-prefix": "~/disk", "default-runner": "GE-Proton"}`},
			programs: umu, protons: []string{"last"}, lastProton: "last", want: "^/" + faugusUmu + " ^/last",
		},
		"version 1, whose last build has gone": {
			files:    map[string]string{settings + ".ini": "default-prefix=\"^/disk\"\ndefault-runner=\"GE-Proton\"\n"},
			programs: umu, lastProton: "gone", want: "^/" + faugusUmu + " GE-Proton",
		},
	})
}
