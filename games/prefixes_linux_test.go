package games_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"porthole/games"
	"porthole/games/launch"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/winetest"
	"porthole/internal/dev/xdesk"
	"porthole/internal/disk"
	kinds "porthole/internal/fault"
	"porthole/internal/procs"
)

const (
	steamRoot    = ".local/share/Steam"
	steamPrefix  = steamRoot + "/steamapps/compatdata/3123456789/pfx"
	proton9      = steamRoot + "/steamapps/common/Proton 9.0 (Beta)"
	bottlePrefix = ".local/share/bottles/bottles/My-Games"
	bottlesApp   = ".local/share/flatpak/app/com.usebottles.bottles"
	openBottle   = "Name: My Games\n"
)

// newPrefixRig has a Clash with no command, so that it is looked for.
func newPrefixRig(t *testing.T, setup sandbox.Setup) (*rig, winetest.Home) {
	h := winetest.NewHome(t)
	r := newRig(t, sandbox.Start(), setup)
	r.configure("clash", func(g *config.Game) { g.Command = config.Words{} })
	t.Cleanup(func() {
		for _, run := range r.Runs.Running() {
			r.must(run.Stop())
		}
		r.must(xdesk.Await("the games to stop", func() bool { return r.Runs.Running() == nil }))
	})
	return r, h
}

func withProton9(h winetest.Home) {
	h.Runner(proton9 + "/proton")
	h.Write(proton9+"/toolmanifest.vdf", `"manifest" { "version" "2" "require_tool_appid" "1628350" }`)
	// The runtime is in a library on another disk.
	h.Write(steamRoot+"/steamapps/libraryfolders.vdf", fmt.Sprintf(`"libraryfolders" { "1" { "path" "%s" } }`, h.Path("disk")))
	h.Write("disk/steamapps/appmanifest_1628350.acf", `"AppState" { "installdir" "SteamLinuxRuntime_sniper" }`)
	h.Runner("disk/steamapps/common/SteamLinuxRuntime_sniper/_v2-entry-point")
}

func choosingProton(h winetest.Home, appID, name string) {
	const settings = `"InstallConfigStore" { "Software" { "valve" { "Steam" { // a comment with a "
		"CompatToolMapping" { "%s" { "name" "%s" "config" "" } } } } } }`
	h.Write(steamRoot+"/config/config.vdf", fmt.Sprintf(settings, appID, name))
}

