package gui

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"porthole/auth/accounts"
	"porthole/gui/internal/tabbar"
	"porthole/internal/dev/sandbox"
)

const practicePassphrase = "a few words"

// lockingLogins makes the locked file, so that the logins which are remembered after it go in there.
func lockingLogins(r *rig) {
	r.must(accounts.Open(r.home.State, r.ring).CreatePassphrase(practicePassphrase))
}

func (r *rig) lockedFile() string { return filepath.Join(r.home.State, "secrets.json") }

func (r *rig) wantLockedFile(want string) {
	r.Helper()
	content, err := os.ReadFile(r.lockedFile())
	r.must(err)
	if string(content) != want {
		r.Error("the locked file has changed")
	}
}

func (r *rig) askToStopUsingThePassphrase() {
	r.Helper()
	r.w.navigator.show(tabbar.Key{Kind: tabbar.Settings})
	r.see("Locked with your passphrase")
	r.tap("Stop using it…")
	r.see("Stop using the passphrase?")
}

func TestCancellingKeepsThePassphraseAndItsLogins(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, lockingLogins, remembering("alice"))
	before, err := os.ReadFile(r.lockedFile())
	r.must(err)

	r.askToStopUsingThePassphrase()
	r.tap("Cancel")
	r.askToStopUsingThePassphrase()
	r.press("<Return>") // the keyboard starts on Cancel
	r.seeNo("Stop using the passphrase?")

	r.restart() // closing waits for any work that the dialog has started
	r.wantLockedFile(string(before))
	r.tap("Play as alice")
	r.see("Unlock your saved logins")
	r.press(practicePassphrase, "<Return>")
	r.idle()
	r.wantVisits("alice")
}

// seeRemembered waits for the accounts list to have a name, with or without its saved login. The locked
// file goes before the list is written, so Settings may show the change a moment before the list does.
func (r *rig) seeRemembered(user string, isSaved bool) {
	r.Helper()
	r.until(fmt.Sprintf("%s to be remembered (with a saved login: %t)", user, isSaved), func() bool {
		toontown, _ := r.w.model.Snapshot().Game("ttr")
		account, isRemembered := toontown.Account(user)
		return isRemembered && account.IsSaved == isSaved
	})
}

func TestGivingUpThePassphraseDeletesItsLoginsAndKeepsTheNames(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, lockingLogins, remembering("bob", "alice"))
	r.seeRemembered("alice", true)
	r.askToStopUsingThePassphrase()
	r.tap("Delete the file")
	r.see("In this computer's keyring")
	r.see("[Use a passphrase…]")
	_, err := os.Stat(r.lockedFile())
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the locked file is still there: %v", err)
	}
	secrets := r.ring.Secrets()
	if len(secrets) != 0 {
		t.Errorf("the keyring holds %q", secrets)
	}
	r.seeRemembered("alice", false)
	r.seeRemembered("bob", false)

	r.restart()
	r.w.navigator.showGame("ttr")
	r.row("bob")
	r.tap("Play as alice")
	r.see("Type the password of alice first.")
	r.wantTypingPassword("")
	sent := r.box.Requests("password=")
	if len(sent) != 0 {
		t.Errorf("before a password was typed, it sent %+v", sent)
	}
	r.press(sandbox.Password, "<Return>")
	r.idle()
	r.wantVisits("alice")
}

// A login that was saved before the passphrase stays in the keyring until it next plays, so it does not go with the file.
func TestGivingUpThePassphraseKeepsTheKeyringsLogins(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("bob"), lockingLogins, remembering("alice"))
	r.askToStopUsingThePassphrase()
	r.tap("Delete the file")
	r.see("In this computer's keyring")
	r.seeRemembered("alice", false)
	r.seeRemembered("bob", true)

	r.w.navigator.showGame("ttr")
	r.clickRow("bob")
	r.tap("Play as bob")
	r.idle()
	r.wantVisits("bob")
}

// A newer Porthole's file may hold more than this one knows of, so it is not deleted.
func TestAPassphraseThatCannotBeGivenUpSaysSo(t *testing.T) {
	const newer = `{"version": 999}`
	r := newRig(t, sandbox.Setup{}, lockingLogins, remembering("alice"))
	r.write(r.lockedFile(), newer)
	r.askToStopUsingThePassphrase()
	r.tap("Delete the file")
	r.see("The passphrase was not removed")
	r.press("<Escape>")
	r.see("Locked with your passphrase")
	r.seeRemembered("alice", true)
	r.wantLockedFile(newer)
}

// This is the way out for a player who has forgotten the passphrase.
func TestGivingUpThePassphraseMakesWayForANewOne(t *testing.T) {
	const newPassphrase = "some other words"
	r := newRig(t, sandbox.Setup{}, lockingLogins, remembering("alice"))
	r.askToStopUsingThePassphrase()
	r.tap("Delete the file")
	r.tap("Use a passphrase…")
	r.press(newPassphrase, "<Tab>", newPassphrase, "<Return>")
	r.see("Locked with your passphrase")
	r.seeRemembered("alice", false)
	r.must(accounts.Open(r.home.State, r.ring).Unlock(newPassphrase))
}
