package gui

import (
	"testing"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

func TestInstallCancelRepairAndPlayAnyway(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 200e3, DownloadLimit: 0.1})
	r.tap("Install now")
	r.see("kB/s")
	r.tap("Cancel")
	r.see("Not installed yet")

	r.launcher.SetDownloadLimit(0)
	r.login("ttr", "alice", false)
	r.idle()
	r.press("<Escape>") // the practice game ended at once, and its notice is in the way
	r.see("Up to date")
	r.tap("Repair")
	r.see("files are fine")

	r.notFound("patch")
	r.login("ttr", "alice", false)
	r.tap("Play anyway")
	r.idle()
	if n := len(r.box.Visits()); n != 2 {
		t.Errorf("%d games started", n)
	}
	r.byHand("tlopo", func(g *config.Game) { g.Platform = "windows" })
	r.reload()
	r.login("tlopo", "alice", false)
	r.seeDetails("HTTP 404")
	r.seeNo("Play anyway")
}

func TestClosingDuringADownloadLosesNothing(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 200e3, DownloadLimit: 0.1})
	r.tap("Install now")
	r.see("kB/s")
	r.restart()
	r.launcher.SetDownloadLimit(0)
	r.tap("Install now")
	r.see("The game is ready")
	for _, request := range r.box.Requests(".bz2") {
		if request.Header.Get("Range") != "" {
			return
		}
	}
	t.Error("no download was resumed")
}

func TestAPatchShowsOnItsTabAndCanBeCancelledOrTurnedOff(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 1, DownloadLimit: 0.1})
	r.tap("Install now")
	r.see("The game is ready")
	r.box.PublishToontown(sandbox.File{Name: "patch.mf", Content: sandbox.Filler("patch", 20e6)})
	r.restart()
	r.see("Getting an update")
	r.see("kB/s")
	r.tap("Cancel")
	r.see("Installed. Play checks for updates.")

	const tickBox = "Get updates while Porthole is open"
	for _, want := range []config.Switch{config.Off, config.On} {
		r.openForm("Game settings")
		r.tap(tickBox)
		r.tap("Save")
		r.formIsSaved()
		if game, _ := r.w.model.Snapshot().Game("ttr"); game.Entry.AutoUpdate != want {
			t.Errorf("auto_update is %v, want %v", game.Entry.AutoUpdate, want)
		}
	}
}
