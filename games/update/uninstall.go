package update

import (
	"cmp"
	"context"
	"crypto/sha1"
	"crypto/sha256"
	"errors"
	"hash"
	"io/fs"
	"os"

	"porthole/internal/disk"
	"porthole/internal/fault"
)

var errRecordLost = fault.Damaged.New("the record of which files Porthole installed is damaged. Press Repair while online, then try again")

// Uninstall deletes the files that updates put in dir and that are unchanged since, and returns
// how many. Whatever else is there stays: settings, screenshots, and what another launcher wrote.
func Uninstall(ctx context.Context, dir string) (int, error) { return Job{Dir: dir}.Uninstall(ctx) }

// Uninstall is the package's Uninstall for the job's folder. When the folder's record is lost,
// the job's manifest says which files are the game's.
func (j Job) Uninstall(ctx context.Context) (int, error) {
	u := j.newUpdater()
	defer u.meter.stop()
	f := u.folder
	if !disk.IsTaken(f.ownPath("")) {
		return 0, nil
	}
	updates, err := f.lockUpdates(ctx, func() {})
	if err != nil {
		return 0, err
	}
	count, othersLeft, err := u.removeOurs(ctx)
	_ = updates.Close()
	if err != nil {
		return 0, err
	}
	if othersLeft && count > 0 { // what is left of the other launcher's install is not whole
		return count, asDiskError(errors.Join(os.RemoveAll(f.stagePath("")), f.saveRecord(record{Mixed: true})))
	}
	err = os.RemoveAll(f.ownPath(""))
	// Removing a folder works only if it is empty, but a link to one would go whatever is behind it.
	if info, statErr := os.Lstat(j.Dir); statErr == nil && info.IsDir() {
		_ = os.Remove(j.Dir)
	}
	return count, asDiskError(err)
}

// removeOurs deletes the unchanged files that updates wrote. othersLeft says that some of the game's files remain.
func (u *updater) removeOurs(ctx context.Context) (count int, othersLeft bool, err error) {
	f := u.folder
	rec, err := u.recordForUninstall(ctx)
	if err != nil {
		return 0, false, err
	}
	var names []string
	ours := map[string]bool{}
	for name, e := range rec.owned() {
		if f.isUnchanged(ctx, name, e) {
			names = append(names, name)
			ours[name] = true
		}
	}
	for name := range rec.Files {
		othersLeft = othersLeft || !ours[name] && disk.IsTaken(f.path(name))
	}
	if err := ctx.Err(); err != nil {
		return 0, false, err
	}
	release, err := f.lockOutGames(names)
	if err != nil {
		return 0, false, err
	}
	defer release()

	// The record is marked first, so that an uninstall that is cut short leaves a game that will not be started.
	// A failure to save it is ignored, since a full disk may be the very reason for uninstalling.
	rec.Mixed = true
	_ = f.recordFile().Save(rec)
	return len(names), othersLeft, f.remove(names)
}

func (u *updater) recordForUninstall(ctx context.Context) (record, error) {
	if err := u.folder.resumeCommit(); err != nil && !errors.Is(err, errMixed) {
		return record{}, err
	}
	rec, err := u.folder.loadRecord()
	if err != nil || !rec.lost {
		return u.spellingIn(u.Dir).ofRecord(rec), cmp.Or(err, rec.withheld)
	}
	if u.Source == nil {
		return record{}, errRecordLost
	}
	if err := u.loadRecordAndManifest(ctx); err != nil {
		return record{}, err
	}
	needs, err := u.checkFiles(ctx)
	for _, n := range needs {
		if n.isCurrent() { // a bundle, of which only the zip can be recognised
			u.addToRecord(n.Path, n.existing)
		}
	}
	return u.next, err
}

// hashesByLength tells a manifest's kind of hash from the length of a digest in hex.
var hashesByLength = map[int]func() hash.Hash{2 * sha1.Size: sha1.New, 2 * sha256.Size: sha256.New}

// isUnchanged reports whether the file of that name is, by its content, the one that e records.
// No game file is deleted without this check.
func (f *folder) isUnchanged(ctx context.Context, name string, e entry) bool {
	info, err := os.Lstat(f.path(name))
	if err != nil || f.isUnsafeName(name) || (info.Mode()&fs.ModeSymlink != 0) != (e.Link != "") {
		return false
	}
	newHash, known := hashesByLength[len(e.Hash)]
	if !known { // a link, or a hash that none of our games uses
		return e.matches(f.path(name))
	}
	return hashFile(ctx, f.path(name), newHash).Hash == e.Hash
}