// runnerCases each make a prefix's owner, and name the runner that must start its game.
var runnerCases = map[string]struct {
	prefix, runner string
	prepare        func(winetest.Home)
}{
	"wine": {".local/share/wineprefixes/clash", "bin/wine", func(winetest.Home) {}},
	"lutris": {"Games/clash", ".local/share/lutris/runners/wine/ge-8/bin/wine", func(h winetest.Home) {
		h.Write(".config/lutris/games/clash-1.yml", "game:\n  prefix: ~/Games/clash\nwine:\n  version: ge-8\n")
	}},
	"lutris with the system's wine": {"Games/clash", "bin/wine", func(h winetest.Home) {
		h.Write(".config/lutris/games/clash-1.yml", "wine:\n  prefix: '"+h.Path("Games/clash")+"/'\n  version: system\n")
	}},
	"lutris with another game in ~/.wine": {".wine", "bin/wine", func(h winetest.Home) {
		h.Write(".config/lutris/games/other.yml", "game:\n  prefix: ~/.wine\nwine:\n  version: old\n")
		h.Runner(".local/share/lutris/runners/wine/old/bin/wine")
	}},
	"lutris with proton": {"Games/clash", "bin/umu-run", func(h winetest.Home) {
		h.Write(".config/lutris/games/clash-1.yml", "game:\n  prefix: ~/Games/clash\nwine:\n  version: ge-proton\n")
		h.Link("Games/clash/pfx", ".")
	}},
	"lutris as it is installed": {"Games/clash", ".local/share/lutris/runtime/umu/umu-run", func(h winetest.Home) {
		h.Write(".local/share/lutris/games/clash-1.yml", "game:\n  prefix: ~/Games/clash\n")
	}},
	"umu": {"Games/umu/umu-default", "bin/umu-run", func(h winetest.Home) { h.Link("Games/umu/umu-default/pfx", ".") }},
	"faugus": {"Elsewhere/clash", ".local/share/faugus-launcher/umu-run", func(h winetest.Home) {
		h.Write(".config/faugus-launcher/games.json", fmt.Sprintf(`[{"prefix": %q, "runner": "GE-Proton"}]`, h.Path("Elsewhere/clash")))
	}},
	"faugus 2 with the system's proton": {"Elsewhere/clash", ".local/share/faugus-launcher/umu-run", func(h winetest.Home) {
		h.Write(".local/share/faugus-launcher/games.json", `[{"prefix": "~/Elsewhere/clash", "runner": "Proton-CachyOS (System)"}]`)
		h.Proton(winetest.SystemData + "/steam/compatibilitytools.d/proton-cachyos-slr")
	}},
	"steam's last build": {steamPrefix, proton9 + "/proton", func(h winetest.Home) {
		withProton9(h)
		h.Write(filepath.Dir(steamPrefix)+"/config_info", "9.0-200\n"+h.Path(proton9)+"/files/share/fonts/\n")
		h.Runner(steamRoot + "/steamapps/common/Proton - Experimental/proton")
		choosingProton(h, "0", "proton_experimental")
	}},
	"steam's usual build": {steamPrefix, proton9 + "/proton", func(h winetest.Home) {
		withProton9(h)
		choosingProton(h, "0", "proton_9")
	}},
	"steam's chosen build": {steamPrefix, steamRoot + "/compatibilitytools.d/GE/proton", func(h winetest.Home) {
		const declaration = `"compatibilitytools" { "compat_tools" { "GE-9" { "install_path" "." } } }`
		h.Write(steamRoot+"/compatibilitytools.d/GE/compatibilitytool.vdf", declaration)
		choosingProton(h, "3123456789", "GE-9")
	}},
	"bottles": {bottlePrefix, "bin/bottles-cli", func(h winetest.Home) { h.Write(bottlePrefix+"/bottle.yml", openBottle) }},
	"bottles in a custom folder": {"disk/A", "bin/bottles-cli", func(h winetest.Home) {
		h.Write(".local/share/bottles/data.yml", "custom_bottles_path: "+h.Path("disk")+"\n")
		h.Write("disk/A/bottle.yml", openBottle)
	}},
	"bottles as a flatpak": {".var/app/com.usebottles.bottles/data/bottles/bottles/A", "inside-flatpak/bottles-cli", func(h winetest.Home) {
		h.Write(".var/app/com.usebottles.bottles/data/bottles/bottles/A/bottle.yml", openBottle)
		h.Runner("bin/flatpak")
		h.Write(bottlesApp+"/current", "")
	}},
}

// startClash returns once the game has shown its cookie to the server.
func (r *rig) startClash(user string) *launch.Run {
	r.Helper()
	before := len(r.box.Visits())
	seat := games.Seat{User: user, Password: sandbox.Password, Player: answering()}
	r.must(r.Play(r.game("clash"), games.Options{Detach: true}, seat)[0].Wait())
	r.must(xdesk.Await(user+"'s game", func() bool { return len(r.box.Visits()) > before }))
	runs := r.Runs.Running()
	return runs[len(runs)-1]
}

func gameProcessOf(run *launch.Run) int {
	family := procs.Family(run.Keeper)
	isGame := func(p procs.Process) bool { return len(p.Args) > 0 && strings.HasSuffix(p.Args[0], ".exe") }
	return family[slices.IndexFunc(family, isGame)].PID
}

