package e2e

import (
	"path/filepath"
	"testing"

	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/xdesk"
)

// GLFW waits for a window that it shows to come into sight, and such a one may never do so.
func TestAWindowOnAnotherWorkspaceStillAnswers(t *testing.T) {
	t.Parallel()
	startI3 := func(d *xdesk.Desktop) error { return d.StartTilingManager("focus_on_window_activation urgent") }
	for name, manager := range map[string]struct {
		start  func(*xdesk.Desktop) error
		goAway []string
	}{
		"openbox": {(*xdesk.Desktop).StartWindowManager, []string{"wmctrl", "-s", "1"}},
		"i3":      {startI3, []string{"i3-msg", "workspace", "2"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := newRig(t, sandbox.Setup{})
			r.must(manager.start(r.desk))
			quit := r.window()
			r.settle()
			r.run(manager.goAway[0], manager.goAway[1:]...)
			r.awaitWindowInSight(false)
			if out, status := r.run(filepath.Join(bin, "porthole")); status != 0 {
				t.Fatalf("status %d: %s", status, out)
			}
			r.awaitLog("second start")
			quit()
		})
	}
}

func TestAWindowThatOpensOnAnotherWorkspacePlays(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.rememberAlice()
	r.must(r.desk.StartTilingManager(`assign [title="Porthole"] 2`, "focus_on_window_activation urgent"))
	r.must(r.desk.Launch(r.desk.Command(filepath.Join(bin, "porthole"), "--play")))
	r.awaitVisits("alice alice")
}
