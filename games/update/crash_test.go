package update_test

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/soak"
	"porthole/internal/dev/suite"
	"porthole/internal/web"
)

// With VICTIM set, the test binary is an updater that kills itself at a given change to the disk.
// With STAY set, it is a game that runs until its input ends.
func TestMain(m *testing.M) {
	if os.Getenv("STAY") != "" {
		_, _ = io.ReadAll(os.Stdin)
		return
	}
	if os.Getenv("VICTIM") == "" {
		suite.Of(m).Run()
		return
	}
	var left atomic.Int64
	n, _ := strconv.ParseInt(os.Getenv("VICTIM"), 10, 64)
	left.Store(n)
	update.SetCheckpoint(func() error {
		if left.Add(-1) == 0 {
			self, _ := os.FindProcess(os.Getpid())
			_ = self.Kill()
			time.Sleep(time.Minute)
		}
		return nil
	})
	client, _ := web.New("", nil)
	if _, err := toontownJob(os.Args[1], os.Args[2], games.Linux, client).Run(context.Background()); err != nil {
		fmt.Print(err)
	}
}

// versions returns two versions of a game, with a file of each kind of change.
func versions() (before, after []sandbox.File) {
	patched := text("patched", "the new content")
	patched.Deltas = []sandbox.Delta{sandbox.Diff([]byte("the old content"), patched.Content.Data)}
	before = []sandbox.File{text("same", "1"), text("patched", "the old content")}
	after = []sandbox.File{text("same", "1"), patched, text("new/added", "2")}
	for i := range 4 {
		name := fmt.Sprintf("res/phase_%d", i)
		before = append(before, sandbox.File{Name: name, Content: sandbox.Filler("old"+name, 20e3)})
		after = append(after, sandbox.File{Name: name, Content: sandbox.Filler("new"+name, 40e3)})
	}
	return before, after
}

// checkAfterInterruption checks what must hold after an update has been cut short, and reports whether it left a mixture.
func (r *rig) checkAfterInterruption(before, after []sandbox.File, playFirst bool) (mixed bool) {
	r.Helper()
	old, next := contents(before...), contents(after...)
	old["settings"] = "mine"
	next["settings"] = "mine"
	got := tree(r.Dir)
	for name := range next {
		if got[name] != old[name] && got[name] != next[name] {
			r.Fatalf("%s is neither version: %.20q", name, got[name])
		}
	}
	mixed = !maps.Equal(got, old) && !maps.Equal(got, next)
	if playFirst {
		_, release, err := update.Hold(r.Context(), r.Dir)
		r.must(err)
		got = tree(r.Dir)
		if !maps.Equal(got, old) && !maps.Equal(got, next) {
			r.Fatalf("Play would start on a mixture: %.20q", got)
		}
		release()
	}
	return mixed
}

func (r *rig) prepareUpdate(before, after []sandbox.File) {
	r.write("settings", "mine")
	r.install(before...)
	r.box.PublishToontown(after...)
}

func TestKilledAtRandomPoints(t *testing.T) {
	box := sandbox.Start()
	defer box.Close()
	client, _ := web.New("", nil)
	before, after := versions()
	random := rand.New(rand.NewPCG(soak.Seed(t), 0))
	self, _ := os.Executable()

	kills, mixtures := 0, 0
	for rounds := 0; kills < soak.Size(60, 1000); rounds++ {
		if rounds > 5000 {
			t.Fatalf("only %d kills landed", kills)
		}
		job := toontownJob(filepath.Join(t.TempDir(), "game"), box.Toontown, games.Linux, client)
		r := &rig{T: t, Job: job, box: box}
		r.prepareUpdate(before, after)
		// Each run takes up what the last one left, until one gets through.
		for killed := true; killed; {
			victim := exec.Command(self, r.Dir, box.Toontown)
			victim.Env = append(os.Environ(), fmt.Sprint("VICTIM=", 1+random.IntN(20)))
			out, err := victim.Output()
			if len(out) > 0 {
				t.Fatalf("the next run failed: %s", out)
			}
			killed = err != nil
			if killed {
				kills++
			}
			playFirst := random.IntN(2) == 0
			mixed := r.checkAfterInterruption(before, after, playFirst)
			if mixed {
				mixtures++
			}
		}
		r.checkFolder(append(after, text("settings", "mine"))...)
	}
	t.Logf("%d kills, %d of them in mid-commit", kills, mixtures)
	if mixtures == 0 {
		t.Error("no kill fell inside a commit")
	}
}

func TestFullDiskAtEveryPoint(t *testing.T) {
	before, after := versions()
	for point, reached := int64(1), true; reached; point++ {
		run(t, fmt.Sprint(point), func(r *rig) {
			r.prepareUpdate(before, after)
			var changes atomic.Int64
			undo := update.SetCheckpoint(func() error {
				if changes.Add(1) >= point {
					return syscall.ENOSPC
				}
				return nil
			})
			_, err := r.Job.Run(r.Context())
			undo()
			reached = changes.Load() >= point
			if reached {
				authtest.Match(r.T, authtest.Outcome(err), "failed: could not …no space left…")
			}
			r.checkAfterInterruption(before, after, true)
			r.update("ok")
			r.checkFolder(append(after, text("settings", "mine"))...)
		})
	}
}

func TestAnEmptiedStageBlocksPlayUntilAnUpdate(t *testing.T) {
	before, after := versions()
	run(t, "cleaner", func(r *rig) {
		r.prepareUpdate(before, after)
		undo := update.SetCheckpoint(func() error {
			if tree(r.Dir)["new/added"] != "" {
				return syscall.EROFS
			}
			return nil
		})
		r.update("failed: could not install patched: …read-only…")
		undo()
		r.must(os.RemoveAll(filepath.Join(r.Dir, ".porthole", "stage")))
		for range 2 {
			_, _, err := update.Hold(r.Context(), r.Dir)
			authtest.Match(r.T, authtest.Outcome(err), "failed: the game is incomplete…")
		}
		r.update("ok")
		r.checkAfterInterruption(before, after, true)
	})
}
