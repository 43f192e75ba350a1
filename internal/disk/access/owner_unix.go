//go:build unix

package access

import (
	"cmp"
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

	"porthole/internal/disk"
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

func mayChange(path string, info fs.FileInfo) bool {
	needed := uint32(unix.R_OK | unix.W_OK)
	if info.IsDir() {
		needed |= unix.X_OK
	}
	return !errors.Is(unix.Access(path, needed), unix.EACCES)
}

// describeObstacle says what keeps this user from a path, and the cure. It returns "" if no owner or mode does.
func describeObstacle(path string, cure func(obstacle string) string) string {
	path, info := nearestThatExists(path)
	if info != nil && mayChange(path, info) { // then it is its folder that may not be changed
		path, info = nearestThatExists(filepath.Dir(path))
	}
	switch {
	case info == nil || mayChange(path, info):
		return ""
	case ownerOf(info) == os.Geteuid():
		return fmt.Sprintf(`%s is yours, but its permissions keep Porthole out. To open it, run "chmod u+rwX %s"`, path, quote(path))
	}
	return fmt.Sprintf("%s belongs to %s, so Porthole may not use it. %s", path, describeUser(ownerOf(info)), cure(path))
}

// FindAnothers returns a *DeniedError if some of Porthole's own folders, or something directly
// in them, is another user's and closed to this one. Its cure is one command for them all.
func FindAnothers(dirs ...string) error {
	var first string
	var affected []string
	for _, dir := range dirs {
		closed := findClosed(dir)
		if closed != "" && isAmongMine(dir) {
			first = cmp.Or(first, closed)
			affected = append(affected, dir)
		}
	}
	if first == "" {
		return nil
	}
	refusal := &fs.PathError{Op: "open", Path: first, Err: fs.ErrPermission}
	return explain(refusal, func(obstacle string) string { return takeBack(obstacle, affected...) })
}

// findClosed returns dir, or something directly in it, if that is another user's and closed to this one. Otherwise it returns "".
func findClosed(dir string) string {
	paths := []string{dir}
	entries, _ := os.ReadDir(dir) // a folder that cannot be read is itself the finding
	for _, entry := range entries {
		paths = append(paths, filepath.Join(dir, entry.Name()))
	}
	for _, path := range paths {
		info, err := os.Lstat(path) // a link may well lead to a game that another user shares
		if err == nil && ownerOf(info) != os.Geteuid() && !mayChange(path, info) {
			return path
		}
	}
	return ""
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

const useYourOwn = "Use a folder of your own"

// cureForOwn says what to do when another user's obstacle keeps Porthole from a file or folder of its own.
func cureForOwn(obstacle, own string) string {
	if !disk.IsWithin(obstacle, own) || !isAmongMine(own) {
		return useYourOwn
	}
	return takeBack(obstacle, own)
}

// cureInGame says what to do when another user's obstacle keeps Porthole from a game's folder.
func cureInGame(obstacle string) string {
	game := obstacle
	for !disk.Exists(filepath.Join(game, ".porthole")) {
		if game == filepath.Dir(game) {
			return useYourOwn
		}
		game = filepath.Dir(game)
	}
	switch {
	case !isOwnedBy(rootID, obstacle):
		return fmt.Sprintf(`%s, or ask them to share it with your group by running "chmod -R g+rwX %s"`, useYourOwn, quote(game))
	case isAmongMine(game):
		return takeBack(obstacle, game)
	}
	return useYourOwn
}

// takeBack names whole folders, since whatever has made one file in the way has mostly made others.
func takeBack(obstacle string, paths ...string) string {
	command := []string{"sudo chown -R", nameOf(os.Geteuid())}
	for _, path := range paths {
		command = append(command, quote(path))
	}
	cure := `To get it back, run "` + strings.Join(command, " ") + `"`
	if isOwnedBy(rootID, obstacle) {
		return "That happens after a run with sudo. " + cure
	}
	return cure
}

// isAmongMine reports whether a path is this user's, or lies in a folder of theirs or anywhere in their home folder.
func isAmongMine(path string) bool {
	me := os.Geteuid()
	home, _ := os.UserHomeDir()
	return isOwnedBy(me, path) || isOwnedBy(me, filepath.Dir(path)) || isOwnedBy(me, home) && disk.IsWithin(path, home)
}

func isOwnedBy(user int, path string) bool {
	info, err := os.Stat(path)
	return err == nil && ownerOf(info) == user
}

// quote makes a path one word of a command that a player is to paste into a shell.
func quote(path string) string { return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'" }
