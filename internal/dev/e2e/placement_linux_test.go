package e2e

import (
	"image"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/xdesk"
)

// bounds returns the pixels of the screen that the window's content has, or none while it is out of sight.
func (r *rig) bounds() image.Rectangle {
	bounds, _ := r.desk.Bounds(r.desk.Window("Porthole"))
	return bounds
}

func (r *rig) awaitBounds(what string, areRight func(image.Rectangle) bool) image.Rectangle {
	r.Helper()
	var last image.Rectangle
	err := xdesk.Await(what, func() bool {
		last = r.bounds()
		return !last.Empty() && areRight(last)
	})
	if err != nil {
		r.Fatalf("%v. The window is at %v, and %v in size", err, last.Min, last.Size())
	}
	return last
}

func (r *rig) awaitPlace(want image.Rectangle) {
	r.Helper()
	r.awaitBounds("the window to be at "+want.String(), want.Eq)
}

func (r *rig) awaitSize(width, height int) {
	r.Helper()
	want := image.Pt(width, height)
	r.awaitBounds("the window to be "+want.String(), func(bounds image.Rectangle) bool { return bounds.Size() == want })
}

func (r *rig) isMaximised() bool { return r.desk.IsMaximised(r.desk.Window("Porthole")) }

// toggleMaximised waits before and after, as drag does.
func (r *rig) toggleMaximised() {
	r.Helper()
	r.settle()
	r.must(r.desk.ToggleMaximised(r.desk.Window("Porthole")))
	r.settle()
}

// drag moves and sizes the window, and leaves it there for as long as a player would.
func (r *rig) drag(to image.Rectangle) {
	r.Helper()
	r.settle()
	r.onWindow("windowsize", "%1", strconv.Itoa(to.Dx()), strconv.Itoa(to.Dy()))
	r.onWindow("windowmove", "%1", strconv.Itoa(to.Min.X), strconv.Itoa(to.Min.Y))
	r.awaitPlace(to)
	r.settle()
}

// settle takes as long as a player does between two moves. A window that has just appeared asks for its size
// again, and a place that lasts only a moment is taken for a step of an animation.
func (r *rig) settle() {
	r.Helper()
	r.catchUp()
	time.Sleep(time.Second)
}

// catchUp returns once the window has handled all that has happened to it so far.
func (r *rig) catchUp() {
	r.Helper()
	r.run(filepath.Join(bin, "porthole"))
	r.awaitLog("second start")
}

func (r *rig) changeSettings(change func(*config.Settings)) {
	r.Helper()
	r.must(config.EditSettings(r.home.ConfigFile, change))
}

// moveToScreen replaces the desktop with one of another size, as when a monitor is unplugged.
func (r *rig) moveToScreen(width, height int) {
	r.Helper()
	other := newRigOnScreen(r.T, sandbox.Setup{}, width, height)
	r.must(other.desk.StartWindowManager())
	other.desk.Env = append(other.desk.Env, "PORTHOLE_HOME="+r.home.Root)
	r.desk.Close()
	r.desk = other.desk
}

var aCorner = image.Rect(40, 70, 40+811, 70+533)

func TestTheWindowReopensAsItWasLeft(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.must(r.desk.StartWindowManager())
	quit := r.window("--game", "tlopo")
	r.drag(aCorner)
	quit()

	quit = r.window()
	r.press("alice", "<Tab>", sandbox.Password, "<Return>")
	r.awaitVisits("alice")
	r.awaitPlace(aCorner)
	r.toggleMaximised()
	r.await("the window to be maximised", r.isMaximised)
	quit()

	// A command line that names no game means the first, wherever the window was left.
	r.window("--user", "bob")
	r.press(sandbox.Password, "<Return>")
	r.awaitVisits("alice bob")
	r.await("the window to be maximised again", r.isMaximised)
	r.toggleMaximised()
	r.awaitPlace(aCorner)
	if visits := r.box.Visits(); visits[0].Game != "tlopo" || visits[1].Game != "ttr" {
		t.Errorf("the games were %s and %s", visits[0].Game, visits[1].Game)
	}
}

// GLFW calls such a window maximised, and GNOME makes one of each window that is snapped to a side.
func TestAWindowOfFullHeightReopensSo(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.must(r.desk.StartWindowManager())
	quit := r.window()
	r.drag(aCorner)
	r.must(r.desk.MaximiseHeight(r.desk.Window("Porthole")))
	tall := r.awaitBounds("the window to be tall", func(bounds image.Rectangle) bool { return bounds.Dy() > 700 })
	r.catchUp()
	quit()
	r.window()
	r.catchUp()
	r.awaitPlace(tall)
}

func TestAFullScreenIsNotTakenForTheWindowsSize(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.must(r.desk.StartWindowManager())
	quit := r.window()
	r.drag(aCorner)
	r.run("wmctrl", "-r", "Porthole", "-b", "add,fullscreen")
	r.awaitSize(1280, 800)
	r.settle()
	quit()
	r.window()
	r.settle()
	r.awaitPlace(aCorner)
}

