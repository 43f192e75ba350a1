package update

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"porthole/internal/disk"
	"porthole/internal/disk/statefile"
)

func (f *folder) stagePath(name string) string { return filepath.Join(f.ownPath("stage"), name) }

// stagedNames returns the names of the files that a record has staged.
func (r record) stagedNames() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.Files)), func(name string) bool { return r.Files[name].Staged == "" })
}

// commit puts every staged file in place. All that could stop it half-way is checked first.
func (f *folder) commit(next record) error {
	moves := next.stagedNames()
	release, err := f.lockOutGames(append(moves, next.Exec))
	if err != nil {
		return err
	}
	defer release()

	checkedDirs := map[string]bool{}
	for _, name := range moves {
		if err := f.checkCanPlace(name, next.Removals, checkedDirs); err != nil {
			return fmt.Errorf("could not install %s: %w", name, err)
		}
	}
	disk.SyncDir(f.stagePath(""))
	if err := changeDisk(func() error { return f.journalFile().Save(next) }); err != nil {
		return fmt.Errorf("could not finish the update: %w", err)
	}
	return f.applyJournal(next)
}

// checkCanPlace checks that a file can take its place, once the removals have made way.
func (f *folder) checkCanPlace(name string, removals []string, checkedDirs map[string]bool) error {
	if info, err := os.Lstat(f.path(name)); err == nil && info.IsDir() && !f.emptiedBy(name, removals) {
		return errors.New("a folder has its name. Move that away, then try again")
	}
	dir := path.Dir(name)
	if checkedDirs[dir] {
		return nil
	}
	checkedDirs[dir] = true
	for dir != "." && (!disk.IsTaken(f.path(dir)) || slices.Contains(removals, dir)) {
		dir = path.Dir(dir)
	}
	if info, err := os.Stat(f.path(dir)); err == nil && !info.IsDir() {
		return fmt.Errorf("the file %s is in its way. Move that away, then try again", dir)
	}
	return asDiskError(checkWritable(f.path(dir)))
}

// emptiedBy reports whether the removals take every file in dir, and so dir itself.
func (f *folder) emptiedBy(dir string, removals []string) bool {
	err := fs.WalkDir(os.DirFS(f.dir), dir, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !slices.Contains(removals, name) {
			return fs.ErrExist
		}
		return err
	})
	return err == nil && slices.ContainsFunc(removals, func(name string) bool { return strings.HasPrefix(name, dir+"/") })
}

// changeDisk makes one change to the disk, with retries. A test can stop the update just before it.
func changeDisk(op func() error) error {
	if err := checkpoint(); err != nil {
		return asDiskError(err)
	}
	return asDiskError(disk.Retry(op))
}

// applyJournal carries out a journal. An earlier run may have done part of it.
func (f *folder) applyJournal(next record) error {
	touched := map[string]bool{}
	moves := next.stagedNames()
	// The removals come before every move, and are skipped if an earlier run has made the first move.
	// Repeated after that, a removal could reach a new file through a new link.
	if len(moves) == 0 || disk.IsTaken(f.stagePath(next.Files[moves[0]].Staged)) {
		if err := f.remove(next.Removals); err != nil {
			return err
		}
	}
	for _, name := range moves {
		e := next.Files[name]
		target := f.path(name)
		touched[filepath.Dir(target)] = true
		if !disk.IsTaken(f.stagePath(e.Staged)) {
			if !e.matches(target) {
				return f.abandonJournal()
			}
			continue
		}
		err := changeDisk(func() error {
			return errors.Join(os.MkdirAll(filepath.Dir(target), 0o777), os.Rename(f.stagePath(e.Staged), target))
		})
		if err != nil {
			return fmt.Errorf("could not install %s: %w", name, err)
		}
	}
	for dir := range touched {
		disk.SyncDir(dir)
	}
	if err := changeDisk(func() error { return os.Rename(f.journalFile().Path, f.recordFile().Path) }); err != nil {
		return fmt.Errorf("could not finish the update: %w", err)
	}
	_ = f.spareFile().Save(next) // the next update tries again
	return nil
}

// remove deletes files, and the folders that this leaves empty.
func (f *folder) remove(names []string) error {
	isDir := func(name string) bool {
		info, err := os.Lstat(f.path(name))
		return err == nil && info.IsDir()
	}
	for _, name := range names {
		if disk.IsTaken(f.path(name)) && !isDir(name) {
			if err := changeDisk(func() error { return os.Remove(f.path(name)) }); err != nil {
				return fmt.Errorf("could not remove %s: %w", name, err)
			}
		}
		for dir := path.Dir(name); dir != "." && isDir(dir); dir = path.Dir(dir) {
			if err := os.Remove(f.path(dir)); err != nil {
				break // it is not empty
			}
		}
	}
	return nil
}

// abandonJournal drops a journal that cannot be carried out, because someone has emptied the stage.
func (f *folder) abandonJournal() error {
	rec, err := f.loadRecord()
	if err != nil {
		return err
	}
	rec.Mixed = true
	if err := f.recordFile().Save(rec); err != nil {
		return asDiskError(err)
	}
	if err := os.Remove(f.journalFile().Path); err != nil {
		return asDiskError(err)
	}
	return errMixed
}

// resumeCommit finishes a commit that was cut short. The caller must hold the lock from lockUpdates.
func (f *folder) resumeCommit() error {
	if !disk.IsTaken(f.journalFile().Path) {
		return nil
	}
	next, err := f.journalFile().Load()
	if err != nil && !errors.Is(err, statefile.ErrDamaged) {
		return err
	}
	if err != nil || f.isUnsafeJournal(next) {
		return f.abandonJournal()
	}
	release, err := f.lockOutGames(next.stagedNames())
	if err != nil {
		return err
	}
	defer release()
	return f.applyJournal(next)
}

// isUnsafeJournal reports whether a journal would touch a file that no update may. A game's
// folder may have been copied from anywhere, with a journal in it that Porthole did not write.
func (f *folder) isUnsafeJournal(next record) bool {
	moves := next.stagedNames()
	leavesStage := func(name string) bool { return !filepath.IsLocal(next.Files[name].Staged) }
	return slices.ContainsFunc(slices.Concat(moves, next.Removals), f.isUnsafeName) || slices.ContainsFunc(moves, leavesStage)
}

// isUnsafeName reports whether a name from a record is one that no manifest could have given.
func (f *folder) isUnsafeName(name string) bool {
	return newNameSet("").check(name) != nil || f.checkInside(name) != nil
}
