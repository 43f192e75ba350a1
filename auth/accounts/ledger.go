package accounts

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"porthole/internal/statefile"
)

// A ledger lists every item that a home may have in the system's keyring, which cannot be asked
// for such a list. An item is entered before it is saved and struck out after it is deleted, so
// Forget finds it however far its save got.
type ledger struct {
	// ID tells this home from another that is later made in the same place.
	ID string `json:"id"`
	// Path is where the state folder was when it was last seen, and Number what its disk called it.
	// A move within the disk keeps the number, and a copy gets another.
	Path   string `json:"path"`
	Number uint64 `json:"number"`
	Items  []item `json:"items"`
}

// An item is one secret in the keyring.
type item struct {
	Game   string `json:"game"`
	User   string `json:"user"`
	Origin string `json:"origin"`
	// Owner names the home that saved it, as that home was then.
	Owner string `json:"owner"`
	// Forgotten says that its account is gone, and that the keyring did not answer at the time.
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

func (i item) serves(a Account) bool { return i.isOf(a) && i.Origin == a.Origin }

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

// currentLedger returns the ledger, having taken in any move or copy of the home.
// isCopy says that this home has just been found to be a copy of another.
func (s *Store) currentLedger(list List) (current ledger, isCopy bool, err error) {
	stored, err := ledgerIn(s.dir).Load()
	if err != nil {
		return ledger{}, false, unreadableLedger(err)
	}
	if stored.ID == "" && !slices.ContainsFunc(list.Accounts, Account.isInKeyring) {
		return stored, false, nil
	}
	current, isCopy = s.reconcile(stored, list)
	if !reflect.DeepEqual(current, stored) {
		// A home that cannot be written works this out again each time.
		_ = s.editLedger(func(written *ledger) { current = *written })
	}
	return current, isCopy, nil
}

func unreadableLedger(cause error) error {
	if errors.Is(cause, statefile.ErrNewer) {
		return cause
	}
	return fmt.Errorf("%w. Delete that file, and Porthole makes it again", cause)
}

// editLedger changes the ledger under its lock, having taken in any move or copy of the home.
func (s *Store) editLedger(change func(*ledger)) error {
	return ledgerIn(s.dir).Update(func(l *ledger) error {
		list, err := s.file.Load()
		if err != nil {
			return err
		}
		var isCopy bool
		*l, isCopy = s.reconcile(*l, list)
		if isCopy {
			err = s.file.Update(func(list *List) error {
				list.disownKeyring()
				return nil
			})
		}
		change(l)
		return err
	})
}

// reconcile returns what the ledger must be for the home where it now is. A home that has changed
// its place is a copy if its original can be found, and otherwise it has moved.
func (s *Store) reconcile(l ledger, list List) (_ ledger, isCopy bool) {
	paths, number := spellings(s.dir), folderNumber(s.dir)
	fresh := ledger{ID: rand.Text(), Path: paths[0], Number: number}
	inPlace := l.Path == paths[0] || sameFolder(l.Path, s.dir)
	switch {
	case l.ID == "":
		l = fresh
	case (!inPlace || l.Number != number) && l.isAnotherHomes(s.dir, number):
		return fresh, true
	case !inPlace:
		l.Path = paths[0]
	}
	l.Number = number

	l.Items = slices.Clone(l.Items)
	for _, a := range list.Accounts {
		if a.isInKeyring() && !slices.ContainsFunc(l.Items, func(i item) bool { return i.serves(a) }) {
			l.Items = append(l.Items, s.unlistedItems(a, paths)...)
		}
	}
	return l, false
}

// isAnotherHomes reports whether the home that wrote this ledger is somewhere other than dir, whose
// number is given: in its old place still, or renamed beside that.
func (l ledger) isAnotherHomes(dir string, number uint64) bool {
	holdsIt := func(place string) bool {
		other, _ := ledgerIn(place).Load()
		return other.ID == l.ID && !sameFolder(place, dir)
	}
	if holdsIt(l.Path) && (number != l.Number || folderNumber(l.Path) == l.Number) {
		return true
	}
	// The folder that was renamed may be the state folder, the home, or the one above that.
	renamed, below := l.Path, ""
	for range 3 {
		entries, _ := os.ReadDir(filepath.Dir(renamed))
		for _, entry := range entries {
			place := filepath.Join(filepath.Dir(renamed), entry.Name(), below)
			if number != l.Number && folderNumber(place) == l.Number && holdsIt(place) {
				return true
			}
		}
		renamed, below = filepath.Dir(renamed), filepath.Join(filepath.Base(renamed), below)
	}
	return false
}

// unlistedItems returns where the secret of an account that the ledger lacks may be, the likeliest last.
func (s *Store) unlistedItems(a Account, paths []string) (items []item) {
	// Porthole 0.1 keeps no ledger, and names an item after the state folder's real path. If
	// the home has since been moved and linked back, that is now one of its other spellings.
	for _, path := range slices.Backward(paths) {
		items = append(items, itemOf(a, path))
	}
	if _, savedAt, known := strings.Cut(a.Owner, " "); known {
		if _, err := os.Stat(savedAt); err != nil || sameFolder(savedAt, s.dir) {
			items = append(items, itemOf(a, a.Owner))
		}
	}
	return items
}

// spellings returns a folder's real path, and then its path with fewer and fewer links resolved.
func spellings(dir string) []string {
	var paths []string
	for head, tail := dir, ""; head != filepath.Dir(head); head, tail = filepath.Dir(head), filepath.Join(filepath.Base(head), tail) {
		if resolved, err := filepath.EvalSymlinks(head); err == nil {
			paths = append(paths, filepath.Join(resolved, tail))
		}
	}
	return slices.Compact(append(paths, dir))
}

func sameFolder(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

func (a Account) isInKeyring() bool { return a.SecretIn == inKeyring }

// disownKeyring is for a copied home, whose accounts' secrets stay with the original.
func (l *List) disownKeyring() {
	for i, a := range l.Accounts {
		if a.isInKeyring() {
			l.Accounts[i].SecretIn, l.Accounts[i].Owner = "", ""
		}
	}
}
