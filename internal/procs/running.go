package procs

import (
	"io/fs"
	"os"
	"slices"

	"porthole/internal/disk"
)

// A wantedFile is a file that may be a running program.
type wantedFile struct {
	path string
	info fs.FileInfo
}

// AnyRuns reports whether a process runs one of the files at paths: by itself, as a script or under Wine.
// A process that only has such a file as an argument, such as a file manager, does not run it.
//
// Linux and Windows hold a program of their own while it runs, and so can be asked. A script, a program
// under Wine and any program on macOS can be written to meanwhile, so only the list of processes shows those.
func AnyRuns(paths []string) bool {
	var files []wantedFile
	for _, path := range paths {
		info, err := os.Stat(path)
		if err == nil && disk.IsFile(info.Mode()) {
			files = append(files, wantedFile{path: path, info: info})
		}
	}
	return slices.ContainsFunc(files, isHeld) || isAnyListed(files)
}

// errorOfWriting returns why a file cannot be opened for writing, or nil. It writes nothing.
func errorOfWriting(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		_ = file.Close()
	}
	return err
}
