package procs

import (
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/unix"
)

// isHeld reports whether one of this user's processes was started from a file, whatever its command line says.
func isHeld(file wantedFile) bool {
	if file.info.Mode()&0o111 == 0 {
		return false
	}
	all, _ := unix.SysctlKinfoProcSlice("kern.proc.uid", os.Getuid())
	for i := range all {
		name := unix.ByteSliceToString(all[i].Proc.P_comm[:])
		if name == "" || !strings.HasPrefix(file.info.Name(), name) {
			continue
		}
		pid := int(all[i].Proc.P_pid)
		program, _ := commandOf(pid)
		if filepath.Base(program) == file.info.Name() && mayRun(Process{PID: pid}, program, file) {
			return true
		}
	}
	return false
}

// mayRun reports whether the word by which a process names its program may stand for file, which has the same name.
// A launcher may start the game by a relative path, and then only its name can be compared.
func mayRun(p Process, word string, file wantedFile) bool {
	running, err := os.Stat(wholePath(word))
	if err != nil {
		return !filepath.IsAbs(word) && isStillThere(p.PID)
	}
	return os.SameFile(file.info, running)
}
