package gui

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"porthole/internal/dev/sandbox"
)

func (r *rig) drop(paths ...string) {
	var files []fyne.URI
	for _, path := range paths {
		files = append(files, storage.NewFileURI(path))
	}
	r.w.takeDropped(fyne.Position{}, files)
}

// download returns the path of a pack that the player has downloaded.
func (r *rig) download(name, text string) string {
	path := filepath.Join(r.TempDir(), name)
	r.write(path, string(sandbox.ContentPack(text)))
	return path
}

// wantPack checks a file in Toontown's folder. For "" it must not be there.
func (r *rig) wantPack(name, text string) {
	r.Helper()
	content, err := os.ReadFile(filepath.Join(r.home.Games, "ttr", name))
	if text == "" && err == nil || text != "" && string(content) != string(sandbox.ContentPack(text)) {
		r.Errorf("%s has %q", name, content)
	}
}

func TestAPackIsAddedSwitchedAndRemoved(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.tap("Packs")
	r.see("No packs yet")
	r.chosenPath = r.download("Neon #1.mf", "neon")
	r.tap("Add a pack…")
	r.see("Added Neon #1.mf.")
	r.wantPack("resources/Neon #1.mf", "neon")

	r.w.native.Canvas().Focus(r.button("Neon #1.mf"))
	r.press("<Space>")
	r.see("Off · ")
	r.wantPack("resources/Neon #1.mf", "")
	r.press("<Space>") // the row has kept the keyboard
	r.seeNo("Off · ")

	r.tap("Open folder")
	r.handed(filepath.Join(r.home.Games, "ttr", "resources"))
	r.tap("Remove")
	r.see("Remove Neon #1.mf?")
	r.tap("Remove")
	r.see("No packs yet")
	r.wantPack("resources/Neon #1.mf", "")

	r.write(filepath.Join(r.home.Games, "ttr", "resources", "by hand.mf"), "anything")
	r.see("[by hand.mf]")
}

func TestDroppedFiles(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	page := filepath.Join(t.TempDir(), "page.mf")
	r.write(page, "<html>")
	r.drop(page, r.download("50% off.mf", "first"))
	r.see("Added 50% off.mf.")
	r.see("page.mf")
	r.wantPack("resources/page.mf", "")
	r.press("<Escape>")
	r.seeNo("page.mf")

	r.drop(r.download("50% off.mf", "second"))
	r.see("Replace 50% off.mf?")
	r.press("<Return>") // the keyboard starts on Keep mine
	r.see("Or drop")
	r.wantPack("resources/50% off.mf", "first")
	r.drop(r.download("50% off.mf", "second"))
	r.tap("Replace it")
	r.see("Added")
	r.wantPack("resources/50% off.mf", "second")

	r.tap("Pirates Online")
	r.seeNo("[Packs]")
	r.drop(page)
	r.see("drop it on the tab of a game that has a Packs section")
}

func TestPacksStayAsTheyAreDuringPlay(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	r.drop(r.download("one.mf", "one"))
	r.see("Added")
	r.login("ttr", "alice", false)
	r.see("Playing now")
	r.drop(r.download("two.mf", "two"))
	r.see("Close the game to change its packs.")
	r.see("is running")
	r.wantPack("resources/two.mf", "")
	if !r.button("one.mf").Disabled() || !r.button("Add a pack…").Disabled() {
		t.Error("the buttons can be pressed")
	}
}

func TestOpenScreenshots(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.openForm("Game settings")
	r.tap("Open screenshots")
	r.see("no folder of screenshots yet")
	r.write(filepath.Join(r.home.Games, "ttr", "screenshots", "one.png"), "")
	r.tap("Open screenshots")
	r.handed(filepath.Join(r.home.Games, "ttr", "screenshots"))
}
