package games_test

import (
	"os"
	"strings"
	"testing"

	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/winetest"
	"porthole/internal/dev/xdesk"
	kinds "porthole/internal/fault"
)

const umuPrefix = "Games/umu/umu-default"

func newHelperRig(t *testing.T, setup sandbox.Setup) (*rig, winetest.Home) {
	r, h := newPrefixRig(t, setup)
	for _, runner := range []string{"bin/wine", "bin/umu-run", "bin/gamemoderun"} {
		h.Runner(runner)
	}
	return r, h
}

func TestAHelperGoesBeforeThePrefixsRunner(t *testing.T) {
	for name, change := range map[string]func(*config.Game){
		"alone":          func(g *config.Game) { g.Wrapper.Line = "gamemoderun" },
		"by its path":    func(g *config.Game) { g.Wrapper.List = []string{"~/bin/gamemoderun"} },
		"in a chain":     func(g *config.Game) { g.Wrapper.Line = "env -u B A=1 gamemoderun" },
		"launch options": func(g *config.Game) { g.Wrapper.Line = "A=1 gamemoderun %command% -w" },
		"in args":        func(g *config.Game) { g.Args.Line = "gamemoderun %command%" },
	} {
		t.Run(name, func(t *testing.T) {
			r, h := newHelperRig(t, sandbox.Setup{})
			h.Clash(umuPrefix)
			r.configure("clash", change)
			r.play("clash", alice(), "ok")
			if env := r.box.Visits()[0].Env; env["STARTED_BY"] != h.Path("bin/umu-run") || env["GAME_MODE"] != "on" {
				t.Errorf("%q started it, with GameMode %q", env["STARTED_BY"], env["GAME_MODE"])
			}
		})
	}
}

func TestPlainWineStartsWhatNoPrefixsRunnerIsTo(t *testing.T) {
	for name, c := range map[string]struct{ prefix, wrapper string }{
		"in no prefix":            {"", "gamemoderun"},
		"wine is named":           {umuPrefix, "gamemoderun wine"},
		"another prefix is named": {umuPrefix, "env WINEPREFIX=~/mine gamemoderun"},
	} {
		t.Run(name, func(t *testing.T) {
			r, h := newHelperRig(t, sandbox.Setup{})
			h.Write("bin/wine", "#!/bin/sh\nSTARTED_BY=\"${STARTED_BY:-}wine\" exec \"$@\"")
			dir := h.Clash(c.prefix)
			if c.prefix == "" {
				r.must(os.Rename(dir, h.Path("Clash")))
				dir = h.Path("Clash")
			}
			r.configure("clash", func(g *config.Game) { g.Dir, g.Wrapper.Line = dir, c.wrapper })
			r.play("clash", alice(), "ok")
			if env := r.box.Visits()[0].Env; env["STARTED_BY"] != "wine" || env["GAME_MODE"] != "on" {
				t.Errorf("%q started it, with GameMode %q", env["STARTED_BY"], env["GAME_MODE"])
			}
		})
	}
}

func TestAMissingHelperOrWineIsNamedBeforeAnyPasswordIsSent(t *testing.T) {
	for wrapper, missing := range map[string]string{"mangohud": "mangohud", "gamemoderun mangohud": "mangohud", "gamemoderun": "wine"} {
		t.Run(wrapper, func(t *testing.T) {
			r, h := newPrefixRig(t, sandbox.Setup{})
			h.Runner("bin/gamemoderun")
			h.Write("Clash/CorporateClash.exe", "")
			r.configure("clash", func(g *config.Game) { g.Dir, g.Wrapper.Line = h.Path("Clash"), wrapper })
			seat := alice()
			seat.Player = answering()
			err := r.Play(r.game("clash"), games.Options{}, seat)[0].Wait()
			isNamed := kinds.Of(err) == kinds.NoWrapper && strings.Contains(err.Error(), missing+" was not found")
			if !isNamed || len(r.box.Requests("")) != 0 {
				t.Errorf("%v, after %d requests", err, len(r.box.Requests("")))
			}
		})
	}
}

