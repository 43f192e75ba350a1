package packs

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"

	"porthole/internal/disk"
)

// makeDirs is os.MkdirAll that returns the folders which it made, the deepest first.
func makeDirs(dir string) ([]string, error) {
	var missing []string
	for at := dir; at != filepath.Dir(at) && !disk.IsTaken(at); at = filepath.Dir(at) {
		missing = append(missing, at)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		removeEmptyDirs(missing)
		return nil, err
	}
	return missing, nil
}

// removeEmptyDirs removes those of the folders that are empty when their turn comes.
func removeEmptyDirs(dirs []string) {
	for _, dir := range dirs {
		// Removing a folder works only if it is empty, but a link to one would go whatever is behind it.
		if info, err := os.Lstat(dir); err == nil && info.IsDir() {
			_ = os.Remove(dir)
		}
	}
}

// writeNewFile writes all of data to the disk, so that a power cut after a rename cannot leave a pack that is cut off.
func writeNewFile(path string, data io.Reader) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, data)
	if err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// rename is os.Rename that fails if the new name is taken, and that waits for a virus scanner.
func rename(from, to string) error {
	return disk.Retry(func() error {
		if disk.IsTaken(to) {
			return &fs.PathError{Op: "rename", Path: to, Err: fs.ErrExist}
		}
		return os.Rename(from, to)
	})
}

func removeFile(path string) error { return disk.Retry(func() error { return os.Remove(path) }) }

// move moves a file or a link to another folder, which may be on another disk.
func move(from, to string) error {
	const windowsOtherDisk = syscall.Errno(17)
	if target, err := os.Readlink(from); err == nil && !filepath.IsAbs(target) {
		return moveRelativeLink(from, to, target)
	}
	err := rename(from, to)
	if errors.Is(err, syscall.EXDEV) || runtime.GOOS == "windows" && errors.Is(err, windowsOtherDisk) {
		return moveToOtherDisk(from, to)
	}
	return err
}

// moveRelativeLink makes the link anew, because from another folder the same target would be another file.
func moveRelativeLink(from, to, target string) error {
	oldDir, oldErr := filepath.EvalSymlinks(filepath.Dir(from))
	newDir, newErr := filepath.EvalSymlinks(filepath.Dir(to))
	if err := errors.Join(oldErr, newErr); err != nil {
		return err
	}
	target = filepath.Join(oldDir, target)
	if relative, err := filepath.Rel(newDir, target); err == nil {
		target = relative
	}
	if err := os.Symlink(target, to); err != nil {
		return err
	}
	return removeOriginal(from, to)
}

func moveToOtherDisk(from, to string) error {
	var err error
	if target, linkErr := os.Readlink(from); linkErr == nil {
		err = os.Symlink(target, to)
	} else {
		err = copyWhole(from, to)
	}
	if err != nil {
		return err
	}
	return removeOriginal(from, to)
}

// copyWhole copies through a stage, so that the new name never holds a part of the file.
func copyWhole(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	stage, err := newStage(filepath.Dir(to))
	if err != nil {
		return err
	}
	defer stage.remove()
	staged := stage.newPath()
	if err := writeNewFile(staged, source); err != nil {
		return err
	}
	return rename(staged, to)
}

// removeOriginal ends a move that was made by copying. If the original cannot go, the copy goes instead.
func removeOriginal(original, copied string) error {
	disk.SyncDir(filepath.Dir(copied))
	err := removeFile(original)
	if err != nil {
		_ = removeFile(copied)
	}
	return err
}
