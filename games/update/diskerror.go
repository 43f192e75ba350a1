package update

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"

	"porthole/internal/disk/access"
	"porthole/internal/fault"
)

// A diskError is a fault on this machine, which no other mirror would cure.
type diskError struct{ cause error }

// asDiskError marks an error as this machine's. It returns nil for nil.
func asDiskError(err error) error {
	if err == nil {
		return nil
	}
	return &diskError{access.ExplainInGame(err)}
}

func (e *diskError) Unwrap() error { return e.cause }

func (e *diskError) Error() string { return e.describe(runtime.GOOS) }

// Fault implements fault.Error.
func (e *diskError) Fault() fault.Kind { return e.kindOn(runtime.GOOS) }

func (e *diskError) kindOn(system string) fault.Kind {
	if system == "darwin" && errors.Is(e.cause, syscall.EPERM) && strings.Contains(e.cause.Error(), ".app/") {
		return fault.AppManagement
	}
	if fault.Of(e.cause) == fault.NoLocks {
		return fault.NoLocks
	}
	return fault.OfDisk(e.cause, system)
}

func (e *diskError) describe(system string) string {
	switch e.kindOn(system) {
	case fault.DiskFull:
		return "there is no space left on the disk. Free some, then try again"
	case fault.AppManagement:
		return "macOS does not let Porthole change the game's app. Open System Settings, Privacy & Security, " +
			"App Management, and turn Porthole on. Then try again"
	case fault.ReadOnly:
		if denied, hasCure := errors.AsType[*access.DeniedError](e.cause); hasCure {
			return "the game's folder is read-only: " + denied.Error()
		}
		return fmt.Sprintf("the game's folder is read-only (%v). Choose another folder in Game settings", e.cause)
	default:
		return e.cause.Error()
	}
}

// A diskWriter marks a file's errors as this machine's.
type diskWriter struct{ file *os.File }

func (w diskWriter) Write(p []byte) (int, error) {
	if err := checkpoint(); err != nil {
		return 0, asDiskError(err)
	}
	n, err := w.file.Write(p)
	return n, asDiskError(err)
}

// isDiskError reports whether a failure lies on this machine, where no server can cure it.
func isDiskError(err error) bool {
	_, ok := errors.AsType[*diskError](err)
	return ok
}
