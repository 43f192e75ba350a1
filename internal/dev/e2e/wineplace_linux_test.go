//go:build packages

package e2e

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"porthole/internal/dev/sandbox"
)

func TestPackagesReopenAsTheyWereLeftUnderWine(t *testing.T) {
	find := packaged(t, "package-windows")
	b := newWineRig(t, sandbox.Setup{})
	b.configureOnlyToontown(fmt.Sprintf("api_url = '%s/api'\n", b.box.Toontown))
	b.desk.Env = append(b.desk.Env, "FYNE_THEME=light")
	b.must(b.desk.StartWindowManager())
	portable := t.TempDir()
	sh(t, "unzip", "-q", find("*.zip"), "-d", portable)
	settle := func() { time.Sleep(3 * time.Second) }
	open := func() {
		b.open("sh", filepath.Join(checkout(), "scripts/wine.sh"), filepath.Join(portable, "Porthole/porthole.exe"))
		settle()
	}
	reopen := func() {
		settle()
		b.must(b.desk.AskToClose(b.desk.Window("Porthole")))
		b.run("wineserver", "--wait")
		open()
	}

	open()
	b.press("<Tab>", "<Caps_Lock>")
	b.await("the warning of Caps Lock", b.showsCaution)
	b.press("<Caps_Lock>")

	b.onWindow("windowsize", "%1", "811", "533", "windowmove", "%1", "40", "70")
	b.awaitPlace(aCorner)
	reopen()
	b.awaitPlace(aCorner)

	b.must(b.desk.ToggleMaximised(b.desk.Window("Porthole")))
	reopen()
	b.await("the window to be maximised", b.isMaximised)
	b.must(b.desk.ToggleMaximised(b.desk.Window("Porthole")))
	b.awaitPlace(aCorner)
}
