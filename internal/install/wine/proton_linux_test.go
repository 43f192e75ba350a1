package wine_test

import (
	"testing"

	"porthole/internal/dev/winetest"
	"porthole/internal/install/wine"
)

const systemTools = winetest.SystemData + "/steam/compatibilitytools.d/"

func choosing(mapping string) map[string]string {
	const settings = `"InstallConfigStore" { "Software" { "Valve" { "Steam" { "CompatToolMapping" { `
	return map[string]string{".local/share/Steam/config/config.vdf": settings + mapping + " } } } } }"}
}

func declaring(name, path string) string {
	return `"compatibilitytools" { "compat_tools" { "` + name + `" { "install_path" "` + path + `" } } }`
}

func TestSteamsProtonIsFoundWhereSteamLooks(t *testing.T) {
	const root = ".local/share/Steam/"
	const notes = root + "steamapps/compatdata/7/config_info"
	chosen := choosing(`"7" { "name" "cachy" } "0" { "name" "proton_9" }`)
	usual := choosing(`"0" { "name" "proton_9" }`)
	t.Run("native", func(t *testing.T) {
		checkRunners(t, wine.Steam, root+"steamapps/compatdata/7/pfx", map[string]runnerCase{
			"the distribution's": {
				files:   with(chosen, systemTools+"slr/compatibilitytool.vdf", declaring("cachy", ".")),
				protons: []string{systemTools + "slr"},
				want:    "^/" + systemTools + "slr/proton run",
			},
			"declared from another folder": {
				files: with(chosen, systemTools+"any.vdf", declaring("cachy", "^/opt/cachy")), protons: []string{"opt/cachy"},
				want: "^/opt/cachy/proton run",
			},
			"the player's over the distribution's": {
				files: chosen, protons: []string{systemTools + "cachy", steamTools + "cachy"}, want: "^/" + steamTools + "cachy/proton run",
			},
			"last used, as the container saw it": {
				files: with(usual, notes, "9\n/run/host^/opt/cachy/files/share/fonts/\n"), protons: []string{"opt/cachy"},
				want: "^/opt/cachy/proton run",
			},
			"in a library of an older list": {
				files:   with(usual, root+"steamapps/libraryfolders.vdf", `"LibraryFolders" { "ContentStatsID" "-1" "1" "^/disk" }`),
				protons: []string{"disk/steamapps/common/Proton 9.0"}, want: "^/disk/steamapps/common/Proton 9.0/proton run",
			},
			"the last build has gone": {
				files: with(usual, notes, "9\n^/GE-9/files/share/fonts/\n"), protons: []string{root + "steamapps/common/Proton 9.0"},
				wantError: "GE-9",
			},
			"a chosen build that has gone": {files: chosen, protons: []string{root + "steamapps/common/Proton 9.0"}, wantError: "cachy"},
		})
	})
	t.Run("Flatpak", func(t *testing.T) {
		const flatpak = ".var/app/com.valvesoftware.Steam/" + root
		const flatpaksNotes = "9\n^/" + steamTools + "GE/files/share/fonts/\n"
		checkRunners(t, wine.Steam, flatpak+"steamapps/compatdata/7/pfx", map[string]runnerCase{
			"last used, as the Flatpak saw it": {
				files:   map[string]string{flatpak + "steamapps/compatdata/7/config_info": flatpaksNotes},
				protons: []string{flatpak + "compatibilitytools.d/GE"}, want: "^/" + flatpak + "compatibilitytools.d/GE/proton run",
			},
		})
	})
}

func TestSteamsExtraToolsAreFound(t *testing.T) {
	const root = ".local/share/Steam/"
	h := winetest.NewHome(t)
	dir := h.Clash(root + "steamapps/compatdata/7/pfx")
	files := with(choosing(`"7" { "name" "GE" }`), "store/ge/compatibilitytool.vdf", declaring("GE", "."))
	runnerCase{files: files, protons: []string{"store/ge"}}.prepare(h, "")
	t.Setenv("STEAM_EXTRA_COMPAT_TOOLS_PATHS", h.Path("none")+":"+h.Path("store/ge"))
	prefix, _ := wine.PrefixOf(dir)
	if runner, err := prefix.Runner(); err != nil || runner.Words[0] != h.Path("store/ge/proton") {
		t.Errorf("got %q (%v)", runner.Words, err)
	}
}

func TestUmuKeepsToTheProtonThatWasLastUsed(t *testing.T) {
	umu := []string{"bin/umu-run"}
	checkRunners(t, wine.Umu, "Games/umu/a", map[string]runnerCase{
		"it is there":           {programs: umu, protons: []string{"GE-9"}, lastProton: "GE-9", want: "^/bin/umu-run ^/GE-9"},
		"it has gone":           {programs: umu, lastProton: "GE-9", wantError: "needs the Proton GE-9, which was not found"},
		"umu's own has gone":    {programs: umu, lastProton: "UMU-Proton-9.0-4", want: "^/bin/umu-run"},
		"a GE has gone":         {programs: umu, lastProton: "GE-Proton9-20", wantError: "needs the Proton GE-Proton9-20"},
		"umu is the user's own": {programs: []string{".local/bin/umu-run"}, want: "^/.local/bin/umu-run"},
	})
	checkRunners(t, wine.Umu, "Games/umu/a/pfx", map[string]runnerCase{
		"pfx is a folder": {files: map[string]string{"Games/umu/a/config_info": ""}, programs: umu, want: "^/bin/umu-run"},
	})
}
