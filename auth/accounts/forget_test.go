package accounts

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"porthole/internal/dev/authtest"
)

// A slowKeyring completes each save only when the player has answered its prompt.
type slowKeyring struct {
	authtest.Keyring

	answered chan struct{}
}

func (k slowKeyring) Set(key, secret string) error {
	<-k.answered
	return k.Keyring.Set(key, secret)
}

// An undeletingKeyring acts as a real one does when its prompt for a delete is dismissed.
type undeletingKeyring struct{ authtest.Keyring }

func (undeletingKeyring) Delete(string) error { return nil }

// An unreadableKeyring stores a secret, and is locked by the time that it is read back.
type unreadableKeyring struct{ authtest.Keyring }

func (unreadableKeyring) Get(string) (string, error) { return "", errors.New("locked") }

func aliceAt(origin string) Account { return Account{Game: "ttr", User: "alice", Origin: origin} }

func TestASaveThatLandsLateIsNotLeftBehind(t *testing.T) {
	for _, forgetFirst := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			ring := slowKeyring{Keyring: authtest.Keyring(t.TempDir()), answered: make(chan struct{})}
			s := Open(t.TempDir(), ring)
			must(t, s.Use("ttr", "alice"))
			if err := s.SaveSecret(t.Context(), aliceAt(origin), "one"); !errors.Is(err, ErrNoKeyring) {
				t.Fatalf("the save gave %v", err)
			}
			another := Open(s.dir, ring.Keyring)
			if forgetFirst {
				must(t, another.Forget(t.Context(), "ttr", "alice"))
			}
			close(ring.answered)
			time.Sleep(time.Second)
			if !forgetFirst {
				must(t, another.Forget(t.Context(), "ttr", "alice"))
			}
			if left := ring.Secrets(); left != nil {
				t.Errorf("forgetting first is %v, and the keyring holds %q", forgetFirst, left)
			}
		})
	}
}

func TestForgetDeletesWhatAFailedStepLeft(t *testing.T) {
	ring, dir := authtest.Keyring(t.TempDir()), t.TempDir()
	remember(t, Open(dir, ring), "alice", "for the first server")
	must(t, Open(dir, undeletingKeyring{ring}).SaveSecret(t.Context(), aliceAt("https://b.test:443"), "for the second"))
	if err := Open(dir, unreadableKeyring{ring}).SaveSecret(t.Context(), aliceAt("https://c.test:443"), "for the third"); err == nil {
		t.Error("a save that could not be read back was called good")
	}
	must(t, Open(dir, ring).Forget(t.Context(), "ttr", "alice"))
	if left := ring.Secrets(); left != nil {
		t.Errorf("the keyring holds %q", left)
	}
}

func TestADismissedDeleteIsNoSuccess(t *testing.T) {
	s := Open(t.TempDir(), undeletingKeyring{authtest.Keyring(t.TempDir())})
	remember(t, s, "alice", "one")
	err := s.Forget(t.Context(), "ttr", "alice")
	if list, _ := s.Load(); err == nil || len(list.Accounts) != 1 {
		t.Errorf("%v, leaving %+v", err, list)
	}
}

func TestANameIsForgottenWhereThereIsNoKeyring(t *testing.T) {
	s := Open(t.TempDir(), authtest.Keyring(""))
	must(t, s.Use("ttr", "alice"))
	if err := s.SaveSecret(t.Context(), aliceAt(origin), "one"); !errors.Is(err, ErrNoKeyring) {
		t.Fatalf("the save gave %v", err)
	}
	must(t, s.Forget(t.Context(), "ttr", "alice"))
}

// secretOfAlice opens a home as a new start would, and returns what Play would log in with.
func secretOfAlice(t *testing.T, dir string, ring Keyring) string {
	t.Helper()
	s := Open(dir, ring)
	list, err := s.Load()
	must(t, err)
	alice, _ := list.Find("ttr", "alice")
	if !alice.HasSecret(origin) {
		return "none is saved"
	}
	secret, err := s.Secret(t.Context(), alice)
	must(t, err)
	return secret
}

// rememberByPath leaves what the first release did: an item named after the state folder's
// real path, and no list of items.
func rememberByPath(t *testing.T, dir string, ring Keyring) {
	t.Helper()
	alice := aliceAt(origin)
	alice.SecretIn = inKeyring
	must(t, Open(dir, nil).file.Save(List{Accounts: []Account{alice}}))
	realDir, err := filepath.EvalSymlinks(dir)
	must(t, err)
	must(t, ring.Set(itemKey(realDir, alice), "one"))
}

// savers are the ways that a home can have come by alice's password.
var savers = map[string]func(t *testing.T, dir string, ring Keyring){
	"by the home's id":   func(t *testing.T, dir string, ring Keyring) { remember(t, Open(dir, ring), "alice", "one") },
	"by the home's path": rememberByPath,
}

