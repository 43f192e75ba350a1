package wine_test

import (
	"strings"
	"testing"

	"porthole/internal/dev/winetest"
	"porthole/internal/install/wine"
)

func TestLutrisPrefixIsStartedAsLutrisWould(t *testing.T) {
	const (
		data     = ".local/share/lutris/"
		flatpak  = ".var/app/net.lutris.Lutris/data/lutris/"
		entry    = "game:\n  prefix: ~/Games/clash\n"
		ownUmu   = data + "runtime/umu/umu-run"
		build    = data + "runners/wine/ge-8/bin/wine"
		usesGE8  = "wine:\n  version: ge-8\n"
		isOlder  = "[lutris]\nmigration_version = 15\n"
		settings = data + "lutris.conf"
	)
	plain := map[string]string{data + "games/clash-1.yml": entry}
	naming := func(version string) map[string]string {
		return map[string]string{data + "games/clash-1.yml": entry + "wine:\n  version: " + version + "\n"}
	}
	const namesProton = "system:\n  env:\n    PROTONPATH: ^/mine\n"
	both := []string{ownUmu, build}
	const byUmu, byBuild = "^/" + ownUmu + " GE-Proton", "^/" + build

	checkRunners(t, wine.Lutris, "Games/clash", map[string]runnerCase{
		"a default install": {files: plain, programs: both, want: byUmu},
		"a default Flatpak": {
			files:    map[string]string{flatpak + "games/clash-1.yml": entry},
			programs: []string{flatpak + "runtime/umu/umu-run", "bin/umu-run"},
			want:     "^/" + flatpak + "runtime/umu/umu-run GE-Proton",
		},
		"no umu":           {files: plain, wantError: "needs umu-run, which was not found. Start the game once from Lutris"},
		"the system's umu": {files: plain, programs: []string{ownUmu, "bin/umu-run"}, want: "^/bin/umu-run GE-Proton"},
		"a packaged umu":   {files: plain, programs: []string{ownUmu, "usr/share/umu/umu-run"}, want: "^/usr/share/umu/umu-run GE-Proton"},
		"an older umu": {
			files: naming("GE-Proton (Latest)"), programs: []string{data + "runtime/umu/umu_run.py"},
			want: "^/" + data + "runtime/umu/umu_run.py GE-Proton",
		},
		"a chosen umu": {
			files: with(plain, settings, "[lutris]\numu_path = ^/mine\n"), programs: []string{"bin/umu-run", "mine/umu-run"},
			want: "^/mine/umu-run GE-Proton",
		},
		"a moved runtime": {
			files:    with(plain, settings, "[lutris]\nruntime_dir = ^/disk\n[services]\nruntime_dir = no\n"),
			programs: []string{"disk/umu/umu-run"}, want: "^/disk/umu/umu-run GE-Proton",
		},
		"moved runners": {
			files: with(naming("ge-8"), settings, "[lutris]\nrunner_dir = ^/disk\n"), programs: []string{"disk/wine/ge-8/bin/wine"},
			want: "^/disk/wine/ge-8/bin/wine",
		},
		"the runner's version": {files: with(plain, data+"runners/wine.yml", usesGE8), programs: both, want: byBuild},
		"the runner's version in the older folder": {
			files:    map[string]string{".config/lutris/games/clash-1.yml": entry, ".config/lutris/runners/wine.yml": usesGE8},
			programs: both, want: byBuild,
		},
		"the game's version over the runner's": {files: with(naming("system"), data+"runners/wine.yml", usesGE8), want: "^/bin/wine"},
		"ge-proton is no choice": {
			files: with(naming("ge-proton"), data+"runners/wine.yml", usesGE8), programs: both, want: byBuild,
		},
		"ge-proton where Proton has run": {
			files: with(naming("ge-proton"), data+"runners/wine.yml", usesGE8), programs: both, lastProton: "gone", want: byUmu,
		},
		"a Proton in the variables of all games": {
			files: with(naming("GE-10"), data+"system.yml", namesProton), programs: both, protons: []string{data + "runners/wine/GE-10"},
			want: "^/" + ownUmu + " ^/mine",
		},
		"the default over those variables": {files: with(plain, data+"system.yml", namesProton), programs: both, want: byUmu},
		"settings that cannot be read": {
			files: with(plain, data+"runners/wine.yml", "wine: ["), programs: both, wantError: "runners/wine.yml",
		},
		"a Wine chosen after Proton": {files: naming("ge-8"), programs: both, lastProton: "gone", want: byBuild},
		"a missing build": {
			files: naming("ge-7"), programs: both, wantError: "needs the Wine version ge-7, which was not found. In Lutris",
		},
		"a missing system build": {files: naming("System wine-0"), wantError: "needs the Wine version System wine-0"},
		"the Flatpak's own Wine": {
			files:     map[string]string{flatpak + "games/clash-1.yml": entry + "wine:\n  version: system\n"},
			wantError: "inside Lutris's Flatpak",
		},
		"a custom Wine": {
			files:    with(naming("custom"), data+"runners/wine.yml", "wine:\n  custom_wine_path: ~/mine/wine\n"),
			programs: []string{"mine/wine"}, want: "^/mine/wine",
		},
		"a custom Proton": {
			files: naming("custom\n  custom_wine_path: ^/mine/files/bin/wine"), programs: []string{ownUmu, "mine/files/bin/wine"},
			protons: []string{"mine"}, want: "^/" + ownUmu + " ^/mine",
		},
		"a Proton of its own": {
			files: naming("GE-10"), programs: both, protons: []string{data + "runners/wine/GE-10"},
			want: "^/" + ownUmu + " ^/" + data + "runners/wine/GE-10",
		},
		"a Proton in its older folder": {
			files: naming("GE-9"), programs: both, protons: []string{data + "runners/proton/GE-9"},
			want: "^/" + ownUmu + " ^/" + data + "runners/proton/GE-9",
		},
		"a Proton of Steam's": {
			files: naming("Proton 9.0"), programs: both, protons: []string{".local/share/Steam/steamapps/common/Proton 9.0"},
			want: "^/" + ownUmu + " ^/.local/share/Steam/steamapps/common/Proton 9.0",
		},
		"an older Lutris with one build":  {files: with(plain, settings, isOlder), programs: both, want: byBuild},
		"an older Lutris with no build":   {files: with(plain, settings, isOlder), want: "^/bin/wine"},
		"an older Lutris that ran Proton": {files: with(plain, settings, isOlder), programs: both, lastProton: "gone", want: byUmu},
		"an older Lutris with two builds": {
			files: with(plain, settings, isOlder), programs: []string{build, data + "runners/wine/ge-7/bin/wine"},
			wantError: "cannot tell which",
		},
		"an entry with only a program": {
			files:    map[string]string{data + "games/clash-1.yml": "game:\n  exe: ~/Games/clash/drive_c/a/b.exe\n" + usesGE8},
			programs: both, want: byBuild,
		},
		"a prefix that another game shares": {
			files: map[string]string{
				data + "games/another-1.yml": entry + "  exe: drive_c/Another/a.exe\nwine:\n  version: system\n",
				data + "games/clash-1.yml":   entry + "  exe: drive_c/Program Files/Corporate Clash/new_launcher.exe\n" + usesGE8,
			},
			programs: both, want: byBuild,
		},
	})
}

