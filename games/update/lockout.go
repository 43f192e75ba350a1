package update

import (
	"context"
	"errors"
	"runtime"
	"slices"

	"porthole/internal/disk"
	"porthole/internal/procs"
)

// ErrRunning says that files must change, and were left alone because the game is running.
var ErrRunning = errors.New("the game is running, so its files cannot be changed. Close it, then try again")

// LockOutGames is Job.LockOutGames for a folder and its programs.
//
// Deprecated: Use Job.LockOutGames.
func LockOutGames(dir string, programs []string) (release func(), err error) {
	return Job{Dir: dir, Programs: programs}.LockOutGames()
}

// LockOutGames is for changing files in a game's folder that updates do not own. It returns ErrRunning if the game
// runs, whoever started it. Otherwise Hold waits until release. It creates nothing in a folder where no game was ever held.
func (j Job) LockOutGames() (release func(), err error) {
	f := j.newFolder()
	if disk.IsTaken(f.playingLock().Path()) {
		return f.lockOutGames(nil)
	}
	if f.runsWithoutLock(nil) {
		return nil, ErrRunning
	}
	return func() {}, nil
}

// lockOutGames keeps games from starting until release, or returns ErrRunning. changing are the files that are about to change.
// Every change to a game's folder comes through here, so that all have the same answer to whether the game runs.
func (f *folder) lockOutGames(changing []string) (release func(), err error) {
	// A Play that only checks the folder holds the lock for a moment, so wait a little before calling it a running game.
	ctx, cancel := context.WithTimeout(context.Background(), 10*lockPoll)
	defer cancel()
	lock := f.playingLock()
	_, err = lock.TryLockContext(ctx, lockPoll)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, ErrRunning
	}
	if err != nil {
		return nil, f.lockError(err)
	}
	release = func() { _ = lock.Close() }
	if f.runsWithoutLock(changing) {
		release()
		return nil, ErrRunning
	}
	return release, nil
}

// runsWithoutLock reports whether a game runs that does not hold the folder's lock, as when something else has started it.
// Every installed file is looked for, since the program that a player starts may hand over to another of the game's.
func (f *folder) runsWithoutLock(changing []string) bool {
	if f.isKnownToRun != nil && f.isKnownToRun() {
		return true
	}
	installed, _ := f.loadRecord()
	names := slices.Concat(changing, f.programs, []string{installed.Exec})
	for name := range installed.Files {
		// On Windows a virus scanner holds a file just as a game does, and must not stop a change to other files.
		if runtime.GOOS != "windows" || disk.IsWindowsProgram(name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	var paths []string
	for _, name := range slices.Compact(names) {
		paths = append(paths, f.path(name))
	}
	return procs.AnyRuns(paths)
}
