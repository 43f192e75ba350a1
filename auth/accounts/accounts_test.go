package accounts

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"porthole/internal/dev/authtest"
)

const origin = "https://a.test:443"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func remember(t *testing.T, s *Store, user, secret string) Account {
	t.Helper()
	must(t, s.Use("ttr", user))
	must(t, s.SaveSecret(t.Context(), Account{Game: "ttr", User: user, Origin: origin}, secret))
	list, err := s.Load()
	must(t, err)
	a, _ := list.Find("ttr", user)
	return a
}

func TestRememberAndForget(t *testing.T) {
	ring := authtest.Keyring(t.TempDir())
	s := Open(t.TempDir(), ring)
	alice := remember(t, s, "alice", "one")
	remember(t, s, "bob", "two")
	if secret, err := s.Secret(t.Context(), alice); secret != "one" || !alice.HasSecret(origin) || alice.HasSecret("https://b.test:443") {
		t.Errorf("alice is %+v with %q, %v", alice, secret, err)
	}
	list, _ := s.Load()
	if last, _ := list.LastUsed("ttr"); last.User != "bob" {
		t.Errorf("last used is %+v", last)
	}
	must(t, s.SaveSecret(t.Context(), Account{Game: "ttr", User: "bob", Origin: "https://b.test:443"}, "three"))
	must(t, s.Forget(t.Context(), "ttr", "alice"))
	list, _ = s.Load()
	if len(list.Accounts) != 1 || !slices.Equal(ring.Secrets(), []string{"three"}) {
		t.Errorf("left %+v and %q", list, ring.Secrets())
	}
	err := s.Forget(t.Context(), "ttr", "alice")
	if _, ok := errors.AsType[*UnknownError](err); !ok {
		t.Error("forgot alice twice")
	}
	err = s.SaveSecret(t.Context(), aliceAt(origin), "late")
	if err != nil || len(ring.Secrets()) != 1 {
		t.Errorf("a save that lost to Forget left %q, %v", ring.Secrets(), err)
	}
}

func TestACopiedHomeSharesNoSecret(t *testing.T) {
	ring := authtest.Keyring(t.TempDir())
	first, second := Open(t.TempDir(), ring), Open(t.TempDir(), ring)
	alice := remember(t, first, "alice", "one")
	must(t, os.CopyFS(second.dir, os.DirFS(first.dir)))
	if secret, _ := second.Secret(t.Context(), alice); secret != "" {
		t.Errorf("the copy read %q", secret)
	}
	remember(t, second, "alice", "two")
	must(t, second.Forget(t.Context(), "ttr", "alice"))
	if secret, _ := first.Secret(t.Context(), alice); secret != "one" {
		t.Errorf("the first home has %q", secret)
	}
}

func TestTwoStoresWritingAtOnceLoseNothing(t *testing.T) {
	dir := t.TempDir()
	var wg sync.WaitGroup
	for i := range 20 {
		wg.Go(func() {
			if err := Open(dir, nil).Use("ttr", fmt.Sprint(i)); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	if list, err := Open(dir, nil).Load(); len(list.Accounts) != 20 {
		t.Errorf("%d accounts, %v", len(list.Accounts), err)
	}
}

// promptingKeyring waits for its prompt, and then acts as if it had been dismissed.
type promptingKeyring struct{ answered chan struct{} }

func (k promptingKeyring) Get(string) (string, error) { <-k.answered; return "", nil }
func (k promptingKeyring) Set(string, string) error   { <-k.answered; return nil }
func (k promptingKeyring) Delete(string) error        { <-k.answered; return nil }

func TestAKeyringThatHangsOrLies(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ring := promptingKeyring{make(chan struct{})}
		s := Open(t.TempDir(), ring)
		must(t, s.Use("ttr", "alice"))
		for _, wait := range []time.Duration{keyringPatience, keyringPatience, 0} {
			if wait == 0 {
				close(ring.answered)
			}
			began := time.Now()
			err := s.SaveSecret(t.Context(), aliceAt(origin), "one")
			if !errors.Is(err, ErrNoKeyring) || !errors.Is(err, ErrKeyringLocked) || time.Since(began) != wait {
				t.Errorf("%v after %v", err, time.Since(began))
			}
		}
		if list, _ := s.Load(); len(list.Accounts) != 1 || list.Accounts[0].HasSecret(origin) {
			t.Errorf("got %+v", list)
		}
	})
}

func TestForgetKeepsAnAccountWhoseSecretStays(t *testing.T) {
	dir := t.TempDir()
	remember(t, Open(dir, authtest.Keyring(t.TempDir())), "alice", "one")
	locked := Open(dir, authtest.Keyring(""))
	err := locked.Forget(t.Context(), "ttr", "alice")
	if list, _ := locked.Load(); !errors.Is(err, ErrNoKeyring) || len(list.Accounts) != 1 {
		t.Errorf("%v, leaving %+v", err, list)
	}
}

// Players' keyrings hold items under these names, so they may never change.
func TestKeyringItemsKeepTheirNames(t *testing.T) {
	key := itemKey("/no/such/state", Account{Game: "ttr", User: "alice", Origin: origin, SecretIn: inKeyring})
	if want := "76fddf2ab43f3d4951882eb8c4ddb162"; key != want || service != "Porthole" {
		t.Errorf("the item is %s:%s", service, key)
	}
}
