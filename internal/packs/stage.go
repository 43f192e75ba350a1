package packs

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/gofrs/flock"

	"porthole/internal/disk"
)

const stagePrefix = ".unfinished-packs-"

// A stage is a temporary folder for files that are on their way in. It lies inside the folder that they
// are bound for, which may be a link to another disk, so that putting one in place is a rename.
// No name in it ends in .mf, so neither List nor the game takes what a killed Porthole left for a pack.
type stage struct {
	dir string
	// lock tells other processes that the stage is in use. The system frees it if this one is killed.
	lock *flock.Flock
	// madeDirs are the folders that had to be made above it, the deepest first.
	madeDirs []string
	files    int
}

// newStage makes a stage in parent. Call it under the Guard, or removeLeftovers could find the stage before it is locked.
func newStage(parent string) (*stage, error) {
	made, err := makeDirs(parent)
	if err != nil {
		return nil, err
	}
	// Unlike a temporary folder's, its mode follows the umask, so that another user of a shared folder can clear it away.
	dir := filepath.Join(parent, stagePrefix+rand.Text()[:10])
	err = os.Mkdir(dir, 0o777)
	if err != nil {
		removeEmptyDirs(made)
		return nil, err
	}
	s := &stage{dir: dir, lock: stageLock(dir), madeDirs: made}
	// Some network disks have no locks. A stage there works all the same, and is never taken for a leftover.
	_, _ = s.lock.TryLock()
	return s, nil
}

func stageLock(dir string) *flock.Flock {
	return flock.New(filepath.Join(dir, "lock"), flock.SetPermissions(0o666))
}

// newPath returns a path in the stage that it has not given before.
func (s *stage) newPath() string {
	s.files++
	return filepath.Join(s.dir, strconv.Itoa(s.files)+".part")
}

// remove deletes the stage, and the folders made for it unless a pack has been put in them.
func (s *stage) remove() {
	_ = s.lock.Close()
	removeStageDir(s.dir)
	removeEmptyDirs(s.madeDirs)
}

// removeStageDir ignores a failure, since the next change of the packs tries again.
func removeStageDir(dir string) {
	_ = disk.Retry(func() error { return os.RemoveAll(dir) })
}

// removeLeftovers deletes the stages in parent that no process is using.
func removeLeftovers(parent string) {
	entries, _ := os.ReadDir(parent) // a folder that cannot be read is reported by List
	for _, entry := range entries {
		if !entry.IsDir() || !strings.HasPrefix(entry.Name(), stagePrefix) {
			continue
		}
		dir := filepath.Join(parent, entry.Name())
		lock := stageLock(dir)
		abandoned, err := lock.TryLock()
		if errors.Join(err, lock.Close()) == nil && abandoned {
			removeStageDir(dir)
		}
	}
}
