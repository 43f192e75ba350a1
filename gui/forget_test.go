package gui

import (
	"testing"
	"time"

	"porthole/internal/dev/sandbox"
)

func TestForgettingAQueuedAccountLeavesItsQueue(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("alice", "queue"))
	r.tap("Play as queue")
	r.see("(queue: 15th in line)")
	release := r.holdServer() // so that its turn cannot come
	defer release()
	r.pick("queue", "Forget")
	r.see("It will also lose its place in line.")
	r.tap("Forget")
	r.idle()
	r.seeNo("queue")
	r.wantVisits("")
}

func TestAnAccountThatIsForgottenInATerminalLeavesItsQueue(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("alice", "queue"))
	r.tap("Play as queue")
	r.see("(queue: 15th in line)")
	release := r.holdServer()
	defer release()
	r.must(r.launcher.Accounts.Forget(r.Context(), "ttr", "queue"))
	r.see("The account queue has been forgotten, so it is not logging in.")
	r.idle()
	r.wantVisits("")
}

func TestALoginThatWaitsForItsUpdateDoesNotBringBackAForgottenAccount(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, rememberingNames("bob", "alice"))
	release := r.holdServer()
	r.press(sandbox.Password, "<Return>")
	r.see("[Cancel]")
	r.pick("alice", "Forget")
	r.tap("Forget")
	r.seeNo("(alice")
	release()
	r.idle()
	r.wantVisits("")
	if list, _ := r.launcher.Accounts.Load(); len(list.Accounts) != 1 || r.ring.Secrets() != nil {
		t.Errorf("it remembers %+v, with %q", list.Accounts, r.ring.Secrets())
	}
}

func TestTheGameOfAForgottenAccountGoesOn(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("bob", "alice"))
	r.tap("Play as alice")
	r.see("(alice: Playing now)")
	r.pick("alice", "Forget")
	r.tap("Forget")
	r.seeNo("(alice")
	r.tap("Play as bob")
	r.see("(bob: Playing now)")
	r.see("alice · Toontown Rewritten\nPlaying now\n[Stop]")
}
