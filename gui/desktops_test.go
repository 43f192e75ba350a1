package gui

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"

	"porthole/games/launch"
	"porthole/gui/internal/gametab"
	"porthole/gui/internal/input"
	"porthole/gui/internal/model"
	"porthole/gui/internal/tabbar"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

func (r *rig) paste(text string) {
	clipboard := fyne.CurrentApp().Clipboard()
	clipboard.SetContent(text)
	r.w.native.Canvas().Focused().(fyne.Shortcutable).TypedShortcut(&fyne.ShortcutPaste{Clipboard: clipboard})
}

func TestPastingKeepsSpacesAndDropsLineEnds(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.paste("alice\r\n")
	r.press("<Tab>")
	password := r.field("Password")
	r.paste(" plum\n")
	password.Password = false // as the reveal icon does
	r.paste("7\r\n8 \r\n")
	if name := r.field("Account").Text; name != "alice" || password.Text != " plum78 " {
		t.Errorf("the name is %q, and the password %q", name, password.Text)
	}

	r.openForm("Game settings")
	variables := r.field("Variables")
	variables.Replace("")
	r.w.native.Canvas().Focus(variables)
	r.paste("A=1\r\nB=2")
	if variables.Text != "A=1\nB=2" {
		t.Errorf("the variables are %q", variables.Text)
	}
}

func TestARevealedPasswordNeverBecomesTheSelection(t *testing.T) {
	desk := &input.Pretend{Selected: "another program's"}
	input.Current = desk
	r := newRig(t, sandbox.Setup{})
	r.press("<Tab>", "plum7")
	password := r.field("Password")
	password.Password = false
	password.TypedShortcut(&fyne.ShortcutSelectAll{})
	password.KeyUp(&fyne.KeyEvent{Name: fyne.KeyA})
	password.MouseUp(&desktop.MouseEvent{Button: desktop.MouseButtonPrimary})
	if password.SelectedText() != "plum7" || desk.Selected != "another program's" {
		t.Errorf("with %q selected, the desktop has %q", password.SelectedText(), desk.Selected)
	}
}

// isWhollyInSight reports whether an object is within the window, and within each scrolling area that holds it.
func (r *rig) isWhollyInSight(target kit.Object) bool {
	positionOf := fyne.CurrentApp().Driver().AbsolutePositionForObject
	isWithin := func(outer kit.Object) bool {
		from := positionOf(target).Subtract(positionOf(outer))
		to := from.Add(target.Size())
		return from.X > -1 && from.Y > -1 && to.X < outer.Size().Width+1 && to.Y < outer.Size().Height+1
	}
	isInSight := isWithin(r.w.native.Content())
	r.visit(func(object kit.Object) {
		if scroll, ok := object.(*container.Scroll); ok && kit.Holds(scroll.Content, target) {
			isInSight = isInSight && isWithin(scroll)
		}
	})
	return isInSight
}

func TestTheSmallestWindowShowsThreeAccountsAndPlay(t *testing.T) {
	for _, count := range []int{3, 12} { // the longer list has a search field too
		users := []string{"alice"}
		for i := range count - 1 {
			users = slices.Insert(users, 0, fmt.Sprintf("toon%d", i))
		}
		r := newRig(t, sandbox.Setup{ArchiveSize: 20e3, PlayFor: time.Minute}, remembering(users...))
		r.w.native.Resize(leastSize)
		check := func(when string) {
			r.w.redraw()
			rows := 0
			r.visit(func(object kit.Object) {
				if _, isRow := object.(accountRow); isRow && r.isWhollyInSight(object) {
					rows++
				}
			})
			if rows < 3 || !r.isWhollyInSight(r.button("Play as alice")) || r.w.native.Content().Size() != leastSize {
				t.Errorf("of %d accounts, %s, %d are in sight in a window of %v", count, when, rows, r.w.native.Content().Size())
			}
		}
		r.see("Not installed yet")
		check("at first")
		r.tap("Play as alice")
		r.see("Playing now")
		r.see("Up to date")
		check("with the bar at the bottom")
	}
}

