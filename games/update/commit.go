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

	"porthole/internal/atomicfile"
	"porthole/internal/statefile"
)

func (f *folder) stage(name string) string { return filepath.Join(f.own("stage"), name) }

// moves returns the names of the files that a record has staged.
func (r record) moves() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.Files)), func(name string) bool { return r.Files[name].Staged == "" })
}

// commit puts every staged file in place. All that could stop it half-way is checked first.
func (f *folder) commit(next record) error {
	moves := next.moves()
	lock, err := f.lockOutGames(append(moves, next.Exec))
	if err != nil {
		return err
	}
	defer lock.Close()

	checkedDirs := map[string]bool{}
	for _, name := range moves {
		if err := f.prepare(name, next.Removals, checkedDirs); err != nil {
			return fmt.Errorf("could not install %s: %w", name, err)
		}
	}
	atomicfile.SyncDir(f.stage(""))
	if err := change(func() error { return f.journal().Save(next) }); err != nil {
		return fmt.Errorf("could not finish the update: %w", err)
	}
	return f.apply(next)
}

// prepare checks that a file can take its place, once the removals have made way.
func (f *folder) prepare(name string, removals []string, checkedDirs map[string]bool) error {
	if info, err := os.Lstat(f.path(name)); err == nil && info.IsDir() && !f.emptiedBy(name, removals) {
		return errors.New("a folder has its name. Move that away, then try again")
	}
	dir := path.Dir(name)
	if checkedDirs[dir] {
		return nil
	}
	checkedDirs[dir] = true
	for dir != "." && (!exists(f.path(dir)) || slices.Contains(removals, dir)) {
		dir = path.Dir(dir)
	}
	if info, err := os.Stat(f.path(dir)); err == nil && !info.IsDir() {
		return fmt.Errorf("the file %s is in its way. Move that away, then try again", dir)
	}
	return onDisk(probe(f.path(dir)))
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

// change makes one change to the disk, with retries. A test can stop the update just before it.
func change(op func() error) error {
	if err := checkpoint(); err != nil {
		return onDisk(err)
	}
	return onDisk(atomicfile.Retry(op))
}

// apply carries out a journal. An earlier run may have done part of it.
func (f *folder) apply(next record) error {
	touched := map[string]bool{}
	moves := next.moves()
	// The removals come before every move, and are skipped if an earlier run has made the first move.
	// Repeated after that, a removal could reach a new file through a new link.
	if len(moves) == 0 || exists(f.stage(next.Files[moves[0]].Staged)) {
		if err := f.remove(next.Removals); err != nil {
			return err
		}
	}
	for _, name := range moves {
		e := next.Files[name]
		target := f.path(name)
		touched[filepath.Dir(target)] = true
		if !exists(f.stage(e.Staged)) {
			if !e.describes(target) {
				return f.giveUp()
			}
			continue
		}
		err := change(func() error {
			return errors.Join(os.MkdirAll(filepath.Dir(target), 0o755), os.Rename(f.stage(e.Staged), target))
		})
		if err != nil {
			return fmt.Errorf("could not install %s: %w", name, err)
		}
	}
	for dir := range touched {
		atomicfile.SyncDir(dir)
	}
	if err := change(func() error { return os.Rename(f.journal().Path, f.installed().Path) }); err != nil {
		return fmt.Errorf("could not finish the update: %w", err)
	}
	_ = f.spare().Save(next) // the next update tries again
	return nil
}

// remove deletes files, and the folders that this leaves empty.
func (f *folder) remove(names []string) error {
	isDir := func(name string) bool {
		info, err := os.Lstat(f.path(name))
		return err == nil && info.IsDir()
	}
	for _, name := range names {
		if exists(f.path(name)) && !isDir(name) {
			if err := change(func() error { return os.Remove(f.path(name)) }); err != nil {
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

// giveUp drops a journal that cannot be carried out, because someone has emptied the stage.
func (f *folder) giveUp() error {
	rec, err := f.load()
	if err != nil {
		return err
	}
	rec.Mixed = true
	if err := f.installed().Save(rec); err != nil {
		return onDisk(err)
	}
	if err := os.Remove(f.journal().Path); err != nil {
		return onDisk(err)
	}
	return errMixed
}

// resume finishes a commit that was cut short. The caller must hold the lock from lockUpdates.
func (f *folder) resume() error {
	if !exists(f.journal().Path) {
		return nil
	}
	next, err := f.journal().Load()
	if errors.Is(err, statefile.ErrNewer) {
		return err
	}
	if err != nil || f.isUnsafeJournal(next) {
		return f.giveUp()
	}
	lock, err := f.lockOutGames(nil)
	if err != nil {
		return err
	}
	defer lock.Close()
	return f.apply(next)
}

// isUnsafeJournal reports whether a journal would touch a file that no update may. A game's
// folder may have been copied from anywhere, with a journal in it that Porthole did not write.
func (f *folder) isUnsafeJournal(next record) bool {
	moves := next.moves()
	leavesStage := func(name string) bool { return !filepath.IsLocal(next.Files[name].Staged) }
	return slices.ContainsFunc(slices.Concat(moves, next.Removals), f.forbids) || slices.ContainsFunc(moves, leavesStage)
}

// forbids reports whether a name from a record is one that no manifest could have given.
func (f *folder) forbids(name string) bool {
	return newNameSet("").check(name) != nil || f.contain(name) != nil
}
