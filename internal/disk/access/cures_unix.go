//go:build unix

package access

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"porthole/internal/disk"
)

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
	command := "sudo chown -R " + nameOf(os.Geteuid())
	for _, path := range paths {
		command += " " + quote(path)
	}
	cure := `To get it back, run "` + command + `"`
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
