package gui

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"porthole/gui/kit"
	"porthole/internal/dev/sandbox"
)

// wantInSight fails if a button lies below the bottom of the window, where only scrolling would find it.
func (r *rig) wantInSight(text string) {
	r.Helper()
	button := r.button(text)
	kit.Relayout(r.w.native.Content())
	top := fyne.CurrentApp().Driver().AbsolutePositionForObject(button).Y
	if height := r.w.native.Canvas().Size().Height; top <= 0 || top+button.Size().Height > height {
		r.Errorf("%s is at %v in a window of %v", text, top, height)
	}
}

func TestAFormsSaveButtonIsInSightInTheSmallestWindow(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 1})
	r.w.native.Resize(leastSize)
	r.openForm("Game settings")
	r.wantInSight("Save")
	r.press("<Escape>")
	r.w.applyRequest(Request{Game: "signal"})
	r.openForm("Edit server")
	r.wantInSight("Save")
}

func TestAReminderGoesOnceItIsFollowed(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.press("<Return>")
	r.see("Type your user name first")
	r.press("alice")
	r.seeNo("Type your user name first")
	r.press("<Tab>", "<Return>")
	r.see("Type your password first")
	r.press("a")
	r.seeNo("Type your password first")
}

func TestRepairAndUninstallSpeakOfThemselves(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 1, PlayFor: time.Minute})
	r.tap("Install now")
	r.see("The game is ready")
	r.must(os.WriteFile(filepath.Join(r.w.snapshot.Games[0].Files.Dir, "phase_3.mf"), []byte("damaged"), 0o600))
	r.openForm("Game settings")
	r.tap("Repair")
	r.see("Repaired 1 file")

	r.login("ttr", "alice", false)
	r.see("Playing now")
	r.openForm("Game settings")
	r.tap("Uninstall")
	r.tap("Uninstall")
	r.see("Close the game first")
}

func TestLeavingAFormAsksOnlyAboutUnsavedChanges(t *testing.T) {
	const question = "Leave without saving?"
	r := newRig(t, sandbox.Setup{ArchiveSize: 1})
	toontown, pirates := r.w.snapshot.Games[0].Name, r.w.snapshot.Games[1].Name
	r.openForm("Game settings")
	r.tap(toontown)
	r.see("[Game settings]")

	edits := []func(){
		func() { r.field("Arguments").Replace("--windowed") },
		func() { r.tap("Get updates while Porthole is open") },
		func() { r.tap("macOS") },
	}
	for _, edit := range edits {
		r.openForm("Game settings")
		edit()
		edited := r.screen()
		r.tap("Repair")
		r.see(question)
		r.tap("Keep editing")
		if now := r.screen(); now != edited {
			t.Errorf("the form was\n%s\nand is\n%s", edited, now)
		}
		r.tap(toontown)
		r.see(question)
		r.tap("Leave")
		r.see("[Game settings]")
	}
	if attempts := r.w.model.Snapshot().Attempts; len(attempts) != 0 {
		t.Errorf("a repair began: %v", attempts)
	}

	r.w.applyRequest(Request{Game: "signal"})
	r.openForm("Edit server")
	r.press("x")
	r.w.typedShortcut(&desktop.CustomShortcut{KeyName: fyne.Key2, Modifier: fyne.KeyModifierShortcutDefault})
	r.see(question)
	r.tap("Leave")
	if title := r.w.navigator.currentTab().Title; title != pirates {
		t.Errorf("went to %s", title)
	}
}