func TestEachPrefixsRunnerStartsTwoAccountsAndStopsOne(t *testing.T) {
	for name, c := range runnerCases {
		t.Run(name, func(t *testing.T) {
			r, h := newPrefixRig(t, sandbox.Setup{PlayFor: time.Minute})
			r.configure("clash", func(g *config.Game) { g.Args.Line = "--fast" })
			dir := h.Clash(c.prefix)
			h.Runner("bin/wine")
			h.Runner(c.runner)
			c.prepare(h)

			first, second := r.startClash("alice"), r.startClash("bob")
			for _, visit := range r.box.Visits() {
				isByItsOwner := strings.HasSuffix(visit.Env["STARTED_BY"], h.Path(c.runner))
				if !isByItsOwner || visit.Dir != dir || !slices.Equal(visit.Args, []string{"--fast"}) {
					t.Errorf("%s started it in %s with %q", visit.Env["STARTED_BY"], visit.Dir, visit.Args)
				}
			}
			wantsLatestGE := slices.Contains([]string{"faugus", "lutris with proton", "lutris as it is installed"}, name)
			if protonPath := r.box.Visits()[0].Env["PROTONPATH"]; (protonPath == "GE-Proton") != wantsLatestGE {
				t.Errorf("PROTONPATH is %q", protonPath)
			}

			stopped, other := gameProcessOf(first), gameProcessOf(second)
			began := time.Now()
			r.must(first.Stop())
			r.must(first.Wait(t.Context()))
			ended, isThere := procs.Find(stopped)
			if isThere && !ended.Ended || time.Since(began) > 30*time.Second {
				t.Errorf("the game that was stopped went on for %v", time.Since(began))
			}
			if playing, isThere := procs.Find(other); !isThere || playing.Ended || len(r.Runs.Running()) != 1 {
				t.Error("the other game has ended too")
			}
			commands, _ := os.ReadFile(h.Path("commands"))
			if leak := r.box.Leak(string(commands)); leak != "" || len(commands) == 0 {
				t.Errorf("the command lines are %s", commands)
			}
		})
	}
}

func TestAMissingRunnerIsNamedBeforeAnyPasswordIsSent(t *testing.T) {
	for name, want := range map[string]string{
		"wine":                 "needs Wine, which was not found. Install your system's package wine",
		"lutris":               "needs the Wine version ge-8, which was not found. In Lutris",
		"umu":                  "needs umu-run, which was not found. Install the package umu-launcher",
		"faugus":               "needs Faugus's umu-run, which was not found. Start the game once from Faugus",
		"steam's chosen build": "needs Proton, which was not found. Start the game once from Steam",
		"steam's usual build":  "needs the Steam Linux Runtime, which was not found",
		"bottles as a flatpak": "needs bottles-cli, which was not found. Install Bottles",
		"bottles":              "needs bottles-cli, which was not found. Install Bottles",
	} {
		t.Run(name, func(t *testing.T) {
			r, h := newPrefixRig(t, sandbox.Setup{})
			h.Clash(runnerCases[name].prefix)
			runnerCases[name].prepare(h)
			r.must(os.RemoveAll(h.Path("disk")))
			r.must(os.RemoveAll(h.Path(bottlesApp)))
			seat := alice()
			seat.Player = answering()
			err := r.Play(r.game("clash"), games.Options{}, seat)[0].Wait()
			if kinds.Of(err) != kinds.NoRunner || !strings.Contains(err.Error(), want) || len(r.box.Requests("")) != 0 {
				t.Errorf("%v, after %d requests", err, len(r.box.Requests("")))
			}
		})
	}
}

func TestAScriptOfThePlayersTakesThePlaceOfThePrefixsRunner(t *testing.T) {
	r, h := newPrefixRig(t, sandbox.Setup{})
	dir := h.Clash("Games/umu/umu-default")
	h.Runner("bin/umu-run")
	h.Write("bin/my-wine", "#!/bin/sh\nexec \"$@\"")
	r.configure("clash", func(g *config.Game) { g.Dir, g.Wrapper.Line = dir, "env A=1 my-wine" })
	r.play("clash", alice(), "ok")
	if by := r.box.Visits()[0].Env["STARTED_BY"]; by != "" {
		t.Errorf("%s started it", by)
	}
}

