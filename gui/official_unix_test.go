//go:build unix

package gui

import (
	"os"
	"path/filepath"
	"testing"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

func TestUsingAnOfficialInstallOutlastsGameSettings(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	official := filepath.Join(os.Getenv("HOME"), ".var/app/com.toontownrewritten.Launcher/data")
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, func(r *rig) {
		r.write(filepath.Join(official, "TTREngine"), "old")
		r.must(config.EditGame(r.home.ConfigFile, "ttr", func(g *config.Game) { g.Dir, g.Platform = "", "linux" }))
	})
	r.login("ttr", "alice", false)
	r.tap("Use that copy")
	r.idle()
	r.openForm("Game settings")
	r.tap("Save")
	r.formIsSaved()
	if _, err := os.Stat(filepath.Join(official, "phase_3.mf")); err != nil || r.entry("ttr").Dir != official || len(r.box.Visits()) != 1 {
		t.Errorf("%v, and dir is %q", err, r.entry("ttr").Dir)
	}
}
