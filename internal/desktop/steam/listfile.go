package steam

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"porthole/internal/desktop/steam/vdf"
	"porthole/internal/disk"
	"porthole/internal/fault"
)

// largestList is room for about 50,000 entries.
const largestList = 32 * disk.MiB

// These follow the list's name in the names of its two backups.
const (
	firstBackup = ".porthole-first.bak"
	lastBackup  = ".porthole-last.bak"
)

// readList returns the user's list, which is empty if there is no file yet.
func (u user) readList() (*list, error) {
	path := u.listPath()
	data, err := disk.Read(path, largestList)
	_, isUnfit := errors.AsType[*disk.UnfitError](err)
	switch {
	case errors.Is(err, fs.ErrNotExist) && disk.IsTaken(path):
		return nil, u.unreadableError(errors.New("it is a link that leads nowhere"))
	case errors.Is(err, fs.ErrNotExist):
		return &list{}, nil
	case isUnfit:
		return nil, u.unreadableError(err)
	case err != nil:
		return nil, err
	}
	l, err := parseList(data)
	if err != nil {
		return nil, u.unreadableError(err)
	}
	return l, nil
}

func (u user) unreadableError(cause error) error {
	return fault.Advice.Errorf("The list of games of Steam user %s cannot be read (%w), so Porthole left it alone. "+
		"In Steam, add or remove any non-Steam game so that the list is saved again. Then exit Steam and try again.", u.id, cause)
}

// writeList saves a list if it has changed, and reports whether it had. Without a backup it is not saved.
func (u user) writeList(l *list) (changed bool, err error) {
	data := l.bytes()
	if bytes.Equal(data, l.stored) {
		return false, nil
	}
	mode := fs.FileMode(0o644)
	if info, err := os.Stat(u.listPath()); err == nil {
		mode = info.Mode().Perm()
	}
	if err := u.backUp(l.stored, mode); err != nil {
		return false, err
	}
	return true, disk.Write(u.listPath(), data, mode)
}

// backUp keeps the list as it is before a change. The first backup is never replaced,
// so that no number of later changes can destroy the list as Porthole first found it.
func (u user) backUp(stored []byte, mode fs.FileMode) error {
	if len(stored) == 0 {
		return nil
	}
	path := u.listPath() + firstBackup
	if disk.IsTaken(path) {
		path = u.listPath() + lastBackup
	}
	// When Steam has lost its entries, the backup may be the only copy of them, and an empty list must not replace it.
	if l, err := parseList(stored); err == nil && len(l.entries) == 0 && disk.IsTaken(path) {
		return nil
	}
	return disk.Write(path, stored, mode|0o200)
}

// givenNames is the name that Porthole last gave each of its entries, by id. An entry with any other name was
// renamed by the player. They have a file of their own, because Steam need not keep a field that it does not know.
type givenNames map[uint32]string

// isStillNameOf reports whether an entry has the name that Porthole gave it.
func (g givenNames) isStillNameOf(fields vdf.Map) bool {
	name, known := g[idOf(fields)]
	return known && name == fields.Get("AppName").Text()
}

func (u user) namesPath() string { return filepath.Join(u.config, "porthole-names.json") }

// readNames returns none for a file that is missing or damaged. Every entry then keeps the name that it has.
func (u user) readNames() givenNames {
	var names givenNames
	data, _ := disk.Read(u.namesPath(), 4*disk.MiB)
	if err := json.Unmarshal(data, &names); err != nil || names == nil {
		return givenNames{}
	}
	return names
}

// writeNames reports no failure, since all that would follow from one is that an entry keeps its name.
func (u user) writeNames(names givenNames) {
	if len(names) == 0 {
		_ = os.Remove(u.namesPath())
		return
	}
	if data, err := json.Marshal(names); err == nil {
		_ = disk.Write(u.namesPath(), data, 0o600)
	}
}
