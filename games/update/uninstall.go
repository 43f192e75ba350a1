package update

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"slices"
)

// Uninstall deletes the files that updates put in dir, and returns how many. Whatever else is
// there stays: settings, screenshots, and files that another launcher installed.
func Uninstall(ctx context.Context, dir string) (int, error) {
	f := &folder{dir: dir}
	if !exists(f.own("")) {
		return 0, nil
	}
	updates, err := f.lockUpdates(ctx, func() {})
	if err != nil {
		return 0, err
	}
	count, err := f.removeOurs()
	_ = updates.Close()
	if err != nil {
		return count, err
	}
	err = os.RemoveAll(f.own(""))
	_ = os.Remove(dir) // only if it is empty
	return count, onDisk(err)
}

func (f *folder) removeOurs() (count int, err error) {
	if err := f.resume(); err != nil && !errors.Is(err, errMixed) {
		return 0, err
	}
	rec, err := f.load()
	if err != nil {
		return 0, err
	}
	names := rec.Retired
	for name, e := range rec.Files {
		if e.Ours {
			names = append(names, name)
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return f.forbids(name) || !exists(f.path(name)) })
	games, err := f.lockOutGames(names)
	if err != nil {
		return 0, err
	}
	defer games.Close()

	// Half an install must not start. A full disk is a reason to uninstall, so this may fail.
	rec.Mixed = true
	_ = f.installed().Save(rec)
	for _, name := range names {
		if err := change(func() error { return removeFile(f.path(name)) }); err != nil {
			return count, fmt.Errorf("could not remove %s: %w", name, err)
		}
		count++
		for dir := path.Dir(name); dir != "." && removeEmpty(f.path(dir)); {
			dir = path.Dir(dir)
		}
	}
	return count, nil
}

func removeEmpty(dir string) bool {
	info, err := os.Lstat(dir)
	return err == nil && info.IsDir() && os.Remove(dir) == nil
}
