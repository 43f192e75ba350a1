package update

import (
	"cmp"
	"context"
	"errors"
	"os"
	"time"

	"github.com/gofrs/flock"

	"porthole/internal/disk"
	"porthole/internal/disk/access"
	"porthole/internal/fault"
)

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
