package gui

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"porthole/auth/accounts"
	"porthole/gui/kit"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

// wantTypingPassword waits for the keyboard to be in a password field that holds text.
func (r *rig) wantTypingPassword(text string) *kit.Field {
	r.Helper()
	var field *kit.Field
	r.until("the focus to be in a password", func() bool {
		field, _ = r.w.native.Canvas().Focused().(*kit.Field)
		return field != nil && field.Password
	})
	if field.Text != text {
		r.Errorf("the password field holds %q, want %q", field.Text, text)
	}
	return field
}

func TestTheFormGivesWayToTheAccounts(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.seeNo("Who's playing?")
	r.login("ttr", "alice", true)
	r.see("Who's playing?")
	r.idle()

	r.tap("Add an account")
	r.press("bob", "<Tab>", sandbox.Password, "<Return>")
	r.see("[Play as bob]")
	r.idle()

	r.tap("Play without saving")
	r.see("<User name:>")
	r.press("symbols", "<Tab>", sandbox.OddPassword, "<Return>")
	r.idle()
	r.see("[Play as bob]")

	r.restart()
	r.see("(alice: Played today)\n(bob: Played today)\n[Add an account]")
	r.seeNo("[Accounts]")
	r.press("<Return>")
	r.idle()
	r.wantVisits("alice bob bob symbols")
	if n := len(r.ring.Secrets()); n != 2 {
		t.Errorf("%d secrets are saved", n)
	}
}

func TestLeavingTheFormLeavesNoPasswordInIt(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice"))
	r.tap("Add an account")
	r.press("bob", "<Tab>", "a secret")
	r.field("Password").Password = false // the reveal icon
	r.press("<Escape>")
	r.tap("Add an account")
	r.press("<Tab>")
	r.wantTypingPassword("")
}

func TestChoosingByMouse(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("queue", "alice", "bob"))
	r.tickRow("alice")
	r.tickRow("bob")
	r.see("[Play as alice and bob]")
	r.tickRow("queue")
	r.see("[Play as queue + 2 more]")

	r.clickRow("alice")
	r.see("[Play as alice]")
	r.seeNo("✓")
	r.clickRow("queue")
	if n := len(r.w.model.Snapshot().Attempts); n != 0 {
		t.Fatalf("clicks on two rows began %d plays", n)
	}
	r.clickRow("queue")
	r.see("(queue: 15th in line)")
	r.see("(queue: Playing now)")
}

func TestChoosingByKeyboard(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice", "code", "bob"))
	r.see("[Play as bob]")
	r.press("<Up>")
	r.see("[Play as code]")
	r.press("<Space>", "<Home>", "<Space>")
	r.see("[Play as alice and code]")
	r.press("<Escape>")
	r.see("[Play as alice]")

	list := r.w.native.Canvas().Focused().(fyne.Shortcutable)
	list.TypedShortcut(&desktop.CustomShortcut{KeyName: fyne.KeyDown, Modifier: fyne.KeyModifierAlt})
	r.see("(code: Played today)\n(alice: Played today)")
	r.press("<Right>", "<Down>", "<Return>", "Dizzy", "<Return>")
	r.see("(Dizzy alice: Played today)")
	r.press("<Space>", "<End>", "<Space>", "<Return>")
	r.idle()
	r.wantVisits("alice bob")
}

func TestForgetting(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("bob", "alice"))
	r.pick("alice", "Forget")
	r.press("<Return>") // it starts on Cancel
	r.pick("alice", "Forget")
	r.tap("Forget")
	r.see("[Play as bob]")
	r.seeNo("alice")
	if n := len(r.ring.Secrets()); n != 1 {
		t.Errorf("%d secrets are left", n)
	}
}

func TestWithNoKeyringThePasswordIsAskedForInPlace(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, func(r *rig) { r.ring = "" })
	r.login("ttr", "alice", true)
	r.see("not its password")
	r.idle()

	r.restart()
	r.see("(alice: Played today)\n<Password:>")
	r.press("<Return>")
	r.see("Type the password of alice first.")
	r.press("a guess", "<Return>")
	r.see("do not go together")
	r.wantTypingPassword("a guess").SetText("")
	r.press(sandbox.Password, "<Return>")
	r.idle()
	r.see("<Password:>")
	r.wantVisits("alice alice")
}

func TestARefusedPasswordIsAskedForInPlaceAndReplaced(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("bob", "alice"), func(r *rig) {
		alice := accounts.Account{Game: "ttr", User: "alice", Origin: web.Origin(r.box.Toontown)}
		r.must(accounts.Open(r.home.State, r.ring).SaveSecret(r.Context(), alice, "the old one"))
	})
	r.seeNo("<Password:")
	r.press("<Return>")
	r.see("do not go together")
	r.wantTypingPassword("")
	r.press("half typed")
	r.clickRow("bob")
	r.clickRow("alice")
	r.see("<Password:>")

	r.press(sandbox.Password, "<Return>")
	r.idle()
	r.seeNo("<Password:")
	if slices.Contains(r.ring.Secrets(), "the old one") || r.w.dialogs.IsOpen() {
		t.Errorf("the keyring holds %q", r.ring.Secrets())
	}
}

