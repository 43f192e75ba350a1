//go:build screenshots

package e2e

import (
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"porthole/internal/dev/sandbox"
)

func patchDay(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{PlayFor: time.Hour, ArchiveSize: 1})
	s.must(s.desk.StartKeyring())
	s.remember("alice")
	s.stopGames()
	s.publishSlowPatch()
	s.window()
	s.pause()
	s.shoot("77-getting-an-update")
	s.showTab("tlopo")
	s.shoot("78-update-from-another-tab")
	s.showTab("ttr")
	s.press("<Return>")
	s.shoot("79-play-joins-the-update")
}

func newVersion(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{})
	s.box.PublishRelease(sandbox.Release{Version: "99.0.0", Notes: "Logs in to Pirates again.\n\nAlso:\n- Faster updates\n- A new theme"})
	s.listAsSaved("alice", "bob")
	program := filepath.Join(t.TempDir(), "porthole")
	const variable = "-X porthole/internal/release."
	flags := variable + "listAddress=" + s.box.ReleaseList + " " + variable + "publicKey=" + sandbox.ReleaseKey()
	s.must(exec.Command("go", "build", "-tags", windowTags, "-ldflags", flags, "-o", program, "porthole/cmd/porthole").Run())
	s.open(program)
	s.pause()
	s.shoot("80-new-version")
	const whatsNewX, whatsNewY = 692, 70
	s.click(whatsNewX, whatsNewY, 1)
	s.shoot("81-whats-new")
	s.press("<Escape>")
	s.showTab(settingsTab)
	s.shoot("82-settings-with-new-versions")
}
