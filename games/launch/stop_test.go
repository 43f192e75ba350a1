package launch

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/gofrs/flock"

	"porthole/internal/dev/xdesk"
)

// These two tests spell out the files of Porthole 0.1, which may still be running after an upgrade.

func TestAKeeperOfTheFirstReleaseIsFoundAndStopped(t *testing.T) {
	r := registry(t)
	base := filepath.Join(r.State, "runs", "20260101-120000-ttr-abcdef")
	const started = `{"version":1,"data":{"game":"ttr","user":"alice","started":"2026-01-01T12:00:00Z"`
	lock := flock.New(base + ".lock")
	err := errors.Join(os.MkdirAll(filepath.Dir(base), 0o700), lock.Lock(), os.WriteFile(base+".json", []byte(started+"}}"), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	go func() {
		defer lock.Close()
		if err := xdesk.Await("the request to stop", func() bool { return os.Remove(base+".stop") == nil }); err == nil {
			_ = os.WriteFile(base+".json", []byte(started+`,"ended":"2026-01-01T13:00:00Z"}}`), 0o600)
		}
	}()

	found := r.Running()
	if len(found) != 1 || found[0].User != "alice" {
		t.Fatalf("running: %+v", found)
	}
	if err := errors.Join(found[0].Stop(), found[0].Wait(t.Context())); err != nil || len(r.Running()) != 0 {
		t.Errorf("after Stop: %v, %+v", err, r.Running())
	}
}

func TestTheFirstReleaseCanStopAKeeper(t *testing.T) {
	r := registry(t)
	run := start(t, r, "stay")
	awaitLog(t, run, "ready")
	err := os.WriteFile(filepath.Join(r.State, "runs", run.ID+".stop"), nil, 0o600)
	if err = errors.Join(err, run.Wait(t.Context())); err != nil || !run.finalRecord().Stopped {
		t.Errorf("%v, %+v", err, run.finalRecord())
	}
}

func TestARequestBeforeTheWatchIsNotMissed(t *testing.T) {
	stopFile := filepath.Join(t.TempDir(), "run.stop")
	if err := os.WriteFile(stopFile, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if wasAsked := awaitStopRequest(stopFile, t.Context().Done()); !wasAsked {
		t.Error("the request was missed")
	}
}

func TestARequestIsFoundWhereNoWatchCanBeHad(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "not there yet, and so not watched")
	time.AfterFunc(100*time.Millisecond, func() {
		_ = os.Mkdir(folder, 0o700)
		_ = os.WriteFile(filepath.Join(folder, "run.stop"), nil, 0o600)
	})
	patience, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if wasAsked := awaitStopRequest(filepath.Join(folder, "run.stop"), patience.Done()); !wasAsked {
		t.Error("the request was missed")
	}
}

func TestARequestCountsEvenIfItsFileCannotBeRemoved(t *testing.T) {
	stopFile := filepath.Join(t.TempDir(), "run.stop")
	if err := os.MkdirAll(filepath.Join(stopFile, "in the way"), 0o700); err != nil {
		t.Fatal(err)
	}
	patience, cancel := context.WithTimeout(t.Context(), 10*time.Second)
	defer cancel()
	if wasAsked := awaitStopRequest(stopFile, patience.Done()); !wasAsked {
		t.Error("the request was missed")
	}
}
