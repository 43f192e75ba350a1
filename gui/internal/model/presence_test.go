package model

import (
	"testing"
	"time"

	"porthole/games"
	"porthole/internal/dev/sandbox"
)

func TestTheWindowHidesUntilTheGameEnds(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, afterLaunch("hide"))
	r.inDialog.Store(true)
	r.play("ttr", typed("alice"))
	running := r.stage(games.Running)
	if r.Snapshot().Visibility != Shown {
		t.Error("it hid with a dialog open")
	}
	r.inDialog.Store(false)
	r.visibility(Hidden)
	r.Activity.Stop(running.ID)
	r.visibility(Shown)
}

func TestAWindowThatWasFetchedBackStays(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, afterLaunch("hide"))
	r.play("ttr", typed("alice"))
	r.visibility(Hidden)
	r.Presence.Return()
	r.tick()
	if r.Snapshot().Visibility != Shown {
		t.Error("it hid again")
	}
}

func TestTheWindowClosesOnceTheGameHasSettled(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, afterLaunch("close"))
	r.play("ttr", typed("alice"))
	r.visibility(Hidden)
	r.visibility(Closed)
	if playing := time.Since(r.launcher.Runs.Running()[0].Started); playing < 5*time.Second {
		t.Errorf("it closed after %v", playing)
	}
}

func TestTheWindowStaysToTellOfARefusal(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, afterLaunch("close"))
	r.play("ttr", typed("banned"), typed("alice"))
	r.stage(games.Running)
	r.tick()
	if r.Snapshot().Visibility != Shown {
		t.Error("it made way")
	}
}

func TestClosingAsksOnlyInAQueue(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	r.play("ttr", typed("queue"))
	r.stage(games.Queued)
	r.Presence.AskToClose()
	r.Questions.Answer(r.question().ID, Answer{Choice: No})
	r.Presence.AskToClose()
	r.Presence.AskToClose()
	if now := r.Snapshot(); len(now.Questions) != 1 || now.Visibility != Shown {
		t.Errorf("it asks %+v, and is %v", now.Questions, now.Visibility)
	}

	r.stage(games.Running)
	if now := r.Snapshot(); now.Questions != nil || now.Visibility != Shown {
		t.Errorf("after the queue it asks %+v, and is %v", now.Questions, now.Visibility)
	}
	r.Presence.AskToClose()
	if r.Snapshot().Visibility != Closed {
		t.Error("it did not close")
	}
}