func TestInstallsAreFoundInEveryOwnersPrefixes(t *testing.T) {
	r, h := newPrefixRig(t, sandbox.Setup{})
	for _, name := range []string{"bottles", "lutris", "faugus", "steam's usual build", "wine", "umu"} {
		h.Clash(runnerCases[name].prefix)
		runnerCases[name].prepare(h)
	}
	h.Write(".wine/drive_c/Program Files (x86)/Corporate Clash/CorporateClash.exe", "")
	h.Write("Faugus/pirates/drive_c/Program Files/TLOPO/tlopo.exe", "")
	// These lead to what is listed already.
	h.Link("Games/umu/umu-default/drive_c/users/zoe", "steamuser")
	h.Link(".steam/steam", h.Path(steamRoot))
	h.Link(".local/share/wineprefixes/again", h.Path("Games/clash"))
	// None of these can be read.
	h.Write(".config/lutris/games/a.yml", "game: [\x00")
	h.Write(".config/lutris/games/b.yml", "game: 7\nwine: {prefix: [1]}")
	h.Write(".config/lutris/games/c.yml/folder", "")
	r.must(syscall.Mkfifo(h.Path(".config/lutris/games/d.yml"), 0o600))
	h.Write(".var/app/io.github.Faugus.faugus-launcher/config/faugus-launcher/games.json", "{")
	h.Write(bottlePrefix+"/bottle.yml", "\t:")
	h.Link("Games/umu/circle", "circle")

	list := func(id string) (lines []string) {
		for _, install := range r.game(id).Installs() {
			prefix, _, _ := strings.Cut(strings.TrimPrefix(install.Dir, h.Dir+"/"), "/drive_c")
			lines = append(lines, install.Owner+" "+prefix)
		}
		return lines
	}
	want := []string{
		"bottles " + bottlePrefix, "lutris Games/clash", "faugus Elsewhere/clash", "steam " + steamPrefix,
		"wine .wine", "wine .local/share/wineprefixes/clash", "umu Games/umu/umu-default",
	}
	if got := list("clash"); !slices.Equal(got, want) {
		t.Errorf("Clash is in %q", got)
	}
	if got := list("tlopo"); !slices.Equal(got, []string{"faugus Faugus/pirates"}) || list("ttr") != nil {
		t.Errorf("Pirates is in %q", got)
	}

	g := r.game("clash")
	offers := g.Offers(games.Options{NoUpdate: true})
	if g.Installed() || len(offers) != len(want) {
		t.Fatalf("one of several was taken unasked: %s", g.Dir)
	}
	r.must(r.Accept(&offers[1], g, &games.Options{}))
	if again := r.game("clash"); again.Dir != offers[1].Dir || again.Offers(games.Options{}) != nil {
		t.Errorf("the game is in %s", again.Dir)
	}
}

func TestTheOnlyClashIsTakenInAnOlderWinesFolderAndInAnyCapitals(t *testing.T) {
	for _, program := range []string{
		"users/zoe/Local Settings/Application Data/Corporate Clash/CorporateClash.exe",
		"Users/zoe/appdata/local/corporate clash/corporateclash.EXE",
	} {
		r, h := newPrefixRig(t, sandbox.Setup{})
		h.Write(".wine/drive_c/"+program, "")
		if dir := r.game("clash").Dir; dir != h.Path(".wine/drive_c", filepath.Dir(program)) {
			t.Errorf("%s: the game is in %s", program, dir)
		}
	}
}

func TestAProtonThatThePlayerNamesTakesThePlaceOfOneThatHasGone(t *testing.T) {
	r, h := newPrefixRig(t, sandbox.Setup{})
	h.Clash(umuPrefix)
	h.RanProton(umuPrefix, h.Path("Proton-EM"))
	h.Runner("bin/umu-run")
	r.play("clash", alice(), "failed: …needs the Proton Proton-EM…")
	r.configure("clash", func(g *config.Game) { g.Env["PROTONPATH"] = "GE-Proton" })
	r.play("clash", alice(), "ok")
}

func TestPiratesInAPrefixIsTheWindowsBuild(t *testing.T) {
	for _, how := range []string{"offered", "typed"} {
		t.Run(how, func(t *testing.T) {
			r, h := newPrefixRig(t, withFiles)
			const folder = "Somewhere/drive_c/Program Files/TLOPO"
			h.Write(folder+"/tlopo.exe", "an old version")
			h.Runner("bin/wine")
			r.configure("tlopo", func(g *config.Game) { g.Command, g.Dir = config.Words{}, "" })
			if how == "typed" {
				r.configure("tlopo", func(g *config.Game) { g.Dir = h.Path(folder) })
			} else {
				t.Setenv("WINEPREFIX", h.Path("Somewhere"))
				g := r.game("tlopo")
				r.must(r.Accept(&g.Offers(games.Options{})[0], g, &games.Options{}))
			}
			r.play("tlopo", alice(), "ok")
			visit := r.box.Visits()[0]
			if visit.Env["WINEPREFIX"] != h.Path("Somewhere") || !strings.HasSuffix(visit.Args[1], "tlopo.exe") {
				t.Errorf("it was started as %q in %s", visit.Args, visit.Env["WINEPREFIX"])
			}
		})
	}
}

