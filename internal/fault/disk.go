package fault

import (
	"errors"
	"io/fs"
	"syscall"
)

// OfDisk returns the kind of an error from a disk: DiskFull, ReadOnly or Unknown. system is as in runtime.GOOS.
func OfDisk(err error, system string) Kind {
	const (
		windowsDiskFull       = syscall.Errno(112)
		windowsHandleDiskFull = syscall.Errno(39)
	)
	isFullOnWindows := system == "windows" && (errors.Is(err, windowsDiskFull) || errors.Is(err, windowsHandleDiskFull))
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), isFullOnWindows:
		return DiskFull
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return ReadOnly
	}
	return Unknown
}
