package procs

import (
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// All returns the processes that this one can look at.
func All() []Process {
	all, _ := unix.SysctlKinfoProcSlice("kern.proc.uid", os.Getuid())
	var found []Process
	for i := range all {
		found = append(found, describe(&all[i]))
	}
	return found
}

// programFile returns the file that a process runs, if the word of its command line that names it is a whole path.
func programFile(_ int, argument string) (file fs.FileInfo, known bool) {
	if !filepath.IsAbs(argument) {
		return nil, false
	}
	file, err := os.Stat(argument)
	return file, err == nil
}
