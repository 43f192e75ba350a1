package gui

import (
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

// showingOnly hides the other games, so that no tab goes under More however many games the catalog has.
func showingOnly(id string) func(*rig) {
	return func(r *rig) {
		cfg, err := config.Load(r.home.ConfigFile)
		r.must(err)
		for _, entry := range cfg.Games {
			r.byHand(entry.ID, func(g *config.Game) { g.Hidden = entry.ID != id })
		}
	}
}

// byHand changes config.toml behind the window's back.
func (r *rig) byHand(id string, change func(*config.Game)) {
	r.must(config.EditGame(r.home.ConfigFile, id, change))
}

func TestASaveKeepsWhatWasEditedByHand(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	want := r.entry("ttr").Env
	r.byHand("ttr", func(g *config.Game) { g.Args.Line, g.Env["TWO_LINES"] = "--before", " a\nb" })
	r.openForm("Game settings")
	r.see("--before")
	r.byHand("ttr", func(g *config.Game) { g.Wrapper.Line, g.Dir, g.Env["MEANWHILE"] = "boost", "elsewhere", "1" })
	variables := r.field("Variables")
	variables.Replace(variables.Text + "\nexport TYPED=\"a b\"")
	r.tap("Save")
	r.formIsSaved()
	maps.Copy(want, map[string]string{"TWO_LINES": " a\nb", "MEANWHILE": "1", "TYPED": "a b"})
	got := r.entry("ttr")
	if got.Args.Line != "--before" || got.Wrapper.Line != "boost" || got.Dir != "elsewhere" || !maps.Equal(got.Env, want) {
		t.Errorf("the entry is %+v", got)
	}

	r.w.navigator.showGame("signal")
	r.openForm("Edit server")
	r.byHand("signal", func(g *config.Game) { g.APIURL = "127.0.0.1:9" })
	r.press(" II", "<Return>")
	r.formIsSaved()
	if got := r.entry("signal"); got.Name != "Signal II" || got.APIURL != "127.0.0.1:9" {
		t.Errorf("the entry is %+v", got)
	}
}

func TestAServerWhoseFilesNeedPlainHTTPCanBeSaved(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, func(r *rig) {
		r.byHand("den", func(g *config.Game) {
			g.Protocol, g.Name, g.APIURL, g.CDNURL, g.AllowHTTP = "ttr", "Den", r.box.Toontown, "http://lan.invalid", true
		})
	})
	r.w.navigator.showGame("den")
	r.openForm("Edit server")
	r.see("[Allow plain HTTP")
	r.press(" II", "<Return>")
	r.formIsSaved()
	if got := r.entry("den"); got.Name != "Den II" || !got.AllowHTTP {
		t.Errorf("the entry is %+v", got)
	}
}

func TestAGameThatEndsAtOnceSaysSo(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice"))
	r.changeSettings(func(s *config.Settings) { s.AfterLaunch = "close" })
	r.tap("Play as alice")
	r.see("The game closed as soon as it started.")
	r.seeDetails("Successful login: [hidden]")
	if r.isHidden() || r.w.isClosed() {
		t.Error("the window is not there to say it")
	}
}

func TestAMacsWindowIsMinimisedAndRestored(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("alice"))
	minimised := false
	r.w.platform.minimise = func() { minimised = true }
	r.w.platform.restore = func() { minimised = false }
	r.changeSettings(func(s *config.Settings) { s.AfterLaunch = "hide" })
	r.tap("Play as alice")
	r.until("the window to be minimised", func() bool { return minimised })
	r.tap("Stop")
	r.tap("Stop the game")
	r.until("the window to be restored", func() bool { return !minimised })
	if strings.Contains(r.screen(), "as soon as") {
		t.Error("a game that was stopped is said to have closed by itself")
	}
}

func TestTheWindowsBuildIsOneClickAway(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, func(r *rig) { r.byHand("tlopo", func(g *config.Game) { g.Platform = "linux" }) })
	r.notFound("/linux2/")
	r.w.navigator.showGame("tlopo")
	r.tap("Install now")
	r.tap("Use the Windows build")
	r.reload()
	r.tap("Install now")
	r.see("The game is ready")
	if got := r.entry("tlopo"); got.Platform != "windows" || got.Wrapper.String() != "wine" {
		t.Errorf("the entry is %+v", got)
	}
}