func TestNothingIsCutOffOrSqueezedInTheSmallestWindow(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, remembering("alice", "bob"))
	r.w.native.Resize(leastSize)
	check := func() {
		r.w.redraw()
		r.visit(func(object kit.Object) {
			left := fyne.CurrentApp().Driver().AbsolutePositionForObject(object).X
			if button, ok := object.(*kit.Button); ok && (left < 0 || left+button.Size().Width > leastSize.Width) {
				t.Errorf("on %v, [%s] is from %v to %v", r.w.navigator.current, button.Text(), left, left+button.Size().Width)
			}
			if text, ok := object.(*kit.Text); ok && text.MinSize().Height > text.Size().Width {
				t.Errorf("on %v, %q is squeezed into %v", r.w.navigator.current, text, text.Size())
			}
		})
	}
	r.w.navigator.page.(*gametab.Page).AddPacks(nil) // which shows that section
	r.see("Or drop")
	check()
	r.openForm("Game settings")
	check()
	for _, tab := range r.w.navigator.tabs {
		r.w.navigator.show(tab.Key)
		check()
	}
}

func TestClosingAsksAboutAServerThatIsHalfAdded(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.w.navigator.showGame("tlopo")
	r.w.chooseTab(newServerKey)
	r.press("Den", "<Escape>")
	if r.w.navigator.current != gameKey("tlopo") {
		t.Errorf("Escape has led to %v", r.w.navigator.current)
	}
	r.w.askToClose()
	r.w.askToClose()
	r.tap("Keep editing")
	r.see(":Den>")

	r.w.askToClose()
	r.tap("Close Porthole")
	r.until("the window to close", r.w.isClosed)
}

func TestEscapeAsksAboutUnsavedSettings(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.openForm("Game settings")
	r.press("typed", "<Escape>")
	r.see("Leave without saving?")
	r.press("<Escape>")
	r.see("typed>")
}

func TestKeepingAPlaceInLineKeepsUnsavedSettingsToo(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("queue"))
	r.tap("Play as queue")
	r.see("15th in line")
	defer r.holdServer()()
	r.openForm("Game settings")
	r.press("typed")
	r.w.askToClose()
	r.tap("Close Porthole")
	r.tap("Keep waiting")
	r.see("typed>")

	r.w.askToClose()
	r.tap("Close Porthole")
	r.see("Give up your place in line?")
	r.tap("Close Porthole")
	r.until("the window to close", r.w.isClosed)
}

func TestHidingATabAsksAboutItsUnsavedSettings(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.openForm("Game settings")
	r.press("typed")
	r.tap("Hide this tab")
	r.tap("Keep editing")
	r.reload()
	r.see("typed>")
}

func TestEscapeLeavesSettingsAlsoWhenItsGameHasBeenHidden(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.w.chooseTab(tabbar.Key{Kind: tabbar.Settings})
	r.w.model.Config.SetHidden("ttr", true)
	r.reload()
	r.press("<Escape>")
	if got := r.w.navigator.current; got.Kind != tabbar.Game || got.Game == "ttr" {
		t.Errorf("Escape has led to %v", got)
	}
}

func TestAWindowWithUnsavedSettingsDoesNotCloseByItself(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("alice"))
	r.changeSettings(func(s *config.Settings) { s.AfterLaunch = "close" })
	release := r.holdServer()
	r.tap("Play as alice")
	r.openForm("Game settings")
	r.press("<Tab>", "<Tab>", "<Tab>", "--typed")
	release()
	r.until("the window to hide", r.isHidden)
	run := r.launcher.Runs.Running()[0]
	r.until("the time at which it would close", func() bool { return time.Since(run.Started) > launch.Settling+3*time.Second })

	r.must(run.Stop())
	r.until("the window to come back", func() bool { return r.w.visibility == model.Shown })
	if !strings.Contains(r.screen(), "--typed") {
		t.Errorf("the window shows:\n%s", r.screen())
	}
}

func TestASecondStartThatNamesOnlyAnAccountLeavesSettings(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice", "bob"))
	r.w.chooseTab(tabbar.Key{Kind: tabbar.Settings})
	go r.w.applyLaterRequest(Request{User: "alice"})
	r.see("[Play as alice]")
}
