package update

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"

	"porthole/internal/fault"
)

// hidden is Porthole's own folder inside a game's. Being on the same disk makes a rename from it atomic.
const hidden = ".porthole"

// checkpoint is called before each change to the disk. Tests replace it to die or fail there.
var checkpoint = func() error { return nil }

// A folder is a game's folder.
type folder struct {
	dir  string
	safe sync.Map // the paths that are known to stay inside
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }
func (f *folder) own(name string) string  { return filepath.Join(f.dir, hidden, name) }

// contain refuses a name that a symbolic link on the way would lead out of the folder.
func (f *folder) contain(name string) error {
	for at := name; at != "."; at = path.Dir(at) {
		if _, known := f.safe.Load(at); known {
			break
		}
		// Windows reports a junction as irregular.
		if info, err := os.Lstat(f.path(at)); err == nil && info.Mode()&(fs.ModeSymlink|fs.ModeIrregular) != 0 && !f.holds(f.path(at)) {
			return refuse(name, leavesFolder+" through a link")
		}
	}
	f.safe.Store(path.Dir(name), true)
	return nil
}

func (f *folder) holds(link string) bool {
	root, _ := filepath.EvalSymlinks(f.dir)
	target, err := filepath.EvalSymlinks(link)
	if err != nil { // it leads nowhere yet, or is a cloud drive's placeholder and no link
		if target, err = os.Readlink(link); err != nil {
			return true
		}
		return filepath.IsLocal(target)
	}
	inside, err := filepath.Rel(root, target)
	return err == nil && filepath.IsLocal(inside)
}

// Writable reports whether files can be made in dir.
func Writable(dir string) bool { return probe(dir) == nil }

func probe(dir string) error {
	file, err := os.CreateTemp(dir, hidden+"-probe")
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// A diskError is a fault on this machine, which no other mirror would cure.
type diskError struct{ cause error }

func onDisk(err error) error {
	if err == nil {
		return nil
	}
	return &diskError{err}
}

func (e *diskError) Unwrap() error { return e.cause }

func (e *diskError) Error() string { return e.describe(runtime.GOOS) }

// Fault implements fault.Error.
func (e *diskError) Fault() fault.Kind { return e.kindOn(runtime.GOOS) }

func (e *diskError) kindOn(system string) fault.Kind {
	const windowsDiskFull, windowsHandleDiskFull = syscall.Errno(112), syscall.Errno(39)
	windows := system == "windows"
	switch {
	case errors.Is(e.cause, syscall.ENOSPC), errors.Is(e.cause, syscall.EDQUOT),
		windows && (errors.Is(e.cause, windowsDiskFull) || errors.Is(e.cause, windowsHandleDiskFull)):
		return fault.DiskFull
	case system == "darwin" && errors.Is(e.cause, syscall.EPERM) && strings.Contains(e.cause.Error(), ".app/"):
		return fault.AppManagement
	case errors.Is(e.cause, fs.ErrPermission), errors.Is(e.cause, syscall.EROFS):
		return fault.ReadOnly
	}
	return fault.Unknown
}

func (e *diskError) describe(system string) string {
	switch e.kindOn(system) {
	case fault.DiskFull:
		return "there is no space left on the disk. Free some, then try again"
	case fault.AppManagement:
		return "macOS does not let Porthole change the game's app. Open System Settings, Privacy & Security, " +
			"App Management, and turn Porthole on. Then try again"
	case fault.ReadOnly:
		return fmt.Sprintf("the game's folder is read-only (%v). Choose another folder in Game settings", e.cause)
	default:
		return e.cause.Error()
	}
}

// A diskWriter marks a file's errors as this machine's.
type diskWriter struct{ file *os.File }

func (w diskWriter) Write(p []byte) (int, error) {
	if err := checkpoint(); err != nil {
		return 0, onDisk(err)
	}
	n, err := w.file.Write(p)
	return n, onDisk(err)
}

// isDiskError reports whether a failure lies on this machine, where no server can cure it.
func isDiskError(err error) bool {
	_, ok := errors.AsType[*diskError](err)
	return ok
}
