package gui

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2/container"

	"porthole/gui/internal/tabbar"
	"porthole/gui/kit"
	"porthole/internal/dev/sandbox"
)

func (r *rig) wantPasswordFocused(text string) {
	r.Helper()
	password := r.field("Password")
	r.until("the focus to be in the password", func() bool { return r.w.native.Canvas().Focused() == password })
	if password.Text != text || r.button("Play").Disabled() {
		r.Errorf("the password is %q, and Play disabled is %v", password.Text, r.button("Play").Disabled())
	}
}

func TestRefusalIsSaidBesideTheField(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.press("<Return>")
	r.see("Type your user name first")
	r.press("alice", "<Return>", "a guess", "<Tab>", "<Return>")
	r.see("do not go together")
	r.wantPasswordFocused("a guess")

	r.login("tlopo", "banned", false)
	r.tap("Find out more")
	if link := <-r.opened; link != "https://tlopo.com/account/" {
		t.Errorf("opened %s", link)
	}
}

func TestADialogGrowsToShowItsError(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.w.navigator.show(tabbar.Key{Kind: tabbar.Settings})
	r.tap("Use a passphrase…")
	r.press("short", "<Return>")
	r.see("at least 8")
	r.visit(func(object kit.Object) {
		if scroll, ok := object.(*container.Scroll); ok && scroll.Content.MinSize().Height > scroll.Size().Height {
			t.Errorf("%v of content in %v", scroll.Content.MinSize(), scroll.Size())
		}
	})
}

func TestSpaceOnPlayTypesNothing(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.press("alice", "<Tab>", "a guess", "<Tab>", "<Tab>", "<Space>")
	r.see("do not go together")
	r.wantPasswordFocused("a guess")
}

func TestDoubleClickLogsInOnce(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.login("ttr", "alice", false)
	r.tap("Play")
	r.press("<Return>")
	r.idle()
	if n := len(r.box.Requests("password=")); n != 1 || r.field("Password").Text != "" {
		t.Errorf("%d logins, leaving %q in the field", n, r.field("Password").Text)
	}
}

func TestLeaveQueueAndCancelASilentServer(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.login("ttr", "queue", false)
	r.see("th in line · ")
	r.tap("Leave queue")
	r.idle()
	r.wantPasswordFocused(sandbox.Password)

	r.box.Intercept(func(_ http.ResponseWriter, req *http.Request, _ http.Handler) { <-req.Context().Done() })
	r.press("<Return>")
	r.see("Logging in")
	r.tap("Cancel")
	r.idle()
	r.wantPasswordFocused(sandbox.Password)
}

func TestDialogsComeOneAtATimeAndNameTheirAccount(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.login("ttr", "code", false)
	r.login("tlopo", "unverified", false)
	r.until("both questions", func() bool { return len(r.w.snapshot.Questions) == 2 })
	for range 2 {
		if n := len(r.w.native.Canvas().Overlays().List()); n != 1 {
			t.Fatalf("%d dialogs on screen", n)
		}
		if strings.Contains(r.screen(), "code · Toontown Rewritten") {
			r.press("<Return>") // an empty code is not sent
			r.press(sandbox.Code)
		} else {
			r.see("unverified · Pirates Online")
		}
		r.press("<Return>")
	}
	r.idle()
	if n := len(r.box.Visits()); n != 2 {
		t.Errorf("%d games started", n)
	}
}

func TestADialogWaitsWhileThePlayerTypes(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	release := r.holdServer()
	r.login("ttr", "code", false)
	r.w.applyRequest(Request{Game: "tlopo", User: "alice"})
	r.press("half a pass")
	password := r.field("Password")
	release()
	r.see("Waiting for you")
	pause := time.Now().Add(2 * time.Second)
	r.until("a pause", func() bool { return time.Now().After(pause) })
	r.press("word")
	r.tap("Answer")
	r.see("Enter your code")
	if typed := password.Text; typed != "half a password" {
		t.Errorf("the field holds %q", typed)
	}
}