func TestTheDefaultPrefixGetsLutrissBuildOnlyFromTheGamesOwnEntry(t *testing.T) {
	const build = ".local/share/lutris/runners/wine/ge-8/bin/wine"
	starting := func(program string) map[string]string {
		return map[string]string{".local/share/lutris/games/a.yml": "wine: {version: ge-8}\ngame:\n  exe: ~/.wine/drive_c/" + program}
	}
	checkRunners(t, wine.Lutris, ".wine", map[string]runnerCase{
		"its own":        {files: starting("Corporate Clash/new_launcher.exe"), programs: []string{build}, want: "^/" + build},
		"another game's": {files: starting("Another/a.exe"), programs: []string{build}, want: "^/bin/wine"},
	})
}

func TestTheSystemsWineIsNotRunOnAPrefixThatMayBeLutriss(t *testing.T) {
	for name, want := range map[string]string{
		"Games/clash/lutris.json":             "Lutris has no entry for it",
		".local/share/lutris/games/clash.yml": "games/clash.yml cannot be read",
	} {
		h := winetest.NewHome(t)
		h.Runner("bin/wine")
		h.Write(name, "{")
		prefix, _ := wine.PrefixOf(h.Clash("Games/clash"))
		runner, err := prefix.Runner()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("with %s it is %q (%v)", name, runner.Words, err)
		}
	}
}