func TestAnExpiredLoginIsAskedForInPlace(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.login("clash", "alice", true)
	r.idle()
	r.box.ExpireTokens()
	r.tap("Play as alice")
	r.see("needs the password again")
	r.wantTypingPassword("")
	r.press(sandbox.Password, "<Return>")
	r.idle()
	r.tap("Play as alice")
	r.idle()
	r.wantVisits("alice alice alice")
}

func TestChangePasswordKeepsTheOldOneUntilTheNewIsAccepted(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("symbols", "bob"))
	r.pick("symbols", "Change password")
	r.see("[Play as symbols]")
	r.wantTypingPassword("")
	r.press("a guess", "<Return>")
	r.see("do not go together")
	if slices.Contains(r.ring.Secrets(), "a guess") {
		t.Error("a refused password was saved")
	}
	r.wantTypingPassword("a guess").SetText("")
	r.press(sandbox.OddPassword, "<Return>")
	r.idle()
	if !slices.Contains(r.ring.Secrets(), sandbox.OddPassword) {
		t.Error("the accepted password was not saved")
	}
}

func TestGroupsNicknamesOrderAndShortcuts(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("banned", "code", "bob"))
	r.pick("code", "Rename")
	r.press("Mum", "<Return>")
	r.pick("Mum", "Move up")
	r.see("(Mum code: Played today)\n(banned: Played today)")
	r.pick("Mum", "Make a shortcut")
	r.handed("--game ttr --user code --play")
	r.tap("OK")

	r.tickRow("Mum")
	r.tickRow("banned")
	r.tap("Save as a group…")
	r.press("Us", "<Return>")
	r.see("(✓ Us: Mum, banned)")
	r.see("[Play as Us]")
	r.pick("Us", "Make a shortcut")
	r.handed("--game ttr --group Us --play --home " + r.home.Root)
	r.tap("OK")

	r.clickRow("bob")
	r.w.applyRequest(Request{Game: "ttr", Group: "us", Play: true})
	r.see("Mum (code) · Toontown Rewritten")
	r.press(sandbox.Code, "<Return>")
	r.see("banned: This account is switched off.")
	r.idle()
	r.wantVisits("code")

	r.pick("Us", "Remove the group")
	r.tap("Remove")
	r.seeNo("Us:")
}

func TestEightyAccounts(t *testing.T) {
	var users []string
	for i := range 79 {
		users = append(users, fmt.Sprintf("toon%d", i))
	}
	r := newRig(t, sandbox.Setup{}, remembering(slices.Insert(users, 30, "alice")...))
	for _, size := range []fyne.Size{leastSize, usualSize} {
		r.w.native.Resize(size)
		r.w.redraw()
		positionOf := fyne.CurrentApp().Driver().AbsolutePositionForObject
		play, lastUsed := r.button("Play as toon78"), r.row("toon78")
		playTop, rowTop := positionOf(play).Y, positionOf(lastUsed).Y
		if playTop+play.Size().Height > size.Height || rowTop < 0 || rowTop > playTop {
			t.Errorf("in %v, Play is at %v and the chosen row at %v", size, playTop, rowTop)
		}
	}

	r.press("nobody")
	r.see("No account has that name.")
	r.press("<Return>")
	if !r.button("Play").Disabled() {
		t.Error("Play works with nobody chosen")
	}
	r.press("<Escape>", "AL")
	if n := strings.Count(r.screen(), "Played today"); n != 1 {
		t.Errorf("the search leaves %d rows", n)
	}
	r.press("<Return>")
	r.idle()
	r.wantVisits("alice")
}

func TestADoubleClickDoesNotPressWhatAppearsUnderIt(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice", "bob"))
	click := &fyne.PointEvent{AbsolutePosition: fyne.NewPos(700, 260)}
	add := r.button("Add an account")
	add.Tapped(click)
	r.button("Remember me").Tapped(click)
	if !r.button("Remember me").Selected() {
		t.Error("the second click unticked Remember me")
	}
	r.press("<Escape>")

	play := r.button("Play as bob")
	click.AbsolutePosition = fyne.CurrentApp().Driver().AbsolutePositionForObject(play).AddXY(20, 20)
	r.pick("bob", "Move up")
	play.Tapped(click)
	if attempts := r.w.model.Snapshot().Attempts; attempts != nil {
		t.Errorf("the second click on a menu's item began %+v", attempts)
	}
}

func TestOnePlayLeavesTheNoticeOfAnothersGameAndEscapeClearsIt(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("alice", "crash"))
	r.press("<Return>")
	r.see("The game stopped with a problem.")
	r.press("<Up>", "<Return>")
	r.see("(alice: Playing now)")
	r.see("crash: The game stopped with a problem.")
	r.press("<Escape>")
	r.seeNo("The game stopped")
}
