package gui

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"porthole/gui/internal/dialog"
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
	release := r.holdServer()
	r.login("ttr", "code", false)
	r.login("tlopo", "unverified", false)
	release()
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
	r.until("both games to start", func() bool { return len(r.box.Visits()) == 2 })
	r.wantVisits("code unverified")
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

func TestACrashOffersPlayAgainAndItsMaskedLog(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("crash"))
	r.press("<Return>")
	r.see("The game stopped with a problem.")
	r.seeDetails("exit status 70", "Using cookie [hidden]")
	r.tap("Details")
	r.tap("Copy")
	copied := fyne.CurrentApp().Clipboard().Content()
	if !strings.Contains(copied, "exit status 70") || !strings.Contains(copied, "Using cookie [hidden]") {
		t.Errorf("the clipboard holds %q", copied)
	}
	r.tap("Close")
	r.tap("Play again")
	r.idle()
	r.wantVisits("crash crash")
}

func TestALaterWindowFindsTheGameAndStopsIt(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	r.login("ttr", "alice", true)
	r.see("Playing now")
	r.restart()
	r.see("Playing now")

	r.press("<Return>")
	r.see("already playing")
	r.press("<Escape>")
	r.pick("alice", "Forget")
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
	r := newRig(t, sandbox.Setup{}, showingOnly("ttr"), func(r *rig) {
		good, _ = os.ReadFile(r.home.ConfigFile)
		r.write(r.home.ConfigFile, "[games.ttr]\ndir = \"C:\\temp\"\n")
		r.write(filepath.Join(r.home.State, "accounts.json"), "{")
	})
	r.seeDetails("accounts.json is damaged")
	r.w.model.Banner.Dismiss(r.w.snapshot.Warnings[0])
	r.seeNo("list of accounts")
	r.seeDetails("line 2")
	r.seeNo("[Play]")

	r.write(r.home.ConfigFile, string(good)+"[games.odd]\nprotocol = 'gopher'\n")
	r.press("<Return>")
	r.tap("odd")
	r.seeDetails(`"gopher" is not one of`)
	r.login("ttr", "alice", true)
	r.idle()
	if n := len(r.box.Visits()); n != 1 {
		t.Errorf("%d games started", n)
	}
}

func TestClosingInAQueueAsksFirst(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.login("ttr", "queue", false)
	r.see("in line")
	r.w.dialogs.Show(dialog.Message("Another dialog", ""))
	r.w.model.Presence.AskToClose()
	r.see("Give up your place in line?")
	r.press("<Return>") // it starts on Keep waiting
	r.see("Another dialog")
	r.w.model.Presence.AskToClose()
	r.tap("Close Porthole")
	r.until("the window to close", r.w.isClosed)
}
