package update

import (
	"cmp"
	"context"
	"errors"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"porthole/internal/disk"
	"porthole/internal/disk/access"
	"porthole/internal/fault"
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

const lockPoll = 50 * time.Millisecond

var errMixed = fault.Damaged.New("the game is incomplete, since an update or an uninstall did not leave it whole. Update it before playing")

func (f *folder) makeOwnFolder() error {
	if err := os.MkdirAll(f.ownPath(""), 0o777); err != nil {
		return asDiskError(err)
	}
	hide(f.ownPath(""))
	return nil
}

// lockUpdates makes this the folder's one updater. waiting is called if there is another.
func (f *folder) lockUpdates(ctx context.Context, waiting func()) (*flock.Flock, error) {
	if err := f.makeOwnFolder(); err != nil {
		return nil, err
	}
	lock := flock.New(f.ownPath("update.lock"), flock.SetPermissions(0o666))
	if got, err := lock.TryLock(); got || err != nil {
		return lock, f.lockError(err)
	}
	waiting()
	_, err := lock.TryLockContext(ctx, lockPoll)
	return lock, err
}

// lockError returns nil for nil.
func (f *folder) lockError(err error) error { return asDiskError(access.ExplainLockInGame(f.dir, err)) }

// playingLock is shared by every running game, and exclusive during a commit.
func (f *folder) playingLock() *flock.Flock {
	return flock.New(f.ownPath("playing.lock"), flock.SetPermissions(0o666))
}

// Hold makes sure that a folder is no mixture of two versions, finishing a commit that was cut
// short, and keeps it so until release. For as long as a game then runs, it must keep a shared
// lock on lockFile. That is "" for a folder which cannot be written, and so cannot be updated either.
func Hold(ctx context.Context, dir string) (lockFile string, release func(), err error) {
	f := &folder{dir: dir}
	if err := f.makeOwnFolder(); err != nil {
		return "", func() {}, nil //nolint:nilerr // a read-only install can still be played
	}
	lock := f.playingLock()
	release = func() { _ = lock.Close() }
	for range 3 {
		// A folder that cannot be locked is read-only, and can only be checked.
		if _, err := lock.TryRLockContext(ctx, lockPoll); err != nil && ctx.Err() != nil {
			return "", nil, err
		}
		if !disk.IsTaken(f.journalFile().Path) {
			if rec, err := f.loadRecord(); err != nil || rec.Mixed {
				release()
				return "", nil, cmp.Or(err, errMixed)
			}
			return lock.Path(), release, nil
		}
		release()
		updater, err := f.lockUpdates(ctx, func() {})
		if err != nil {
			return "", nil, err
		}
		if err := errors.Join(f.resumeCommit(), updater.Close()); err != nil {
			return "", nil, err
		}
	}
	return "", nil, errMixed
}
