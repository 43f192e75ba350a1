package gui

import (
	"os"
	"path/filepath"
	"testing"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

func TestARestoredBackupSaysWhereThePasswordsAre(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.login("ttr", "alice", true)
	r.idle()
	r.close()
	original := r.home.Root + ".old"
	r.must(os.Rename(r.home.Root, original))
	r.must(os.CopyFS(r.home.Root, os.DirFS(original)))
	r.open()
	r.see("the original has your saved passwords")
	r.seeDetails(filepath.Base(original))

	r.close()
	r.must(os.RemoveAll(original))
	r.open()
	r.tap("Play as alice")
	r.idle()
	r.wantVisits("alice alice")
}

func TestAGameThatLacksItsNewProgramIsNotCalledUpToDate(t *testing.T) {
	asLinux := func(r *rig) { r.byHand("tlopo", func(g *config.Game) { g.Platform = "linux" }) }
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, asLinux)
	r.tap("Pirates Online")
	r.tap("Install now")
	r.see("Up to date")

	r.notFound("/tlopo.bz2")
	r.tap("Repair")
	r.see("Part of the game's update is not ready yet")
	r.idle()
	r.seeNo("Up to date")
	r.seeNo("are fine")

	r.box.Intercept(nil)
	r.tap("Repair")
	r.see("Up to date")
}
