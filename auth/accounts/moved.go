package accounts

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"porthole/internal/disk"
)

// reconcile returns what the ledger must be for the home where it now is. A home that has changed
// its place is a copy if its original can be found, and otherwise it has moved.
func (s *Store) reconcile(l ledger, list List) (_ ledger, original string) {
	paths := pathSpellings(s.dir)
	number := folderNumber(s.dir)
	fresh := ledger{ID: rand.Text(), Path: paths[0], Number: number}
	inPlace := l.Path == paths[0] || disk.AreSame(l.Path, s.dir)
	if l.ID != "" && (!inPlace || l.Number != number) {
		original = l.findOriginal(s.dir, number)
	}
	switch {
	case l.ID == "":
		l = fresh
	case original != "":
		return fresh, original
	case !inPlace:
		l.Path = paths[0]
	}
	l.Number = number

	l.Items = slices.Clone(l.Items)
	for _, a := range list.Accounts {
		if a.isInKeyring() && !slices.ContainsFunc(l.Items, func(i item) bool { return i.isForOriginOf(a) }) {
			l.Items = append(l.Items, s.unlistedItems(a, paths)...)
		}
	}
	return l, ""
}

// findOriginal returns the state folder that wrote this ledger if that is somewhere other than dir: still in its
// old place, or renamed within the same parent folder. Otherwise it returns "". number is dir's folderNumber.
func (l ledger) findOriginal(dir string, number uint64) string {
	holdsThisLedger := func(place string) bool {
		other, _ := ledgerIn(place).Load()
		return other.ID == l.ID && !disk.AreSame(place, dir)
	}
	if holdsThisLedger(l.Path) && (number != l.Number || folderNumber(l.Path) == l.Number) {
		return l.Path
	}
	// The folder that was renamed may be the state folder, the home, or the one above that.
	renamed, below := l.Path, ""
	for range 3 {
		entries, _ := os.ReadDir(filepath.Dir(renamed))
		for _, entry := range entries {
			place := filepath.Join(filepath.Dir(renamed), entry.Name(), below)
			if number != l.Number && folderNumber(place) == l.Number && holdsThisLedger(place) {
				return place
			}
		}
		below = filepath.Join(filepath.Base(renamed), below)
		renamed = filepath.Dir(renamed)
	}
	return ""
}

// unlistedItems is for an account whose secret is in the keyring but not in the ledger. It returns
// the items that may hold the secret, the likeliest last.
func (s *Store) unlistedItems(a Account, paths []string) (items []item) {
	// Porthole 0.1 keeps no ledger, and names an item after the state folder's real path. If
	// the home has since been moved and linked back, that is now one of its other spellings.
	for _, path := range slices.Backward(paths) {
		items = append(items, itemOf(a, path))
	}
	if _, savedAt, known := strings.Cut(a.Owner, " "); known {
		if !disk.Exists(savedAt) || disk.AreSame(savedAt, s.dir) {
			items = append(items, itemOf(a, a.Owner))
		}
	}
	return items
}

// pathSpellings returns a folder's real path, and then its path with fewer and fewer links resolved.
func pathSpellings(dir string) []string {
	var paths []string
	head, tail := dir, ""
	for head != filepath.Dir(head) {
		if resolved, err := filepath.EvalSymlinks(head); err == nil {
			paths = append(paths, filepath.Join(resolved, tail))
		}
		tail = filepath.Join(filepath.Base(head), tail)
		head = filepath.Dir(head)
	}
	return slices.Compact(append(paths, dir))
}

// unlinkKeyringSecrets marks every account whose secret is in the keyring as having none. It is for
// a home that is a copy, because those secrets stay with the original.
func (l *List) unlinkKeyringSecrets() {
	for i, a := range l.Accounts {
		if a.isInKeyring() {
			l.Accounts[i].unlinkSecret()
		}
	}
}