func TestTheWindowReopensOnTheScreenThatIsLeft(t *testing.T) {
	t.Parallel()
	r := newRigOnScreen(t, sandbox.Setup{}, 3000, 1400)
	r.must(r.desk.StartWindowManager())
	quit := r.window()
	r.drag(image.Rect(1800, 300, 2900, 1300))
	quit()
	r.moveToScreen(1280, 800)
	r.window()
	r.catchUp()
	belowATitleBar := image.Rect(0, 15, 1280, 800)
	r.awaitBounds("the window to be on the screen", func(bounds image.Rectangle) bool {
		return bounds.In(belowATitleBar) && bounds.Dx() == 1100
	})
}

func TestADamagedRecordOfThePlaceIsPassedOver(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.must(os.MkdirAll(r.home.State, 0o700))
	for _, text := range []string{`{"version": 1, "da`, `{"version": 1, "data": {"x": -9e8, "width": -5, "height": 1e30, "zoom": 900}}`} {
		r.must(os.WriteFile(filepath.Join(r.home.State, "window.json"), []byte(text), 0o600))
		quit := r.window()
		r.awaitPlace(image.Rect(160, 90, 1120, 710))
		quit()
	}
}

func TestAMaximisedWindowComesBackSoAfterAGame(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{PlayFor: time.Hour})
	r.changeSettings(func(s *config.Settings) { s.AfterLaunch = "hide" })
	r.must(r.desk.StartWindowManager())
	r.window()
	r.drag(aCorner)
	r.toggleMaximised()
	r.await("the window to be maximised", r.isMaximised)
	r.press("alice", "<Tab>", sandbox.Password, "<Return>")
	r.await("the window to hide", func() bool { return r.desk.Window("Porthole") == "" })
	r.stopGames()
	r.await("the window to come back maximised", r.isMaximised)
	r.must(r.desk.Focus("Porthole"))
	r.toggleMaximised()
	r.awaitPlace(aCorner)
}

func TestInATileEverythingIsWithinTheWindow(t *testing.T) {
	t.Parallel()
	for name, tile := range map[string]struct {
		width, height int
		dpi           string
		scale         float64
	}{
		"680 wide":                {width: 680, height: 768, dpi: "96", scale: 1},
		"640 wide":                {width: 640, height: 480, dpi: "96", scale: 1},
		"narrower than the least": {width: 960, height: 1080, dpi: "192", scale: 2},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := newRigOnScreen(t, sandbox.Setup{}, 2*tile.width, tile.height)
			r.must(r.desk.SetDPI(tile.dpi))
			r.must(r.desk.StartTilingManager())
			r.must(r.desk.Launch(r.desk.Command("xev", "-name", "Neighbour", "-event", "button")))
			r.must(r.desk.Focus("Neighbour"))
			r.window()
			r.catchUp()
			r.awaitSize(tile.width, tile.height)

			// The + is the second tab from the right edge. Only on its page does Enter add a server.
			r.click(tile.width-int(77*tile.scale), int(22*tile.scale), 1)
			r.press("Den", "<Tab>", "<Tab>", "<Tab>", "<Tab>", "<Tab>", "<Tab>", "127.0.0.1:9", "<Return>")
			r.await("the server to be added", func() bool {
				saved, err := config.Load(r.home.ConfigFile)
				return err == nil && saved.Game("den").Name == "Den"
			})
		})
	}
}

func TestTheWindowFollowsTheDesktopsScale(t *testing.T) {
	t.Parallel()
	r := newRigOnScreen(t, sandbox.Setup{}, 3840, 2160)
	r.must(r.desk.SetDPI("192"))
	quit := r.window()
	r.awaitSize(1920, 1240)
	quit()

	// The setting is a share of the desktop's scale.
	r.changeSettings(func(s *config.Settings) { s.Scale = 1.5 })
	quit = r.window()
	r.awaitSize(2880, 1860)
	quit()

	r.changeSettings(func(s *config.Settings) { s.Scale = 0 })
	r.must(r.desk.SetDPI("nonsense"))
	r.window()
	r.awaitSize(960, 620)
}

// Fyne rounds a size up twice, on its way from pixels and back.
func TestAtAnOddScaleTheWindowDoesNotGrowWithEachStart(t *testing.T) {
	t.Parallel()
	r := newRigOnScreen(t, sandbox.Setup{}, 1920, 1200)
	r.must(r.desk.SetDPI("125"))
	r.must(r.desk.StartWindowManager())
	quit := r.window()
	r.drag(image.Rect(100, 100, 100+1003, 100+705))
	quit()
	for range 4 {
		quit = r.window()
		r.catchUp()
		quit()
	}
	r.window()
	r.catchUp()
	if size := r.bounds().Size(); size.X < 1003 || size.X > 1003+2 || size.Y < 705 || size.Y > 705+2 {
		t.Errorf("the window is %v", size)
	}
}