func TestPiratesInAPrefixIsOfferedAndPlayedBehindAHelper(t *testing.T) {
	r, h := newHelperRig(t, withFiles)
	h.Write(".wine/drive_c/Program Files/TLOPO/tlopo.exe", "")
	r.configure("tlopo", func(g *config.Game) { g.Command, g.Dir, g.Wrapper.Line = config.Words{}, "", "gamemoderun" })
	g := r.game("tlopo")
	offers := g.Offers(games.Options{})
	if len(offers) != 1 {
		t.Fatalf("it offers %+v", offers)
	}
	r.must(r.Accept(&offers[0], g, &games.Options{}))
	r.play("tlopo", alice(), "ok")
	if env := r.box.Visits()[0].Env; env["STARTED_BY"] != h.Path("bin/wine") || env["GAME_MODE"] != "on" {
		t.Errorf("%q started it, with GameMode %q", env["STARTED_BY"], env["GAME_MODE"])
	}
}

func TestPiratesGetsWineInAPrefixThatThePlayerNames(t *testing.T) {
	const folder = ".wine/drive_c/Program Files/TLOPO"
	r, h := newPrefixRig(t, withFiles)
	h.Write(folder+"/tlopo.exe", "")
	h.Write("bin/wine", "#!/bin/sh\nSTARTED_BY=wine exec \"$@\"")
	r.configure("tlopo", func(g *config.Game) {
		g.Command, g.Dir, g.Wrapper.Line = config.Words{}, h.Path(folder), "WINEPREFIX=~/mine %command%"
	})
	r.play("tlopo", alice(), "ok")
	if env := r.box.Visits()[0].Env; env["STARTED_BY"] != "wine" || env["WINEPREFIX"] != h.Path("mine") {
		t.Errorf("%q started it in %q", env["STARTED_BY"], env["WINEPREFIX"])
	}
}

func TestClashsOwnLauncherOpensBehindAHelperInAnyCapitals(t *testing.T) {
	for name, c := range map[string]struct{ launcher, runner, command string }{
		"in the game's prefix":        {umuPrefix + "/drive_c/program files/corporate clash/New_Launcher.exe", "bin/umu-run", ""},
		"beside a command of its own": {"Clash/NEW_LAUNCHER.EXE", "wine", "wine CorporateClash.exe"},
	} {
		t.Run(name, func(t *testing.T) {
			r, h := newHelperRig(t, sandbox.Setup{})
			h.Clash(umuPrefix)
			h.Write("bin/wine", "#!/bin/sh\nSTARTED_BY=wine exec \"$@\"")
			h.Write(c.launcher, "#!/bin/sh\necho \"$GAME_MODE $STARTED_BY\" >\"$HOME/opened\"")
			r.configure("clash", func(g *config.Game) {
				g.Wrapper.Line, g.Command.Line = "gamemoderun", c.command
				if c.command != "" {
					g.Dir = h.Path("Clash")
				}
			})
			r.must(r.game("clash").OpenOwnLauncher())
			r.must(xdesk.Await("the launcher", func() bool {
				text, _ := os.ReadFile(h.Path("opened"))
				return strings.ReplaceAll(string(text), h.Dir+"/", "") == "on "+c.runner+"\n"
			}))
		})
	}
}

func TestPiratesWindowsBuildGetsWineOutsideAnyPrefix(t *testing.T) {
	for _, wrapper := range []string{"", "gamemoderun"} {
		t.Run("behind "+wrapper, func(t *testing.T) {
			r, h := newHelperRig(t, sandbox.Setup{})
			h.Write("Pirates/TLOPO.exe", "MZ")
			h.Write("bin/wine", "#!/bin/sh\necho \"$@\" >\"$HOME/started\"")
			r.configure("tlopo", func(g *config.Game) {
				g.Command, g.Dir, g.Wrapper.Line = config.Words{}, h.Path("Pirates"), wrapper
				g.Platform, g.DownloadURL = "windows", ""
			})
			seat := alice()
			seat.Player = answering()
			err := r.Play(r.game("tlopo"), games.Options{}, seat)[0].Wait()
			started, _ := os.ReadFile(h.Path("started"))
			if !strings.HasPrefix(string(started), h.Path("Pirates/TLOPO.exe")) {
				t.Errorf("Wine was given %q (%v)", started, err)
			}
		})
	}
}

func TestAMissingCommandIsNamedBehindAHelper(t *testing.T) {
	r, _ := newHelperRig(t, sandbox.Setup{})
	r.configure("clash", func(g *config.Game) { g.Command.Line, g.Wrapper.Line = "gone.exe", "gamemoderun" })
	r.play("clash", alice(), "failed: …gone.exe was not found…")
}
