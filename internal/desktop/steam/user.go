package steam

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"porthole/internal/desktop/shortcut"
	"porthole/internal/disk/access"
	"porthole/internal/fault"
)

const flatpakID = "com.valvesoftware.Steam"

// user is someone who has signed in to Steam on this computer.
type user struct {
	id string
	// config is the folder of the user's list and covers. It may not exist yet.
	config string
}

// findUsers returns the users of every Steam folder. Steam also keeps folders that are nobody's, named 0, ac and anonymous.
func findUsers(roots []string) []user {
	var users []user
	var folders []string
	for _, root := range roots {
		entries, _ := os.ReadDir(filepath.Join(root, "userdata"))
		for _, entry := range entries {
			if !isNumber(entry.Name()) || entry.Name() == "0" {
				continue
			}
			// A folder is no new user if it is a link to one that has been found, as when two installs share their data.
			dir := filepath.Join(root, "userdata", entry.Name())
			folders = realFolders(append(folders, dir))
			if len(folders) > len(users) {
				users = append(users, user{id: entry.Name(), config: filepath.Join(dir, "config")})
			}
		}
	}
	return users
}

func (u user) listPath() string { return filepath.Join(u.config, "shortcuts.vdf") }

// add puts a shortcut in the user's list or brings it up to date, and then saves its covers.
func (u user) add(s shortcut.Shortcut, covers coverSource) UserResult {
	// The list is read once before the lock is made, so that nothing is left beside one that cannot be read.
	if _, err := u.readList(); err != nil {
		return u.failed(err)
	}
	l, unlock, err := u.lockList()
	if err != nil {
		return u.failed(err)
	}
	defer unlock()

	names := u.readNames()
	outcome := Updated
	var ids []uint32
	for _, place := range l.find(s) {
		ids = append(ids, l.update(place, s, names))
	}
	if ids == nil {
		outcome = Added
		ids = append(ids, l.add(s))
	}
	changed, err := u.writeList(l)
	if err != nil {
		return u.failed(err)
	}
	if !changed {
		outcome = Unchanged
	}

	warning := u.sandboxWarning()
	for _, id := range ids {
		names[id] = entryName(s)
		warning = errors.Join(warning, u.saveCovers(id, covers))
	}
	u.writeNames(names)
	return UserResult{ID: u.id, List: u.listPath(), Outcome: outcome, Warning: warning}
}

// remove takes a shortcut out of the user's list, and then deletes its covers.
func (u user) remove(s shortcut.Shortcut) UserResult {
	l, err := u.readList()
	if err != nil {
		return u.failed(err)
	}
	if l.find(s) == nil {
		return UserResult{ID: u.id, List: u.listPath(), Outcome: Unchanged}
	}
	l, unlock, err := u.lockList()
	if err != nil {
		return u.failed(err)
	}
	defer unlock()

	ids := l.remove(l.find(s))
	if _, err := u.writeList(l); err != nil {
		return u.failed(err)
	}

	names := u.readNames()
	var warning error
	for _, id := range ids {
		delete(names, id)
		warning = errors.Join(warning, u.deleteCovers(id))
	}
	u.writeNames(names)
	return UserResult{ID: u.id, List: u.listPath(), Outcome: Removed, Warning: warning}
}

// lockList reads the list under a lock, so that two Porthole processes that change it at once do not undo each other's work.
func (u user) lockList() (l *list, unlock func(), err error) {
	if err := os.MkdirAll(u.config, 0o755); err != nil {
		return nil, nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	lock := flock.New(filepath.Join(u.config, "porthole.lock"))
	if _, err := lock.TryLockContext(ctx, 20*time.Millisecond); err != nil {
		return nil, nil, err
	}
	unlock = func() { _ = lock.Close() }
	l, err = u.readList()
	if err != nil {
		unlock()
		return nil, nil, err
	}
	return l, unlock, nil
}

func (u user) failed(err error) UserResult {
	switch {
	case errors.Is(err, fs.ErrPermission):
		err = fault.Advice.Errorf("Porthole is not allowed to change the list of games of Steam user %s. "+
			"Ask whoever looks after this computer to let you write in Steam's folder.", u.id)
	case access.LacksLocks(err):
		err = fault.Advice.Errorf("Steam's folder %s is on a disk that cannot lock files, so Porthole left it alone. "+
			"Have locking turned on for that share.", u.config)
	case errors.Is(err, context.DeadlineExceeded):
		err = fault.Advice.Errorf("Another Porthole is changing the list of games of Steam user %s. Try again in a moment.", u.id)
	case fault.Of(err) != fault.Advice:
		err = fmt.Errorf("the list of games of Steam user %s was not changed: %w", u.id, err)
	}
	return UserResult{ID: u.id, List: u.listPath(), Outcome: Failed, Err: err}
}

// sandboxWarning returns advice for a Steam that sees only part of this computer, and nil for any other.
func (u user) sandboxWarning() error {
	path := filepath.ToSlash(u.config)
	if strings.Contains(path, "/.var/app/"+flatpakID+"/") || strings.Contains(path, "/snap/steam/") {
		return fault.Advice.New("This Steam is a Flatpak or a Snap, which may be unable to start Porthole. " +
			"If nothing opens, use the Steam from your system's own packages.")
	}
	return nil
}
