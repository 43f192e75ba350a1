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

	"porthole/internal/filekind"
)

// A need is a file that has to be fetched, or a bundle that has to be unpacked.
type need struct {
	File

	// have is the file that is there now; its Hash is empty if there is none.
	have entry
}

func (n need) current() bool { return n.Hash != "" && strings.HasPrefix(n.have.Hash, n.Hash) }

// key names a version of a file in the stage, so that a later run finds what this one began.
func (n need) key() string {
	sum := sha256.Sum256([]byte(n.Path + "\x00" + n.Hash + "\x00" + n.PackedHash))
	return hex.EncodeToString(sum[:12])
}

// survey puts the files that are right into the next record, and returns the others.
func (u *updater) survey(ctx context.Context) ([]need, error) {
	files := u.manifest.Files
	all := make([]need, len(files))
	u.meter.begin(Checking, len(files))
	err := each(ctx, len(files), func(ctx context.Context, i int) error {
		defer u.meter.fileDone()
		if err := u.folder.contain(files[i].Path); err != nil {
			return err
		}
		all[i] = need{File: files[i], have: u.examine(ctx, files[i].Path)}
		return nil
	})
	if err != nil {
		return nil, err
	}

	anyListedChanges := slices.ContainsFunc(all, func(n need) bool { return n.Hash != "" && !n.current() })
	var needs []need
	for _, n := range all {
		var upToDate bool
		switch {
		case n.Hash == "":
			// An unlisted file has no hash to check. It stays only if no listed file changes, and it is the one that was there before.
			last, known := u.last.Files[n.Path]
			upToDate = !anyListedChanges && n.have.Hash != "" && (last.Hash == n.have.Hash || !known && !u.Repair)
		case n.current() && n.Bundle:
			upToDate = u.keepBundle(ctx, n)
		default:
			upToDate = n.current()
		}
		if upToDate {
			u.keep(n.Path, n.have)
		} else {
			needs = append(needs, n)
		}
	}
	// The largest go first, so that the last to finish does not run alone. Old sizes are the only guide.
	slices.SortStableFunc(needs, func(a, b need) int { return int(b.have.Size>>20 - a.have.Size>>20) })
	return needs, ctx.Err()
}

// examine returns a game file as it is now, reading it only if the record cannot vouch for it.
// One that is missing or unreadable has no hash, and so gets replaced.
func (u *updater) examine(ctx context.Context, name string) entry {
	last, known := u.last.Files[name]
	if known && (!u.Repair || last.Link != "") && last.describes(u.folder.path(name)) {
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
	if err != nil || !filekind.IsFile(info.Mode()) {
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

// keepBundle reports whether all that came out of a bundle is still in place, and if so records it.
func (u *updater) keepBundle(ctx context.Context, n need) bool {
	if n.have.PassedOver && n.Fallback != "" {
		return true
	}
	members := map[string]entry{}
	for name, last := range u.last.Files {
		if last.Bundle != n.Path {
			continue
		}
		now := u.examine(ctx, name)
		if now.Hash != last.Hash || now.Link != last.Link {
			return false
		}
		members[name] = now
	}
	if len(members) == 0 || u.last.Files[n.Path].Hash != n.have.Hash {
		return false
	}
	for name, e := range members {
		u.keep(name, e)
	}
	return true
}
