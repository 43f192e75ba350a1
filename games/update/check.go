package update

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"
	"os"
	"slices"
	"strings"

	"porthole/internal/disk"
)

// A neededFile is a file that has to be fetched, or a bundle that has to be unpacked.
type neededFile struct {
	File

	// existing is the file that is there now; its Hash is empty if there is none.
	existing entry
}

func (n neededFile) isCurrent() bool {
	return n.Hash != "" && strings.HasPrefix(n.existing.Hash, n.Hash)
}

// canKeepOlderCopy reports whether the file is unlisted and there, so that nothing says that the copy is wrong.
func (n neededFile) canKeepOlderCopy() bool { return n.Hash == "" && n.existing.Hash != "" }

// stageName names a version of a file in the stage, so that a later run finds what this one began.
func (n neededFile) stageName() string {
	sum := sha256.Sum256([]byte(n.Path + "\x00" + n.Hash + "\x00" + n.PackedHash))
	return hex.EncodeToString(sum[:12])
}

// checkFiles puts the files that are right into the next record, and returns the others.
func (u *updater) checkFiles(ctx context.Context) ([]neededFile, error) {
	files := u.manifest.Files
	all := make([]neededFile, len(files))
	u.meter.begin(Checking, len(files))
	err := inParallel(ctx, len(files), func(ctx context.Context, i int) error {
		defer u.meter.fileDone()
		if err := u.folder.checkInside(files[i].Path); err != nil {
			return err
		}
		all[i] = neededFile{File: files[i], existing: u.currentEntry(ctx, files[i].Path)}
		return nil
	})
	if err != nil {
		return nil, err
	}

	isNewRelease := slices.ContainsFunc(all, u.showsNewRelease) || u.hasDroppedAFile()
	var needs []neededFile
	for _, n := range all {
		var upToDate bool
		switch {
		case n.Hash == "":
			upToDate = !isNewRelease && u.trustsUnlisted(n)
		case n.isCurrent() && n.Bundle:
			upToDate = u.recordBundleIfIntact(ctx, n)
		default:
			upToDate = n.isCurrent()
		}
		if upToDate {
			u.addToRecord(n.Path, n.existing)
		} else {
			needs = append(needs, n)
		}
	}
	// The largest go first, so that the last to finish does not run alone. Old sizes are the only guide.
	slices.SortStableFunc(needs, func(a, b neededFile) int { return int(b.existing.Size>>20 - a.existing.Size>>20) })
	return needs, ctx.Err()
}

// showsNewRelease reports whether a listed file has to change, or has been patched by something else since the last update.
func (u *updater) showsNewRelease(n neededFile) bool {
	last, known := u.last.Files[n.Path]
	isPatched := known && last.Hash != n.existing.Hash && !u.isReadOnly
	return n.Hash != "" && (!n.isCurrent() || isPatched)
}

// hasDroppedAFile reports whether the manifest lacks a file that the last one had.
func (u *updater) hasDroppedAFile() bool {
	for name, last := range u.last.Files {
		if last.Bundle == "" && !u.names.has(name) {
			return !u.isReadOnly
		}
	}
	return false
}

// trustsUnlisted reports whether a file that has no hash to check may stay without being fetched again.
func (u *updater) trustsUnlisted(n neededFile) bool {
	last, known := u.last.Files[n.Path]
	isAsBefore := n.existing.Hash != "" && (!known || last.Hash == n.existing.Hash)
	mustBeCompared := u.Repair && !u.isReadOnly
	return isAsBefore && !last.Behind && !mustBeCompared
}

// currentEntry returns a game file as it is now, reading it only if the record cannot vouch for it.
// One that is missing or unreadable has no hash, and so gets replaced.
func (u *updater) currentEntry(ctx context.Context, name string) entry {
	last, known := u.last.Files[name]
	if known && (!u.Repair || last.Link != "") && last.matches(u.folder.path(name)) {
		return last
	}
	now := hashFile(ctx, u.folder.path(name), u.manifest.NewHash)
	if known && u.Repair && now.Hash != last.Hash && ctx.Err() == nil {
		u.mu.Lock()
		u.damaged = append(u.damaged, name)
		u.mu.Unlock()
	}
	if !known {
		last = u.last.Retired[name]
	}
	// A file that something else has rewritten has stopped being ours. With the record lost, all
	// that can be said is that a file which matches the manifest is the game's.
	now.Ours = last.Ours && now.Hash == last.Hash || u.last.lost
	now.Bundle = last.Bundle
	return now
}

// hashFile returns an empty entry for what is not a readable file.
func hashFile(ctx context.Context, path string, newHash func() hash.Hash) entry {
	// The time is read first, so that a write during the hashing shows as a change next time.
	info, err := os.Stat(path)
	if err != nil || !disk.IsFile(info.Mode()) {
		return entry{}
	}
	file, err := os.Open(path)
	if err != nil {
		return entry{}
	}
	defer file.Close()
	digest, err := copyHashed(ctx, io.Discard, file, newHash())
	if err != nil {
		return entry{}
	}
	return entryOf(info, digest)
}

// recordBundleIfIntact reports whether all that came out of a bundle is still in place, and if so records it.
func (u *updater) recordBundleIfIntact(ctx context.Context, n neededFile) bool {
	if n.existing.PassedOver && n.Fallback != "" {
		return true
	}
	members := map[string]entry{}
	for name, last := range u.last.Files {
		if last.Bundle != n.Path {
			continue
		}
		now := u.currentEntry(ctx, name)
		if now.Hash != last.Hash || now.Link != last.Link {
			return false
		}
		members[name] = now
	}
	if len(members) == 0 || u.last.Files[n.Path].Hash != n.existing.Hash {
		return false
	}
	for name, e := range members {
		u.addToRecord(name, e)
	}
	return true
}
