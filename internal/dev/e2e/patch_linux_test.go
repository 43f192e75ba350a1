package e2e

import (
	"path/filepath"
	"testing"
	"time"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/xdesk"
)

// publishSlowPatch installs Toontown, and then publishes a patch that takes ten minutes within the download limit.
func (r *rig) publishSlowPatch() {
	r.Helper()
	r.linuxTerminal()("", "update", "ttr")
	r.box.PublishToontown(sandbox.File{Name: "patch.mf", Content: sandbox.Filler("patch", 60e6)})
	r.must(config.EditSettings(r.home.ConfigFile, func(s *config.Settings) { s.DownloadLimit = 0.1 }))
}

func TestAMinimisedWindowDoesNotPaintADownload(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{ArchiveSize: 1})
	r.publishSlowPatch()
	r.must(r.desk.StartWindowManager())
	window := r.desk.Command(filepath.Join(bin, "porthole"))
	window.Env = append(window.Env, xdesk.CountPainting...)
	r.must(r.desk.Launch(window))
	r.await("the download", func() bool { return len(r.box.Requests("patch.mf")) > 0 })
	r.must(r.desk.Focus("Porthole"))

	// The progress changes several times a second, so a window that paints it is never still for this long.
	const still = 3 * time.Second
	r.onWindow("windowminimize", "--sync", "%1")
	painted, lastPaint := 0, time.Now()
	r.await("the painting to stop", func() bool {
		if now := xdesk.Painting(window.Process.Pid); now != painted || painted == 0 {
			painted, lastPaint = now, time.Now()
		}
		return time.Since(lastPaint) > still
	})

	_, err := r.desk.Do("search", "--name", "^Porthole$", "windowactivate", "--sync")
	r.must(err)
	for range 5 {
		r.await("the progress to be painted again", func() bool { return xdesk.Painting(window.Process.Pid) > painted })
		time.Sleep(200 * time.Millisecond)
		painted = xdesk.Painting(window.Process.Pid)
	}
}
