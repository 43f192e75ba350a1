package e2e

import (
	"image"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"porthole/internal/dev/sandbox"
	"porthole/internal/procs"
)

func TestStartedBySteamItKeepsTheGameUnderItsOwnProcess(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	r.must(r.desk.StartKeyring())
	remember := r.desk.Command(filepath.Join(bin, "porthole-cli"), "play", "tlopo", "--user", "alice", "--remember", "--detach")
	remember.Stdin = strings.NewReader(sandbox.Password + "\n")
	r.must(remember.Run())
	r.awaitVisits("alice")
	r.stopGames()
	r.window()

	fromSteam := r.desk.Command(filepath.Join(bin, "porthole"), "--game", "tlopo", "--user", "alice", "--play")
	fromSteam.Env = append(fromSteam.Env, "SteamGameId=15040202329267634176", "LD_PRELOAD=libm.so.6")
	r.must(r.desk.Launch(fromSteam))
	r.awaitVisits("alice alice")
	r.await("the run's record", func() bool { return len(r.running()) == 1 })
	keeper := r.running()[0].Keeper
	if !slices.ContainsFunc(procs.Family(fromSteam.Process.Pid), func(p procs.Process) bool { return p.PID == keeper }) {
		t.Error("the game is not under the process that Steam started")
	}
	if preload := r.box.Visits()[1].Env["LD_PRELOAD"]; preload != "" {
		t.Errorf("the game has inherited LD_PRELOAD=%s", preload)
	}

	// The first window is still the one that takes requests.
	if out, status := r.run(filepath.Join(bin, "porthole")); status != 0 {
		t.Errorf("status %d: %s", status, out)
	}
}

// A Deck's screen is so dense that Fyne would draw everything 1.8 times as large.
func TestTheWindowFitsASteamDecksScreen(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.desk.Env = append(r.desk.Env, "FYNE_SCALE=1.8") // Xvfb cannot claim a size in millimetres
	r.must(r.desk.StartWindowManager())
	r.window()
	r.press("alice", "<Tab>", sandbox.Password, "<Return>")
	r.awaitVisits("alice") // by then the window has its content, and so its least size
	r.awaitBounds("the window to fit", func(bounds image.Rectangle) bool { return bounds.In(image.Rect(0, 0, 1280, 800)) })
}
