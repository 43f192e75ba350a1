//go:build unix

package launch

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestDeathBySignalIsACrash(t *testing.T) {
	err := start(t, registry(t), "", "sh", "-c", "kill -SEGV $$").Wait(t.Context())
	if crash, ok := errors.AsType[*Crash](err); !ok || crash.Status != "signal 11, segmentation fault" {
		t.Errorf("got %v", err)
	}
}

func TestStopEndsAGameThatIgnoresIt(t *testing.T) {
	t.Parallel()
	run := start(t, registry(t), "", "sh", "-c", "trap '' TERM; echo ready; sleep 60; exit 1")
	awaitLog(t, run, "ready")
	if err := errors.Join(run.Stop(), run.Wait(t.Context())); err != nil {
		t.Error(err)
	}
}

func TestWhatTheGameLeavesBehindNeitherHoldsTheRunNorDies(t *testing.T) {
	t.Parallel()
	goOn := filepath.Join(t.TempDir(), "go-on")
	script := `(for i in $(seq 400); do [ -e "$0" ] && break; sleep 0.05; done; echo survived) &`
	run := start(t, registry(t), "", "sh", "-c", script, goOn)
	if err := errors.Join(run.Wait(t.Context()), os.WriteFile(goOn, nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	awaitLog(t, run, "survived")
}
