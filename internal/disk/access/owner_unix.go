//go:build unix

package access

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

const rootID = 0

func ownerOf(info fs.FileInfo) int { return int(info.Sys().(*syscall.Stat_t).Uid) }

// nameOf returns a user's name, or their number if the system has no name for it.
func nameOf(id int) string {
	known, err := user.LookupId(strconv.Itoa(id))
	if err != nil {
		return strconv.Itoa(id)
	}
	return known.Username
}

func describeUser(id int) string {
	if id == rootID {
		return "root"
	}
	return "the user " + nameOf(id)
}

// quote makes a path one word of a command that a player is to paste into a shell.
func quote(path string) string { return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'" }

func mayChange(path string, info fs.FileInfo) bool {
	needed := uint32(unix.R_OK | unix.W_OK)
	if info.IsDir() {
		needed |= unix.X_OK
	}
	return !errors.Is(unix.Access(path, needed), unix.EACCES)
}

// describeObstacle says what keeps this user from a path, and the cure. It returns "" if no owner or mode does.
func describeObstacle(path string) string {
	path, info := nearestThatExists(path)
	if info != nil && mayChange(path, info) { // then it is its folder that may not be changed
		path, info = nearestThatExists(filepath.Dir(path))
	}
	if info == nil || mayChange(path, info) {
		return ""
	}
	me, owner := os.Geteuid(), ownerOf(info)
	if owner == me {
		return fmt.Sprintf(`%s is yours, but its permissions keep Porthole out. To open it, run "chmod -R u+rwX %s"`, path, quote(path))
	}
	return fmt.Sprintf("%s belongs to %s, so Porthole may not use it. %s", path, describeUser(owner), cureFor(path, info))
}

// cureFor says what to do about another user's file or folder. It advises taking over only what lies among this user's own things.
func cureFor(path string, info fs.FileInfo) string {
	// The cure is for the whole folder, since whatever has made one such file has mostly made others.
	folder := path
	if !info.IsDir() {
		folder = filepath.Dir(path)
	}
	if filepath.Base(folder) == ".porthole" {
		folder = filepath.Dir(folder)
	}
	isAmongMine := isMine(folder) || isMine(filepath.Dir(folder))
	takeOver := fmt.Sprintf(`run "sudo chown -R %s %s"`, nameOf(os.Geteuid()), quote(folder))
	switch {
	case ownerOf(info) == rootID && (isAmongMine || isInUsersFolder(path)):
		return "That happens after a run with sudo. To get it back, " + takeOver
	case isInUsersFolder(path) || isAmongMine && isPrivate(folder):
		return "To get it back, " + takeOver
	case ownerOf(info) == rootID || isPrivate(folder):
		return "Use a folder of your own"
	}
	return fmt.Sprintf(`Use a folder of your own, or ask them to share it with your group by running "chmod -R g+rwX %s"`, quote(folder))
}

func isMine(path string) bool {
	info, err := os.Stat(path)
	return err == nil && ownerOf(info) == os.Geteuid()
}

// isInUsersFolder reports whether a path lies in this user's own home folder, where everything is meant to be theirs.
func isInUsersFolder(path string) bool {
	home, _ := os.UserHomeDir()
	return isMine(home) && strings.HasPrefix(path, filepath.Clean(home)+"/")
}

// isPrivate reports whether a folder is closed to all but its owner, as Porthole's own are. Such a one must never be shared.
func isPrivate(folder string) bool {
	info, err := os.Stat(folder)
	return err == nil && info.Mode()&0o077 == 0
}

// FindAnothers returns a *DeniedError if one of some folders, or something directly in one, is another user's and closed to this one.
func FindAnothers(dirs ...string) error {
	for _, dir := range dirs {
		paths := []string{dir}
		entries, _ := os.ReadDir(dir) // a folder that cannot be read is itself the finding
		for _, entry := range entries {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
		for _, path := range paths {
			info, err := os.Stat(path)
			if err == nil && ownerOf(info) != os.Geteuid() && !mayChange(path, info) {
				return Explain(&fs.PathError{Op: "open", Path: path, Err: fs.ErrPermission})
			}
		}
	}
	return nil
}

// RefuseRoot returns an error if this process is root's, and one of some paths is, or would be made, in another user's folder.
// What root wrote there would be closed to that user.
func RefuseRoot(paths ...string) error {
	if os.Geteuid() != rootID {
		return nil
	}
	for _, path := range paths {
		path, info := nearestThatExists(path)
		if info != nil && ownerOf(info) != rootID && !isUnmapped(ownerOf(info)) {
			const format = "this is running as root, but %s belongs to %s, who could not use what root wrote there. " +
				"Run Porthole as that user, without sudo"
			return fmt.Errorf(format, path, describeUser(ownerOf(info)))
		}
	}
	return nil
}

// isUnmapped reports whether an owner stands for any user outside a container, in which an ordinary user may well be called root.
func isUnmapped(owner int) bool {
	const overflowID = 65534
	users, err := os.ReadFile("/proc/self/uid_map")
	mapsEveryUser := err != nil || strings.Contains(string(users), "4294967295")
	return owner == overflowID && !mapsEveryUser
}
