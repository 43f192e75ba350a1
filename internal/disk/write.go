package disk

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

// Write replaces the file at path with data, making its folder if need be. A symbolic link
// to a file is written through, since people keep their settings in linked folders.
func Write(path string, data []byte, perm fs.FileMode) error {
	return replace(path, data, 0o700, func(temp string) (*os.File, error) {
		file, err := createNew(temp, 0o600)
		if err == nil {
			_ = file.Chmod(perm) // a disk that keeps no modes may refuse, and then gives every file the same one
		}
		return file, err
	})
}

// WriteShared is Write for a file that the player's umask may open to other users.
func WriteShared(path string, data []byte) error {
	return replace(path, data, 0o777, func(temp string) (*os.File, error) { return createNew(temp, 0o666) })
}

func createNew(path string, perm fs.FileMode) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
}

func replace(path string, data []byte, folderPerm fs.FileMode, create func(temp string) (*os.File, error)) error {
	if target, err := filepath.EvalSymlinks(path); err == nil && IsFileAt(target) {
		path = target
	}
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, folderPerm); err != nil {
		return err
	}
	temp, err := create(filepath.Join(dir, "."+filepath.Base(path)+"."+rand.Text()[:10]))
	if err != nil {
		return err
	}
	_, writeErr := temp.Write(data)
	syncErr := temp.Sync()
	closeErr := temp.Close()
	err = errors.Join(writeErr, syncErr, closeErr)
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