func TestAMovedHomeKeepsItsSecretsAndACopyGetsNone(t *testing.T) {
	for name, save := range savers {
		t.Run(name, func(t *testing.T) {
			ring, root := authtest.Keyring(t.TempDir()), t.TempDir()
			first, moved, copied := filepath.Join(root, "first"), filepath.Join(root, "moved"), filepath.Join(root, "copied")
			expect := func(dir, want string) {
				t.Helper()
				if got := secretOfAlice(t, dir, ring); got != want {
					t.Errorf("%s has %q, want %q", filepath.Base(dir), got, want)
				}
			}
			save(t, first, ring)
			expect(first, "one")
			must(t, os.CopyFS(copied, os.DirFS(first)))
			expect(copied, "none is saved")
			must(t, os.Rename(first, moved))
			expect(copied, "none is saved")

			// A new home in the old place is a third one.
			remember(t, Open(first, ring), "alice", "two")
			must(t, Open(copied, ring).Forget(t.Context(), "ttr", "alice"))
			expect(moved, "one")
			must(t, Open(moved, ring).Forget(t.Context(), "ttr", "alice"))
			expect(first, "two")
			if !slices.Equal(ring.Secrets(), []string{"two"}) {
				t.Errorf("the keyring holds %q", ring.Secrets())
			}
		})
	}
}

func TestTwoCopiesOfALostHomeDoNotShareASecret(t *testing.T) {
	ring, root := authtest.Keyring(t.TempDir()), t.TempDir()
	first, second, third := filepath.Join(root, "1"), filepath.Join(root, "2"), filepath.Join(root, "3")
	remember(t, Open(first, ring), "alice", "one")
	must(t, errors.Join(os.CopyFS(second, os.DirFS(first)), os.CopyFS(third, os.DirFS(first)), os.RemoveAll(first)))
	got := []string{secretOfAlice(t, second, ring), secretOfAlice(t, third, ring), secretOfAlice(t, second, ring)}
	if !slices.Equal(got, []string{"one", "", "one"}) {
		t.Errorf("the homes read %q", got)
	}
}

func TestALostLedgerStrandsNoSecret(t *testing.T) {
	ring, dir, copied := authtest.Keyring(t.TempDir()), t.TempDir(), t.TempDir()
	remember(t, Open(dir, ring), "alice", "one")
	must(t, errors.Join(os.Remove(ledgerIn(dir).Path), os.CopyFS(copied, os.DirFS(dir))))
	if got := []string{secretOfAlice(t, copied, ring), secretOfAlice(t, dir, ring)}; !slices.Equal(got, []string{"", "one"}) {
		t.Errorf("the copy and the home read %q", got)
	}
	must(t, Open(dir, ring).Forget(t.Context(), "ttr", "alice"))
	if left := ring.Secrets(); left != nil {
		t.Errorf("the keyring holds %q", left)
	}
}

func TestAKeyringThatNeverAnswersHoldsNoName(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ring, hung := authtest.Keyring(t.TempDir()), promptingKeyring{make(chan struct{})}
		defer close(hung.answered)
		s := Open(t.TempDir(), hung)
		must(t, s.Use("ttr", "alice"))
		if err := s.SaveSecret(t.Context(), aliceAt(origin), "one"); !errors.Is(err, ErrNoKeyring) {
			t.Fatalf("the save gave %v", err)
		}
		known, _ := s.loadLedger()
		must(t, ring.Set(known.Items[0].key(), "one")) // it has landed after all

		err := s.Forget(t.Context(), "ttr", "alice")
		if list, _ := s.Load(); !errors.Is(err, ErrMayRemain) || len(list.Accounts) != 0 {
			t.Errorf("%v, leaving %+v", err, list)
		}
		remember(t, Open(s.dir, ring), "bob", "two")
		if !slices.Equal(ring.Secrets(), []string{"two"}) {
			t.Errorf("once it answers, the keyring holds %q", ring.Secrets())
		}
	})
}

func TestACopyGetsNoneWhileItsOriginalIsRenamedBesideIt(t *testing.T) {
	for _, copyTo := range []string{"copied", "first"} {
		ring, root := authtest.Keyring(t.TempDir()), t.TempDir()
		state := func(home string) string { return filepath.Join(root, home, "state") }
		remember(t, Open(state("first"), ring), "alice", "one")
		must(t, os.Rename(filepath.Join(root, "first"), filepath.Join(root, "moved")))
		must(t, os.CopyFS(state(copyTo), os.DirFS(state("moved"))))
		got := []string{secretOfAlice(t, state(copyTo), ring), secretOfAlice(t, state("moved"), ring)}
		if !slices.Equal(got, []string{"none is saved", "one"}) {
			t.Errorf("the copy at %s and the original read %q", copyTo, got)
		}
	}
}

func TestForgetSaysWhenAnItemCannotBeTraced(t *testing.T) {
	ring, root := authtest.Keyring(t.TempDir()), t.TempDir()
	rememberByPath(t, filepath.Join(root, "first"), ring)
	must(t, os.Rename(filepath.Join(root, "first"), filepath.Join(root, "moved")))
	s := Open(filepath.Join(root, "moved"), ring)
	err := s.Forget(t.Context(), "ttr", "alice")
	if list, _ := s.Load(); !errors.Is(err, ErrMayRemain) || len(list.Accounts) != 0 {
		t.Errorf("%v, leaving %+v", err, list)
	}
}

func TestStraysGoFromTheLockedFileToo(t *testing.T) {
	s := Open(t.TempDir(), authtest.Keyring(t.TempDir()))
	must(t, s.CreatePassphrase("a few words"))
	must(t, s.Use("ttr", "alice"))
	must(t, s.SaveSecret(t.Context(), aliceAt(origin), "one"))
	for _, wantLeft := range []int{1, 0} {
		must(t, s.ForgetStrays(t.Context()))
		if data, err := s.box.file.Load(); err != nil || len(data.Secrets) != wantLeft {
			t.Errorf("%d secrets are left, want %d: %v", len(data.Secrets), wantLeft, err)
		}
		must(t, os.RemoveAll(s.file.Path))
	}
}
