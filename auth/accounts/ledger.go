package accounts

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"porthole/internal/disk/statefile"
)

// A ledger lists every item that a home may have in the system's keyring, which cannot be asked
// for such a list. An item is added to the ledger before it is saved, and removed only after it is
// deleted, so Forget finds it even if its save was interrupted.
type ledger struct {
	// ID tells this home from another that is later made in the same place.
	ID string `json:"id"`
	// Path is where the state folder was when it was last seen, and Number is its inode or, on Windows,
	// its file index. A move within the disk keeps the number, and a copy gets another.
	Path   string `json:"path"`
	Number uint64 `json:"number"`
	Items  []item `json:"items"`
}

// An item is one secret in the keyring.
type item struct {
	Game   string `json:"game"`
	User   string `json:"user"`
	Origin string `json:"origin"`
	// Owner names the home that saved it, by the ID and the path that it had then. An item of
	// Porthole 0.1 has only the path.
	Owner string `json:"owner"`
	// Forgotten says that its account was forgotten while the keyring did not answer, so it is still to be deleted.
	Forgotten bool `json:"forgotten,omitempty"`
}

// itemKey names an account's secret. The owner keeps two homes from sharing an item, and the
// origin keeps an edit to our files from steering a secret to another server.
func itemKey(owner string, a Account) string {
	sum := sha256.Sum256([]byte(strings.Join([]string{owner, a.Game, a.User, a.Origin}, "\x00")))
	return hex.EncodeToString(sum[:16])
}

func (i item) key() string {
	return itemKey(i.Owner, Account{Game: i.Game, User: i.User, Origin: i.Origin})
}

func (i item) sameKey(other item) bool { return i.key() == other.key() }

func (i item) isOf(a Account) bool { return i.Game == a.Game && i.User == a.User }

// isForOriginOf reports whether the item is the account's, and was saved for the server that the account has now.
func (i item) isForOriginOf(a Account) bool { return i.isOf(a) && i.Origin == a.Origin }

// owner names the home as it is now, for the items that it saves.
func (l ledger) owner() string { return l.ID + " " + l.Path }

// newItem returns the item in which an account's next secret goes.
func (l ledger) newItem(a Account) item { return itemOf(a, l.owner()) }

func itemOf(a Account, owner string) item {
	return item{Game: a.Game, User: a.User, Origin: a.Origin, Owner: owner}
}

// savedHere reports whether an item was saved since the home last moved.
func (l ledger) savedHere(i item) bool { return i.Owner == l.owner() || i.Owner == l.Path }

func ledgerIn(dir string) statefile.File[ledger] {
	return statefile.File[ledger]{Path: filepath.Join(dir, "keyring.json"), Version: 1}
}

// currentLedger returns the ledger as it must be if the home has been moved or copied, and writes nothing.
// original is the state folder that this one is a copy of, or "".
func (s *Store) currentLedger(list List) (current ledger, original string, err error) {
	stored, err := ledgerIn(s.dir).Load()
	if err != nil {
		return ledger{}, "", unreadableLedgerError(err)
	}
	if stored.ID == "" && !slices.ContainsFunc(list.Accounts, Account.isInKeyring) {
		return stored, "", nil
	}
	current, original = s.reconcile(stored, list)
	return current, original, nil
}

// NoteLocation records where the home is now, so that its saved logins are still found after its next move.
// A copy is left as it is, so that it gets them if its original is deleted.
func (s *Store) NoteLocation() {
	list, listErr := s.file.Load()
	stored, storedErr := ledgerIn(s.dir).Load()
	current, original, err := s.currentLedger(list)
	if errors.Join(listErr, storedErr, err) == nil && original == "" && !reflect.DeepEqual(current, stored) {
		_ = s.editLedger(func(*ledger) {}) // in a home that cannot be written, the ledger is worked out anew each time
	}
}

func unreadableLedgerError(cause error) error {
	if !errors.Is(cause, statefile.ErrDamaged) {
		return cause
	}
	return fmt.Errorf("%w. Delete that file, and Porthole makes it again", cause)
}

// editLedger changes the ledger under its lock, after bringing it up to date if the home has been moved or copied.
func (s *Store) editLedger(change func(*ledger)) error {
	return ledgerIn(s.dir).Update(func(l *ledger) error {
		list, err := s.file.Load()
		if err != nil {
			return err
		}
		var original string
		*l, original = s.reconcile(*l, list)
		if original != "" {
			err = s.file.Update(func(list *List) error {
				list.unlinkKeyringSecrets()
				return nil
			})
		}
		change(l)
		return err
	})
}

func (s *Store) loadLedger() (ledger, error) {
	list, err := s.file.Load()
	if err != nil {
		return ledger{}, err
	}
	known, _, err := s.currentLedger(list)
	return known, err
}

func (s *Store) itemsWhere(matches func(item) bool) ([]item, error) {
	known, err := s.loadLedger()
	return slices.DeleteFunc(known.Items, func(i item) bool { return !matches(i) }), err
}

func (s *Store) removeFromLedger(items []item) error {
	return s.editLedger(func(l *ledger) {
		l.Items = slices.DeleteFunc(l.Items, func(i item) bool { return slices.Contains(items, i) })
	})
}
