package e2e

import (
	"strings"
	"testing"
	"time"

	"porthole/auth/accounts"
	"porthole/internal/dev/sandbox"
)

// keyringPassword is the one with which the desktop's gnome-keyring is made.
const keyringPassword = "scratch"

func (r *rig) lockKeyring() {
	r.Helper()
	out, status := r.run("dbus-send", "--session", "--print-reply", "--dest=org.freedesktop.secrets", "/org/freedesktop/secrets",
		"org.freedesktop.Secret.Service.Lock", "array:objpath:/org/freedesktop/secrets/collection/login")
	if status != 0 {
		r.Fatalf("the keyring was not locked: %s", out)
	}
}

// answerKeyringPrompt presses keys in gnome-keyring's own prompt, and then gives the keyboard back to Porthole.
func (r *rig) answerKeyringPrompt(keys ...string) {
	r.Helper()
	prompt := []string{"search", "--onlyvisible", "--class", "gcr-prompter"}
	r.await("the keyring's prompt", func() bool {
		_, err := r.desk.Do(append(prompt, "windowfocus", "--sync", "sleep", "1")...)
		return err == nil
	})
	r.press(keys...)
	r.await("the keyring's prompt to go", func() bool {
		_, err := r.desk.Do(prompt...)
		return err != nil
	})
	r.must(r.desk.Focus("Porthole"))
}

// clickUntil clicks a point until that has had its effect, since the log does not say when a button has been drawn.
func (r *rig) clickUntil(x, y int, what string, done func() bool) {
	r.Helper()
	var clicked time.Time
	r.await(what, func() bool {
		if done() {
			return true
		}
		if time.Since(clicked) > 3*time.Second {
			r.click(x, y, 1)
			clicked = time.Now()
		}
		return false
	})
}

func (r *rig) hasSavedLogin(user string) bool {
	list, _ := accounts.Open(r.home.State, nil).Load()
	account, _ := list.Find("ttr", user)
	return account.HasSecret(account.Origin)
}

func TestAKeyringThatIsUnlockedLateGetsThePasswordAtTryAgain(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{PlayFor: 5 * time.Minute})
	r.must(r.desk.StartKeyring())
	r.lockKeyring()
	r.window()
	r.press("alice", "<Tab>", sandbox.Password, "<Tab>", "<space>", "<Return>")
	r.awaitVisits("alice")
	r.awaitLog("keyring is locked (it did not answer)")
	r.answerKeyringPrompt(keyringPassword, "<Return>")
	if r.hasSavedLogin("alice") {
		t.Fatal("the password counts as saved before Try again")
	}
	r.clickUntil(790, 75, "Try again, in the banner, to save the password", func() bool { return r.hasSavedLogin("alice") })
	if sent := r.box.Requests("password="); len(sent) != 1 {
		t.Errorf("the password was sent %d times", len(sent))
	}
	r.stopGames()
	r.linuxTerminal()("", "play", "ttr", "--detach")
	r.awaitVisits("alice alice")
}

func TestADismissedKeyringIsAskedOnceMoreAtTryAgain(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.rememberAlice()
	r.lockKeyring()
	r.window("--game", "ttr")
	r.press("<Return>")
	r.answerKeyringPrompt("<Escape>")
	r.awaitLog("the saved login cannot be read: this computer's keyring is locked")
	r.clickUntil(700, 265, "Try again, under the account, to bring the prompt back", func() bool {
		_, err := r.desk.Do("search", "--onlyvisible", "--class", "gcr-prompter")
		return err == nil
	})
	r.answerKeyringPrompt(keyringPassword, "<Return>")
	r.awaitVisits("alice alice")
}

// go-keyring has the same words for this as for a dismissed prompt.
func TestASecretServiceWithNoKeyringInItIsNotCalledLocked(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.must(r.desk.StartBus())
	r.must(r.desk.Launch(r.desk.Command("gnome-keyring-daemon", "--foreground", "--components=secrets")))
	r.must(r.desk.AwaitService("org.freedesktop.secrets"))
	said := r.linuxTerminal()(sandbox.Password+"\n", "play", "ttr", "--user", "alice", "--remember")
	if !strings.Contains(said, "has no keyring") || !strings.Contains(said, "accounts passphrase") {
		t.Errorf("it said:\n%s", said)
	}
}
