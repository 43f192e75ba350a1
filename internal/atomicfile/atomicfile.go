// Package atomicfile replaces files so that a reader, or a crash, finds the whole old
// one or the whole new one.
package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

// Write replaces the file at path with data, making its folder if need be. A symbolic link
// is written through, since people keep their settings in linked folders.
func Write(path string, data []byte, perm fs.FileMode) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	temp, err := os.CreateTemp(dir, "."+filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	_, writeErr := temp.Write(data)
	syncErr := temp.Sync()
	closeErr := temp.Close()
	chmodErr := os.Chmod(temp.Name(), perm)
	err = errors.Join(writeErr, syncErr, closeErr, chmodErr)
	if err == nil {
		err = Retry(func() error { return os.Rename(temp.Name(), path) })
	}
	if err != nil {
		_ = os.Remove(temp.Name())
		return err
	}
	SyncDir(dir)
	return nil
}

// Read reads a file that another process may be replacing with Write.
func Read(path string) (data []byte, err error) {
	err = Retry(func() error {
		data, err = os.ReadFile(path)
		return err
	})
	return data, err
}

// Retry runs op, and on Windows runs it again for up to two seconds while another program,
// often a virus scanner, has the file open.
func Retry(op func() error) error {
	const sharingViolation, accessDenied = syscall.Errno(32), syscall.Errno(5)
	deadline := time.Now().Add(2 * time.Second)
	for {
		err := op()
		busy := runtime.GOOS == "windows" && (errors.Is(err, sharingViolation) || errors.Is(err, accessDenied))
		if !busy || time.Now().After(deadline) {
			return err
		}
		time.Sleep(20 * time.Millisecond)
	}
}

// SyncDir asks the system to make a folder's renames survive a power cut. Windows and some
// file systems cannot, and nothing better can be done there.
func SyncDir(dir string) {
	if f, err := os.Open(dir); err == nil {
		_ = f.Sync()
		_ = f.Close()
	}
}
