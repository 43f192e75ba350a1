package catalog

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/home"
)

func setUser(t *testing.T) string {
	user := t.TempDir()
	t.Setenv("HOME", user)
	t.Setenv("USERPROFILE", user)
	return user
}

func touch(t *testing.T, path ...string) {
	t.Helper()
	name := filepath.Join(path...)
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, nil, 0o700)); err != nil {
		t.Fatal(err)
	}
}

func TestPastedFoldersAndPrograms(t *testing.T) {
	user := setUser(t)
	folder, program := filepath.Join(user, "My Games"), filepath.Join(user, "My Games", "run it")
	touch(t, program)
	for _, typed := range []string{`"` + folder + `"`, "$HOME/My Games", `%USERPROFILE%\My Games`} {
		c, _ := load(t, fmt.Sprintf("[games.ttr]\ndir = '%s'\ncommand = '%s/run it'", typed, strings.Trim(typed, `"`)))
		if g := c.Games[0]; g.Problem != nil || g.Dir != folder || len(g.Command) != 1 || filepath.Clean(g.Command[0]) != program {
			t.Errorf("%s gave %q and %q, %v", typed, g.Dir, g.Command, g.Problem)
		}
	}
}

func TestAnInstallUnderTheLiteralNameStaysInUse(t *testing.T) {
	user := setUser(t)
	for typed, without := range map[string]string{"$HOME/Games": filepath.Join(user, "Games"), "%NOT_SET%": ""} {
		_, h := load(t, "[games.ttr]\ndir = '"+typed+"'")
		literal := filepath.Join(h.Root, typed)
		for _, step := range []struct{ file, want string }{{".porthole/update.lock", without}, {"phase_3.mf", literal}} {
			touch(t, literal, step.file)
			if c, _ := Load(h, nil); c.Games[0].Dir != step.want {
				t.Errorf("%s with %s gave %q", typed, step.file, c.Games[0].Dir)
			}
		}
	}
}

func TestSteamsLaunchOptions(t *testing.T) {
	user := setUser(t)
	t.Setenv("LIBS", "/a")
	for entry, want := range map[string]string{
		`wrapper = "HUD=1 boost %command%"`:                         `map[HUD:1] ["boost"] []`,
		`wrapper = ["HUD=1", "boost", "-x", "%command%", "--fast"]`: `map[HUD:1] ["boost" "-x"] ["--fast"]`,
		"wrapper = 'A=\"b c\" P=~/p %command% -w'\nargs = '1'":      `map[A:b c P:USER/p] [] ["1" "-w"]`,
		`wrapper = ["HUD=1 boost %command%"]`:                       `map[HUD:1] ["boost"] []`,
		`wrapper = "env P=~/p wine"`:                                `map[] ["env" "P=USER/p" "wine"] []`,
		`wrapper = "HUD=1 boost A=2"`:                               `map[HUD:1] ["boost" "A=2"] []`,
		`args = "HUD=1 boost %command% -w"`:                         `map[HUD:1] ["boost"] ["-w"]`,
		`args = "name=zoe ~/x $LIBS"`:                               `map[] [] ["name=zoe" "~/x" "$LIBS"]`,
		`args = '--title “a b”'`:                                    `map[] [] ["--title" "a b"]`,
		`env = { WINEPREFIX = "~/p", OTHER = "$LIBS ~/p" }`:         `map[OTHER:$LIBS ~/p WINEPREFIX:USER/p] [] []`,
	} {
		c, _ := load(t, "[games.ttr]\n"+entry)
		g := c.Games[0]
		got := strings.ReplaceAll(fmt.Sprintf("%v %q %q", g.Env, g.Wrapper, g.Args), `\\`, `\`)
		if got != strings.ReplaceAll(want, "USER", user) || g.Problem != nil {
			t.Errorf("%s gave %s, %v", entry, got, g.Problem)
		}
	}
}

func TestClashIsNativeOnAMac(t *testing.T) {
	user := setUser(t)
	t.Setenv("WINEPREFIX", "")
	h := home.At(t.TempDir())
	h.Root = "" // as in the system's usual folders
	clash := func(entry config.Game) *games.Game {
		entry.ID = "clash"
		return Build(h, entry, nil)
	}
	native := filepath.Join(user, "Library", "Application Support", "Corporate Clash")
	const macProgram = "CorporateClash.app/Contents/MacOS/corporateclash"
	if g := clash(config.Game{Platform: "macos"}); g.Dir != native || g.Wrapper != nil || g.Executables[0] != macProgram {
		t.Errorf("got %q %q in %s", g.Wrapper, g.Executables, g.Dir)
	}
	touch(t, user, "bottle", "CorporateClash.exe")
	macWithWindowsGame := config.Game{Platform: "macos", Dir: "~/bottle"}
	linuxWithOptions := config.Game{Platform: "linux", Wrapper: config.Words{Line: "HUD=1 %command%"}}
	for _, entry := range []config.Game{macWithWindowsGame, linuxWithOptions} {
		g := clash(entry)
		if g.Executables[0] != "CorporateClash.exe" || slices.Contains(g.Wrapper, "wine") == (runtime.GOOS == "windows") {
			t.Errorf("%+v gave %q %q", entry, g.Wrapper, g.Executables)
		}
	}
}

func TestTheProxyKeyReachesEveryGameOrStopsIt(t *testing.T) {
	c, h := load(t, `proxy = "socks5://me:sesame@p.test:1080"`)
	if got := Build(h, config.Game{ID: "ttr"}, nil).Client.Proxy; got != c.Config.Proxy || c.Games[1].Client.Proxy != got || got == "" {
		t.Errorf("the proxy is %q", got)
	}
	for _, wrong := range []string{`"ftp://me:sesame@p.test"`, "false"} {
		c, _ = load(t, "proxy = "+wrong)
		for _, g := range c.Games {
			if said := fmt.Sprint(g.Problem); !strings.Contains(said, "proxy must be an address") || strings.Contains(said, "sesame") {
				t.Errorf("%s gave %s", wrong, said)
			}
		}
	}
}