func TestClashsOwnLauncherOpensInTheGamesPrefixWithNoLogin(t *testing.T) {
	const launcher = "/drive_c/Program Files/Corporate Clash/new_launcher.exe"
	r, h := newPrefixRig(t, sandbox.Setup{})
	t.Setenv("TT_PLAYCOOKIE", "someone else's")
	h.Runner("bin/wine")
	if err := r.game("clash").OpenOwnLauncher(); kinds.Of(err) != kinds.Advice {
		t.Errorf("with no launcher: %v", err)
	}
	for _, prefix := range []string{".wine", ".local/share/wineprefixes/clash"} {
		h.Write(prefix+launcher, "#!/bin/sh\necho \"$WINEPREFIX$TT_PLAYCOOKIE\" >\"$HOME/opened\"")
	}
	opens := func(prefix string) {
		r.must(r.game("clash").OpenOwnLauncher())
		r.must(xdesk.Await("the launcher in "+prefix, func() bool {
			text, _ := os.ReadFile(h.Path("opened"))
			return string(text) == h.Path(prefix)+"\n"
		}))
	}
	opens(".wine") // the game is still to be installed
	h.Clash(".local/share/wineprefixes/clash")
	opens(".local/share/wineprefixes/clash")
}

func TestWineNeverStartsInAnUnknownLaunchersProtonPrefix(t *testing.T) {
	r, h := newPrefixRig(t, sandbox.Setup{})
	dir := h.Clash("Heroic/clash/pfx")
	h.Write("Heroic/clash/config_info", "9.0\n/gone/files/share/fonts/\n")
	h.Runner("bin/wine")
	r.configure("clash", func(g *config.Game) { g.Dir = dir })
	r.play("clash", alice(), "failed: …needs umu-run…")
}

func TestAPrefixThatThePlayerNamesIsKept(t *testing.T) {
	r, h := newPrefixRig(t, sandbox.Setup{})
	dir := h.Clash(steamPrefix)
	h.Write("bin/wine", "#!/bin/sh\nexec \"$@\"")
	r.configure("clash", func(g *config.Game) { g.Dir, g.Env["WINEPREFIX"] = dir, h.Path("mine") })
	r.play("clash", alice(), "ok")
}

func TestPiratesWindowsBuildIsNotOfferedBehindAWrapperForLinux(t *testing.T) {
	r, h := newPrefixRig(t, withFiles)
	h.Write(".wine/drive_c/Program Files/TLOPO/tlopo.exe", "")
	r.configure("tlopo", func(g *config.Game) { g.Command, g.Dir, g.Wrapper.Line = config.Words{}, "", "my-script" })
	if offers := r.game("tlopo").Offers(games.Options{}); offers != nil {
		t.Errorf("it offers %+v", offers)
	}
}

func TestPacksThatWereAddedFirstFollowTheGameToAnOfficialInstall(t *testing.T) {
	r, h := newPrefixRig(t, withFiles)
	h.Write(".var/app/com.toontownrewritten.Launcher/data/TTREngine", "")
	r.configure("ttr", func(g *config.Game) { g.Dir = "" })
	g := r.game("ttr")
	r.must(os.MkdirAll(filepath.Join(g.Dir, "resources"), 0o755))
	r.must(os.WriteFile(filepath.Join(g.Dir, "resources/neon.mf"), nil, 0o644))
	r.must(r.Accept(g.FindOfficial(), g, &games.Options{}))
	if !strings.HasPrefix(g.Dir, h.Dir) || !disk.IsFileIn(g.Dir, "resources/neon.mf") {
		t.Errorf("it is not in %s", g.Dir)
	}
}