func TestAMissingDriveIsSaid(t *testing.T) {
	dir := "/Volumes/No such drive/Toontown"
	if runtime.GOOS == "windows" {
		dir = `Q:\Toontown`
	}
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, func(r *rig) { r.byHand("ttr", func(g *config.Game) { g.Dir = dir }) })
	r.see("The game's drive is missing.")
	r.login("ttr", "alice", false)
	r.see("is not plugged in")
	r.openForm("Game settings")
	r.tap("Open folder")
	r.seeDetails("Plug it in")
	if _, err := os.Stat(dir); err == nil || len(r.box.Requests("manifest")) != 0 {
		t.Error("the game was begun on another disk")
	}

	r.tap("Cancel")
	r.chosenPath = t.TempDir()
	r.tap("Choose the folder…")
	r.see("Not installed yet")
	r.press("<Return>") // the password is still in its field
	r.idle()
	if _, err := os.Stat(filepath.Join(r.chosenPath, "phase_3.mf")); err != nil {
		t.Error(err)
	}
}

func TestClashSaysThatItIsNotInstalledBeforeAnyPassword(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, func(r *rig) { r.byHand("clash", func(g *config.Game) { g.Command = config.Words{} }) })
	r.tap("Corporate Clash")
	r.see("Corporate Clash is not installed")
	r.tap("Get the game")
	r.handed("https://corporateclash.net")

	program := "CorporateClash.exe"
	if runtime.GOOS == "darwin" {
		program = "CorporateClash.app/Contents/MacOS/corporateclash"
	}
	r.write(filepath.Join(r.home.Games, "clash", program), "")
	r.w.enterForeground()
	r.seeNo("not installed")
}

func TestWithoutASystemDialogTheWindowDrawsItsOwn(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.openForm("Game settings")
	r.tap("Choose…")
	r.until("the drawn dialog", r.w.chooser.IsOpen)
	r.w.typedKey(&fyne.KeyEvent{Name: fyne.KeyEscape})

	r.chosenPath = "/chosen/by the system"
	r.tap("Choose…")
	r.see(":/chosen/by the system>")
}

func TestOfflineIsOneSentenceAndTryAgain(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, func(r *rig) {
		r.box.Intercept(func(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) })
	})
	r.see("Could not load this")
	r.box.Intercept(nil)
	r.tap("Try again")
	r.see("every ride is free")

	r.box.Intercept(func(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) })
	r.login("ttr", "alice", false)
	r.see("The server is not answering.")
	r.seeDetails("manifest", "127.0.0.1")
	r.seeNo("Edit server")
	r.box.Intercept(nil)
	r.tap("Try again")
	r.idle()
	r.wantVisits("alice")
}

func TestOnADenseSmallScreenEverythingIsDrawnSmallerToFit(t *testing.T) {
	t.Setenv(scaleVariable, "")
	r := newRig(t, sandbox.Setup{})
	r.w.native.Canvas().(test.WindowlessCanvas).SetScale(1.8) // as Fyne does on a Steam Deck
	r.until("the window to be up", func() bool { return r.w.appearance.hasBegun })
	if got := os.Getenv(scaleVariable); got != "0.85" {
		t.Errorf("the scale is %q", got)
	}
}

func TestAMinimisedWindowDrawsNothingAndCatchesUp(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	release := r.holdServer()
	r.login("ttr", "alice", false)
	r.see("Logging in")
	r.w.setMinimised(true)
	before := r.screen()
	release()
	r.until("the game to start", func() bool { return len(r.w.heldResults) > 0 && len(r.queue) == 0 })
	r.w.redrawIfChanged()
	if after := r.screen(); after != before {
		t.Errorf("the minimised window was drawn:\n%s", after)
	}
	r.w.setMinimised(false)
	r.see("Playing now")
	r.seeNo(sandbox.Password)
}
