package gui

import (
	"testing"
	"time"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/release"
)

func announcing(r *rig) {
	r.box.PublishRelease(sandbox.Release{Version: "99.0.0", Notes: "Logs in again.\nAnd has a new hat.", Installer: []byte("setup")})
	r.releases = release.Channel{Address: r.box.ReleaseList, PublicKey: sandbox.ReleaseKey()}
}

func asInstalled(r *rig) { r.runInstaller = func(string) error { return nil } }

func (r *rig) seeInAbout(text string) {
	r.Helper()
	r.w.navigator.showNumber(len(r.w.navigator.tabs))
	r.tap("About")
	r.see(text)
	r.press("<Escape>")
}

func TestTheBannerTellsOfANewVersion(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, announcing)
	r.see("Porthole 99.0.0 is out\nLogs in again.")
	r.tap("What's new")
	r.see("a new hat")
	r.press("<Escape>")
	r.tap("Update now")
	if opened := <-r.opened; opened != sandbox.ReleasePage {
		t.Errorf("opened %s", opened)
	}
	r.button("Later")
	r.tap("Skip")
	r.seeNo("99.0.0")

	r.seeInAbout("once a day")
	r.tap("Look for one once a day")
	r.until("the setting", func() bool { return r.w.snapshot.Settings.CheckVersion == config.Off })
	r.seeInAbout("is turned off")
}

func TestAboutSaysThatABuildDoesNotLookForNewVersions(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.seeInAbout("This build does not look for new versions")
	r.seeNo("once a day")
}

func TestUpdateNowRestartsWhileAGameRuns(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, announcing, asInstalled, remembering("alice"))
	r.tap("Play as alice")
	r.see("Playing now")
	r.tap("Update now")
	r.until("the window to close", r.w.isClosed)
	if !r.w.model.Presence.IsRestarting() || len(r.launcher.Runs.Running()) != 1 {
		t.Error("the window closed for good, or took the game with it")
	}
}

func TestUpdateNowOpensNoWindowOverAMinimisedOne(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, announcing, asInstalled)
	r.w.model.Presence.SetMinimised(true)
	r.tap("Update now")
	r.see("99.0.0 is installed")
	r.idle()
	if r.w.model.Presence.IsRestarting() {
		t.Error("the window restarts")
	}
}

func TestUpdateNowGivesUpNoDownload(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 5e6, DownloadLimit: 0.1}, announcing, asInstalled)
	r.tap("Install now")
	r.tap("Update now")
	r.see("Close Porthole and open it again")
	r.tap("OK")
	r.seeNo("99.0.0")
	if r.w.isClosed() {
		t.Error("the window has closed")
	}
}