func TestAFailureOnAnotherTabWaitsInTheActivityBar(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	release := r.holdServer()
	r.login("ttr", "banned", false)
	r.tap("Pirates Online")
	release()
	r.see("Needs a look")
	r.tap("Show")
	r.see("switched off")
	r.seeNo("Needs a look")
}

func TestTooFastCountsDown(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.login("tlopo", "hasty", false)
	r.see("[Play in 5")
	r.press("<Return>")
	if len(r.w.model.Snapshot().Attempts) != 0 {
		t.Error("Play worked during the countdown")
	}
	afterTheWait := r.w.model.Snapshot()
	afterTheWait.Games[1].Wait = 0
	r.w.navigator.page.Draw(afterTheWait)
	r.see("[Play]")
	r.wantPasswordFocused(sandbox.Password)
}

func TestCrashShowsStatusAndMaskedLog(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.login("ttr", "crash", false)
	r.see("exit status 70")
	r.see("Using cookie [hidden]")
	r.press("<Escape>")
	r.see("[Play]")
}

func TestRememberedAccounts(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.login("ttr", "alice", true)
	r.idle()
	r.login("ttr", "bob", true)
	r.idle()

	r.restart()
	r.see("<User name:bob>")
	r.see("(saved):>")
	r.field("Password").Password = false // the reveal icon
	r.w.native.Canvas().Focus(r.field("Account"))
	r.press("<Down>", "<Down>", "<Return>")
	r.see("<User name:alice>")
	if !r.field("Password").Password {
		t.Error("the password field stayed revealed for another account")
	}

	r.tap("Forget")
	r.press("<Return>") // starts on Cancel
	r.tap("Forget")
	r.tap("Forget")
	r.see("<User name:bob>")
	if n := len(r.ring.Secrets()); n != 1 {
		t.Errorf("%d secrets are left", n)
	}
}

func TestNoKeyringIsExplained(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, func(r *rig) { r.ring = "" })
	r.login("ttr", "alice", true)
	r.see("not its password")
	r.idle()
	r.restart()
	r.see("<User name:alice>")
	r.wantPasswordFocused("")
}

func TestALaterWindowFindsTheGameAndStopsIt(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	r.login("ttr", "alice", true)
	r.see("Playing 0:00")
	r.restart()
	r.see("Playing 0:00")

	r.press("<Return>")
	r.see("already playing")
	r.press("<Escape>")
	r.tap("Forget")
	r.tap("Forget")
	r.see("<User name:>")
	r.tap("Stop")
	r.tap("Stop the game")
	r.idle()
	if n := len(r.box.Requests("password=")); n != 1 || r.w.dialogs.IsOpen() {
		t.Errorf("%d logins, and on screen:\n%s", n, r.screen())
	}
}

func TestClosingDuringAQuestionEndsThePlay(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.login("ttr", "code", true)
	r.see("Enter your code")
	r.restart() // Close would wait for ever on a play that missed it
	r.see("<User name:>")
}

func TestBrokenFiles(t *testing.T) {
	var good []byte
	r := newRig(t, sandbox.Setup{}, func(r *rig) {
		good, _ = os.ReadFile(r.home.ConfigFile)
		r.write(r.home.ConfigFile, "[games.ttr]\ndir = \"C:\\temp\"\n")
		r.write(filepath.Join(r.home.State, "accounts.json"), "{")
	})
	r.see("line 2")
	r.see("accounts.json is damaged")
	r.seeNo("[Play]")

	r.write(r.home.ConfigFile, string(good)+"[games.odd]\nprotocol = 'gopher'\n")
	r.press("<Return>")
	r.tap("odd")
	r.see(`"gopher" is not one of`)
	r.login("ttr", "alice", true)
	r.idle()
	if n := len(r.box.Visits()); n != 1 {
		t.Errorf("%d games started", n)
	}
}
