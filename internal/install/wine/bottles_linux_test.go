package wine_test

import (
	"slices"
	"testing"

	"porthole/internal/dev/winetest"
	"porthole/internal/install/wine"
)

func TestABottleIsFoundWhereBottlesLooks(t *testing.T) {
	const (
		data      = ".local/share/bottles/"
		flatpak   = ".var/app/com.usebottles.bottles/data/bottles/"
		custom    = "custom_bottles_path: ^/disk\n"
		byPackage = "^/bin/bottles-cli run -b Toons -e"
		byFlatpak = "^/bin/flatpak run --command=bottles-cli com.usebottles.bottles run -b Toons -e"
	)
	bottle := map[string]string{"disk/A/bottle.yml": "Name: Toons\n", ".local/share/flatpak/app/com.usebottles.bottles/current": ""}
	inOther := with(bottle, flatpak+"data.yml", "custom_bottles_path: ^/other\n")
	both := []string{"bin/bottles-cli", "bin/flatpak"}
	checkRunners(t, wine.Bottles, "disk/A", map[string]runnerCase{
		"a custom folder":           {files: with(bottle, data+"data.yml", custom), programs: both, want: byPackage},
		"a Flatpak's custom folder": {files: with(bottle, flatpak+"data.yml", custom), programs: both, want: byFlatpak},
		"a placeholder": {
			files: with(bottle, data+"bottles/A/placeholder.yml", "Path: ^/disk/A\n"), programs: both, want: byPackage,
		},
		"a placeholder in a custom folder": {
			files:    with(inOther, "other/A/placeholder.yml", "Path: ^/disk/A\n"),
			programs: both, want: byFlatpak,
		},
		"a folder that the removed package had too": {
			files: with(with(bottle, flatpak+"data.yml", custom), data+"data.yml", custom), programs: []string{"bin/flatpak"},
			want: byFlatpak,
		},
	})
}

func TestACustomFolderMayHoldOtherProgramsPrefixes(t *testing.T) {
	checkRunners(t, wine.Umu, "Games/umu/a", map[string]runnerCase{
		"Bottles'": {
			files:    map[string]string{".local/share/bottles/data.yml": "custom_bottles_path: ^/Games/umu\n"},
			programs: []string{"bin/umu-run"}, want: "^/bin/umu-run",
		},
	})
	checkRunners(t, wine.Wine, ".local/share/wineprefixes/a", map[string]runnerCase{
		"Faugus's": {
			files: map[string]string{".config/faugus-launcher/config.json": `{"default-prefix": "~/.local/share/wineprefixes"}`},
			want:  "^/bin/wine",
		},
	})
}

func TestABottleDropsVariablesOnlyIfItSaysSo(t *testing.T) {
	const limits, list = "Limit_System_Environment: true\n", "Inherited_Environment_Variables: [A, DISPLAY]\n"
	dropped := func(settings string) []string {
		h := winetest.NewHome(t)
		h.Write("bottle/bottle.yml", settings)
		names, err := wine.Prefix{Dir: h.Path("bottle"), Owner: wine.Bottles}.Dropped([]string{"A", "B"})
		if err != nil {
			t.Fatal(err)
		}
		return names
	}
	for settings, want := range map[string][]string{
		"Name: Old\n": nil,
		list:          nil,
		"Limit_System_Environment: false\n" + list: nil,
		limits + list: {"B"},
	} {
		if got := dropped(settings); !slices.Equal(got, want) {
			t.Errorf("%q drops %q", settings, got)
		}
	}
	for _, settings := range []string{limits, limits + "Inherited_Environment_Variables: []\n"} {
		if got := dropped(settings); !slices.Contains(got, "A") || !slices.Contains(got, "DISPLAY") {
			t.Errorf("%q drops %q", settings, got)
		}
	}
}

func TestABottlesMissingRunnerIsNamed(t *testing.T) {
	const bottle, runners = ".local/share/bottles/bottles/A", ".local/share/bottles/runners/"
	using := func(runner string) map[string]string {
		return map[string]string{bottle + "/bottle.yml": "Runner: " + runner, runners + "soda-9/bin/wine": ""}
	}
	const byBottles = "^/bin/bottles-cli run -b A -e"
	cli := []string{"bin/bottles-cli"}
	checkRunners(t, wine.Bottles, bottle, map[string]runnerCase{
		"its own":      {files: using("soda-9"), programs: cli, want: byBottles},
		"the system's": {files: using("sys-wine-10.0"), programs: cli, want: byBottles},
		"Steam's":      {files: using("GE-10"), programs: cli, protons: []string{steamTools + "GE-10"}, want: byBottles},
		"removed":      {files: using("soda-7"), programs: cli, wantError: "needs the runner soda-7, which was not found. In Bottles"},
	})
}
