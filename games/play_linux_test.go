package games_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/mounttest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/xdesk"
)

func TestNothingIsDownloadedWhileTheDriveIsMissing(t *testing.T) {
	if !mounttest.Enter(t) {
		return
	}
	r, disk := newRig(t, sandbox.Start(), withFiles), t.TempDir()
	unplug := mounttest.Disk(t, disk, "10m")
	r.configure("ttr", func(g *config.Game) { g.Dir = filepath.Join(disk, "Games", "Toontown") })
	r.play("ttr", alice(), "ok")
	r.must(os.RemoveAll(filepath.Join(disk, "Games")))
	r.play("ttr", alice(), "ok")

	unplug()
	before := len(r.box.Requests(""))
	r.play("ttr", alice(), "failed: the drive that holds the game is missing…")
	seat := alice()
	seat.Player = answering()
	err := r.Play(r.game("ttr"), games.Options{NoUpdate: true}, seat)[0].Wait()
	authtest.Match(t, authtest.Outcome(err), "failed: the drive that holds the game is missing…")
	if left, _ := os.ReadDir(disk); len(left) != 0 || len(r.box.Requests("")) != before {
		t.Errorf("made %v, with %d requests", left, len(r.box.Requests(""))-before)
	}
}

func TestFilesStayWhileTheGameRunsBehindAWrapperInAnotherLaunchersFolder(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{ArchiveSize: 20e3, PlayFor: time.Minute})
	r.configure("ttr", func(g *config.Game) { g.Wrapper.List = []string{"sh", "-c", `"$@" &`, "wrapper"} })
	seat := alice()
	seat.Player = answering()
	r.must(r.Play(r.game("ttr"), games.Options{NoUpdate: true, Detach: true}, seat)[0].Wait())
	r.must(xdesk.Await("the game to come in", func() bool { return r.box.Visits() != nil }))
	if err := r.Update(r.game("ttr"), games.Options{}, answering()).Wait(); !errors.Is(err, update.ErrRunning) {
		t.Fatalf("the update gave %v", err)
	}
	run := r.Runs.Running()[0]
	r.must(errors.Join(run.Stop(), run.Wait(t.Context())))
	r.must(r.Update(r.game("ttr"), games.Options{}, answering()).Wait())
}

func TestToontownInheritsNoPreloadedLibrary(t *testing.T) {
	t.Setenv("LD_PRELOAD", "libc.so.6")
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	r.play("ttr", alice(), "ok")
	r.play("tlopo", alice(), "ok")
	r.configure("ttr", func(g *config.Game) { g.Env["LD_PRELOAD"] = "libm.so.6" })
	r.play("ttr", alice(), "ok")
	for i, want := range []string{"", "libc.so.6", "libm.so.6"} {
		if got := r.box.Visits()[i].Env["LD_PRELOAD"]; got != want {
			t.Errorf("game %d got %q", i, got)
		}
	}
}
