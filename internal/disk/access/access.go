// Package access explains why the system refuses Porthole a file or a lock, and what cures it.
//
// A file that may not be read is not a damaged one. Most often it is another user's, as after one run with sudo,
// and advice to start afresh would cost a player sound passwords. A cure that is a command never reaches
// beyond a file or folder of Porthole's own, or a game's folder that Porthole has worked in.
package access

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"porthole/internal/fault"
)

// DeniedError is a file or a folder that this user may not use. Its words name the owner and the cure.
type DeniedError struct {
	words string
	cause error
}

func (e *DeniedError) Error() string { return e.words }
func (e *DeniedError) Unwrap() error { return e.cause }

// Fault implements fault.Error.
func (*DeniedError) Fault() fault.Kind { return fault.NotAllowed }

const noLocks = "%s %s is on a disk that cannot lock files, as some network shares cannot. %s, or have locking turned on for that share"

// LacksLocks reports whether a lock has failed because its disk has none.
func LacksLocks(err error) bool {
	return errors.Is(err, syscall.ENOLCK) || errors.Is(err, errors.ErrUnsupported)
}

// Explain is for a failure to use own, which is a file or a folder that is wholly this user's Porthole's.
// It returns a *DeniedError for a refused permission whose cause can be found, and any other error as it is.
func Explain(own string, err error) error {
	return explain(err, func(obstacle string) string { return cureForOwn(obstacle, filepath.Clean(own)) })
}

// ExplainInGame is Explain for a game's folder, which other users may share.
func ExplainInGame(err error) error { return explain(err, cureInGame) }

// ExplainLock is Explain for a failure to lock a file in a folder, whose disk may have no locks at all.
func ExplainLock(dir string, err error) error {
	if LacksLocks(err) {
		const cure = "Set PORTHOLE_HOME to a folder on this computer's own disk"
		return fault.NotAllowed.Errorf(noLocks, "Porthole's folder", filepath.Clean(dir), cure)
	}
	return Explain(dir, err)
}

// ExplainLockInGame is ExplainLock for a game's folder.
func ExplainLockInGame(dir string, err error) error {
	if LacksLocks(err) {
		return fault.NoLocks.Errorf(noLocks, "the game's folder", dir, "Choose a folder on this computer's own disk in Game settings")
	}
	return ExplainInGame(err)
}

// explain calls cure with the file or folder of another user's that is in the way.
func explain(err error, cure func(obstacle string) string) error {
	_, isExplained := errors.AsType[*DeniedError](err)
	if isExplained || !errors.Is(err, fs.ErrPermission) {
		return err
	}
	var words string
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		words = describeObstacle(failed.Path, cure)
	} else if failed, ok := errors.AsType[*os.LinkError](err); ok {
		words = describeObstacle(filepath.Dir(failed.New), cure)
	}
	if words == "" {
		return err
	}
	return &DeniedError{words: words, cause: err}
}

// nearestThatExists returns path if it can be looked at, and otherwise the nearest folder above it that can.
func nearestThatExists(path string) (string, fs.FileInfo) {
	for {
		info, err := os.Stat(path)
		if err == nil || path == filepath.Dir(path) {
			return path, info
		}
		path = filepath.Dir(path)
	}
}
