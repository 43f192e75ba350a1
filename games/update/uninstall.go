package update

import (
	"context"
	"errors"
	"os"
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
	count, othersLeft, err := f.removeOurs()
	_ = updates.Close()
	if err != nil {
		return 0, err
	}
	if othersLeft && count > 0 { // what is left of the other launcher's install is not whole
		return count, onDisk(errors.Join(os.RemoveAll(f.stage("")), f.installed().Save(record{Mixed: true})))
	}
	err = os.RemoveAll(f.own(""))
	_ = os.Remove(dir) // only if it is empty
	return count, onDisk(err)
}

func (f *folder) removeOurs() (count int, othersLeft bool, err error) {
	if err := f.resume(); err != nil && !errors.Is(err, errMixed) {
		return 0, false, err
	}
	rec, err := f.load()
	if err != nil {
		return 0, false, err
	}
	names := rec.Retired
	for name, e := range rec.Files {
		if othersLeft = othersLeft || !e.Ours; e.Ours {
			names = append(names, name)
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return f.forbids(name) || !exists(f.path(name)) })
	games, err := f.lockOutGames(names)
	if err != nil {
		return 0, false, err
	}
	defer games.Close()

	// Half an install must not start. A full disk is a reason to uninstall, so this may fail.
	rec.Mixed = true
	_ = f.installed().Save(rec)
	return len(names), othersLeft, f.remove(names)
}
