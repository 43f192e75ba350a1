package gui

import (
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"porthole/auth/accounts"
	"porthole/internal/config"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
)

// A lockableKeyring acts, while it is locked, as a real one does when its prompt is dismissed.
type lockableKeyring struct {
	authtest.Keyring

	isLocked atomic.Bool
	// prompt, if it is not nil, holds up a save until it is closed.
	prompt chan struct{}
}

func (k *lockableKeyring) Get(key string) (string, error) {
	if k.isLocked.Load() {
		return "", accounts.ErrKeyringLocked
	}
	return k.Keyring.Get(key)
}

func (k *lockableKeyring) Set(key, secret string) error {
	if k.prompt != nil {
		<-k.prompt
	}
	if k.isLocked.Load() {
		return accounts.ErrKeyringLocked
	}
	return k.Keyring.Set(key, secret)
}

// newLockedRig opens the window with the keyring locked. The model first uses its store
// when the test waits, so until then the store can be replaced.
func newLockedRig(t *testing.T, setup sandbox.Setup, prepare ...func(*rig)) (*rig, *lockableKeyring) {
	r := newRig(t, setup, prepare...)
	ring := &lockableKeyring{Keyring: r.ring}
	ring.isLocked.Store(true)
	*r.launcher.Accounts = *accounts.Open(r.home.State, ring)
	return r, ring
}

func (r *rig) wantPasswordsSent(count int) {
	r.Helper()
	if sent := r.box.Requests("password"); len(sent) != count {
		r.Errorf("%d passwords were sent, want %d: %+v", len(sent), count, sent)
	}
}

func TestTryAgainSavesWhatALockedKeyringDidNotTake(t *testing.T) {
	for _, game := range []string{"ttr", "clash"} { // the one saves a password, and the other a token
		t.Run(game, func(t *testing.T) {
			r, ring := newLockedRig(t, sandbox.Setup{})
			r.login(game, "alice", true)
			r.see("The password is not saved yet, because this computer's keyring is locked.")
			r.seeNo("passphrase")
			r.idle()
			r.tap("Try again")
			r.see("[Try again]\n[Use a passphrase…]") // for a player who cannot unlock it

			ring.isLocked.Store(false)
			r.tap("Try again")
			r.see("The password of alice is saved.")
			r.seeNo("<Password:")
			r.wantPasswordsSent(1)
			r.restart()
			r.w.applyRequest(Request{Game: game, Play: true})
			r.idle()
			r.wantVisits("alice alice")
		})
	}
}

func TestTryAgainPlaysOnceTheKeyringIsUnlocked(t *testing.T) {
	r, ring := newLockedRig(t, sandbox.Setup{}, remembering("alice"))
	r.tap("Play as alice")
	r.see("This computer's keyring is locked.")
	r.seeNo("needs the password again")
	r.seeNo("assword:>") // or the keyring's password might be typed there, and go to the game's server
	r.wantPasswordsSent(0)
	ring.isLocked.Store(false)
	r.tap("Try again")
	r.idle()
	r.wantVisits("alice")
}

func TestAPlayerWhoCannotUnlockTheKeyringTypesTheGamesPassword(t *testing.T) {
	r, _ := newLockedRig(t, sandbox.Setup{}, remembering("alice"))
	r.tap("Play as alice")
	r.tap("Type the game's password")
	r.wantTypingPassword("")
	r.seeNo("keyring")
	r.press(sandbox.Password, "<Return>")
	r.idle()
	r.wantVisits("alice")
}

func TestTheWindowDoesNotMakeWayWhileTheKeyringMayYetRefuse(t *testing.T) {
	r, ring := newLockedRig(t, sandbox.Setup{PlayFor: time.Minute})
	ring.prompt = make(chan struct{})
	dismiss := sync.OnceFunc(func() { close(ring.prompt) })
	defer dismiss()
	r.changeSettings(func(s *config.Settings) { s.AfterLaunch = "close" })
	r.login("ttr", "alice", true)
	r.until("the game to start", func() bool { return r.w.snapshot.Games[0].IsRunning() })
	if r.isHidden() {
		t.Error("the window is on its way out, and could not tell of a password that is not saved")
	}
	dismiss()
	r.see("not saved yet")
}

func TestTheOperatorIsToldOfALockedKeyring(t *testing.T) {
	r, ring := newLockedRig(t, sandbox.Setup{})
	ring.isLocked.Store(false)
	r.w.navigator.showGame("console")
	r.press(sandbox.Password, "<Tab>", "<Space>", "<Return>")
	r.tap("Sign out")
	ring.isLocked.Store(true)
	r.tap("Sign in")
	r.see("This computer's keyring is locked.")
	ring.isLocked.Store(false)
	r.tap("Try again")
	r.see("Harbour")
}

func TestTheOfferToSaveGoesWithItsAccountOrANewerPassword(t *testing.T) {
	r, ring := newLockedRig(t, sandbox.Setup{})
	r.login("ttr", "alice", true)
	r.see("not saved yet")
	r.idle()
	ring.isLocked.Store(false)
	r.clickRow("alice")
	r.press(sandbox.Password, "<Return>")
	r.seeNo("not saved yet")
	r.idle()

	ring.isLocked.Store(true)
	r.tap("Add an account")
	r.press("bob", "<Tab>", sandbox.Password, "<Return>")
	r.see("not saved yet")
	r.idle()
	r.pick("bob", "Forget")
	r.tap("Forget")
	r.seeNo("bob")
	if !slices.Equal(r.ring.Secrets(), []string{sandbox.Password}) {
		t.Errorf("the keyring holds %q", r.ring.Secrets())
	}
}

func TestAMissingKeyringIsNotCalledLocked(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, func(r *rig) { r.ring = "" })
	r.login("ttr", "alice", true)
	r.see("this computer has no keyring.\n[Use a passphrase…]")
	r.seeNo("Try again")
}
