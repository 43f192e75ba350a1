package procs

import (
	"errors"

	"golang.org/x/sys/windows"
)

// isHeld reports whether a running program keeps a file from being written.
func isHeld(file wantedFile) bool {
	return errors.Is(errorOfWriting(file.path), windows.ERROR_SHARING_VIOLATION)
}

// isAnyListed finds nothing, since Windows lists a process by its program alone, and holds that.
func isAnyListed([]wantedFile) bool { return false }
