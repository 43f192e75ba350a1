package gui

import (
	"strings"
	"testing"
	"time"

	"porthole/auth/accounts"
	"porthole/gui/internal/tabbar"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

// These tests hold a typed password to its account, its server and the player's consent.

func rememberingNames(users ...string) func(*rig) {
	return func(r *rig) {
		for _, user := range users {
			r.must(accounts.Open(r.home.State, r.ring).Use("ttr", user))
		}
	}
}

func TestALoginElsewhereDoesNotMoveTheFieldBeingTypedIn(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, rememberingNames("bob", "alice"))
	r.press("open ")
	r.must(r.launcher.Accounts.Use("ttr", "bob"))
	r.until("bob to have played last", func() bool { return r.w.snapshot.Games[0].LastUsed() == "bob" })
	r.press("sesame", "<Return>")
	r.idle()
	r.wantVisits("alice")
}

func TestAPasswordTypedInPlaceNeedNotBeSaved(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, rememberingNames("alice"))
	r.press(sandbox.Password, "<Tab>", "<Space>", "<Return>")
	r.idle()
	r.wantVisits("alice")
	if secrets := r.ring.Secrets(); secrets != nil {
		t.Errorf("the keyring holds %q", secrets)
	}
}

func TestAPasswordThatWasSavedInTheQueueCannotBeRevealed(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, rememberingNames("dropped"))
	r.press(sandbox.Password, "<Return>")
	r.see("in line")
	r.seeNo(sandbox.Password)
	if len(r.w.model.Snapshot().Attempts) == 0 {
		t.Error("the password stayed on screen for the whole queue")
	}
	r.idle()
	r.wantTypingPassword("")

	r.login("ttr", "queue", true)
	r.see("(queue: 15th in line)")
	r.pick("queue", "Change password")
	r.wantTypingPassword("")
}

func TestTheSearchDoesNotHideAFieldThatIsAskedFor(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, rememberingNames("alice", "b", "c", "d", "e", "f", "g", "h"), func(r *rig) {
		r.must(accounts.Open(r.home.State, r.ring).SetGroup("ttr", "Trio", []string{"alice", "b"}))
	})
	r.w.native.Canvas().Focus(r.field("Who's playing?"))
	r.press("tri", "<Return>", "secret")
	r.see("[Play as Trio]")
	r.wantTypingPassword("secret")
}

func TestAPasswordDoesNotFollowAChangeOfAddress(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.press("alice", "<Tab>", "for the old server")
	r.w.model.Tab("ttr").Entry.Change(func(g *config.Game) { g.APIURL = r.box.Pirates })
	for r.w.model.Snapshot().Games[0].Origin == r.w.snapshot.Games[0].Origin {
		time.Sleep(time.Millisecond)
	}
	r.press("<Return>") // before the window has drawn the change
	r.idle()
	if sent := r.box.Requests("password="); len(sent) != 0 {
		t.Errorf("it sent %+v", sent)
	}
}

func TestRememberMeIsNeverTickedUnasked(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice"))
	r.tap("Add an account")
	r.press("<Escape>")
	r.pick("alice", "Forget")
	r.tap("Forget")
	r.seeNo("Who's playing?")
	if r.button("Remember me").Selected() {
		t.Error("it is ticked for the next player")
	}
}

func TestAFormThatWasLeftDoesNotTakeTheChoiceLater(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, rememberingNames("alice"))
	release := r.holdServer()
	r.tap("Add an account")
	r.press("bob", "<Tab>", sandbox.Password, "<Return>")
	r.tap("Cancel") // the form's, which comes before the login's
	r.press("half")
	release()
	r.idle()
	r.see("(bob: Played today)")
	r.wantTypingPassword("half")
}

func TestAShortcutPlaysTheSavedLoginAndNotWhatIsHalfTyped(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice"))
	r.pick("alice", "Change password")
	r.press("half")
	r.w.applyRequest(Request{User: "alice", Play: true})
	r.idle()
	r.wantVisits("alice")
}

func TestEachGameHasItsOwnOfferOfAPassphrase(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, func(r *rig) { r.ring = "" })
	for _, game := range []string{"ttr", "tlopo"} {
		r.login(game, "alice", true)
		r.idle()
	}
	if warnings := r.w.snapshot.Warnings; len(warnings) != 2 {
		t.Errorf("the banner has %+v", warnings)
	}
}

func TestAChangeOfTabLeavesADialogTheKeyboardAndClosesAMenu(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("code"))
	r.press("<Right>")
	r.w.navigator.show(tabbar.Key{Kind: tabbar.Settings})
	if r.w.isCovered() {
		t.Error("the row's menu lies over another tab")
	}
	r.login("ttr", "code", false)
	r.see("Enter your code")
	r.w.applyRequest(Request{Game: "tlopo"})
	if r.w.native.Canvas().Focused() == nil || !strings.Contains(r.screen(), "Enter your code") {
		t.Error("the dialog has lost the keyboard")
	}
}

func TestTypingAfterChoosingARowGoesToItsPasswordAndNotTheSearch(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, rememberingNames("alice", "bob", "c", "d", "e", "f", "g", "h", "i"))
	r.clickRow("alice")
	r.wantTypingPassword("")
	r.w.native.Canvas().FocusPrevious()
	r.press("<Down>", sandbox.Password, "<Return>")
	r.idle()
	r.wantVisits("bob")
}
