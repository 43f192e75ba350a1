package procs

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"porthole/internal/disk"
	"porthole/internal/home"
)

// isHeld reports whether Linux is running a file as a program of its own, for any user.
func isHeld(file wantedFile) bool {
	return file.info.Mode()&0o111 != 0 && errors.Is(errorOfWriting(file.path), syscall.ETXTBSY)
}

// mayRun reports whether the word by which a process names its program may stand for file, which has the same name.
// Wine gives a process a Windows path, which may not tell which copy it runs. It then counts, unless it is known to run another.
func mayRun(p Process, word string, file wantedFile) bool {
	dir := "/proc/" + strconv.Itoa(p.PID)
	_, err := os.Stat(dir + "/cwd")
	if errors.Is(err, fs.ErrPermission) {
		return anotherUserMayRun(p, word, file)
	}
	// Paths are followed from the process's own root, since one in a Flatpak sees other folders than we do.
	mapped := mappedFile(dir, lastPathPart(word))
	if mapped != "" {
		return isAt(dir+"/root"+mapped, file)
	}
	if filepath.IsAbs(word) {
		return isAt(dir+"/root"+word, file)
	}
	path := dir + "/cwd/" + word
	if wholePath(word) != "" {
		path = dir + "/root" + wholePath(word)
	}
	running, err := os.Stat(path)
	if err != nil {
		return isStillThere(p.PID)
	}
	return os.SameFile(file.info, running)
}

// anotherUserMayRun is mayRun for a process of which only the command line can be seen. On a family's
// computer that is mostly a brother's or a sister's own copy of the game, which must hold up nobody else.
func anotherUserMayRun(p Process, word string, file wantedFile) bool {
	if wholePath(word) != "" {
		return isAt(wholePath(word), file)
	}
	if strings.HasPrefix(strings.ToUpper(word), `C:\`) { // that drive is inside the user's own prefix
		return false
	}
	// Had the process been started from this very file, Linux would have said so.
	isLinuxProgram := word == p.Args[0] && !disk.IsWindowsProgram(word)
	if isLinuxProgram && errorOfWriting(file.path) == nil {
		return false
	}
	return mayBeShared(file)
}

// mayBeShared reports whether other users are likely to play from a file. They are not if it lies
// in this user's home folder or Porthole's, and belongs to this user and to their own group.
func mayBeShared(file wantedFile) bool {
	owner := file.info.Sys().(*syscall.Stat_t)
	isMine := int(owner.Uid) == os.Geteuid() && int(owner.Gid) == os.Getegid()
	portholes, _ := home.Find()
	isAtHome := disk.IsWithin(file.path, home.Expand("~")) || disk.IsWithin(file.path, portholes.Games)
	return !isMine || !isAtHome
}

func isAt(path string, file wantedFile) bool {
	info, err := os.Stat(path)
	return err == nil && os.SameFile(file.info, info)
}

// mappedFile returns the path of a file of that name which a process has in its memory, as Wine has a Windows program, or "".
func mappedFile(processDir, name string) string {
	maps, _ := os.ReadFile(processDir + "/maps")
	for line := range strings.SplitSeq(string(maps), "\n") {
		_, path, _ := strings.Cut(line, " /")
		path = strings.TrimSuffix(path, " (deleted)")
		if strings.EqualFold(filepath.Base(path), name) {
			return "/" + path
		}
	}
	return ""
}
