package update

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/time/rate"

	"porthole/internal/web"
)

// Job is one update of one folder.
type Job struct {
	Dir string
	// System is the one that the build is for: "windows", "macos" or "linux".
	System string
	Source Source
	Client *web.Client
	// Manifest names the manifest to follow, "" being the usual one. When nil, it is the one followed last time.
	Manifest *string
	// Repair hashes every file, whatever its size and time say.
	Repair bool
	// Seed is another install, from which files that match are copied.
	Seed string
	// Limit paces the downloads, in bytes. It may be nil.
	Limit *rate.Limiter
	// Report gets the progress a few times a second, one call at a time. It may be nil.
	Report func(Progress)
}

// Result is what an update did.
type Result struct {
	Files, Changed int
}

// workers is how many files are in hand at once. Unpacking bounds a fast line, so more than
// one for each core gains nothing there, and each costs 7 MB; a slow line wants a few anyway.
func workers() int { return min(max(runtime.GOMAXPROCS(0), 4), 6) }

// An updater is a Job under way.
type updater struct {
	Job

	folder   *folder
	manifest *Manifest
	meter    *meter
	mirrors  *mirrorList
	patching chan struct{} // one delta at a time: each takes three decoders
	last     record

	mu      sync.Mutex
	names   *nameSet
	next    record
	damaged []string
}

// Run brings the folder in line with its manifest. After an error the game is as it was,
// and what has been downloaded waits for the next Run.
func (j Job) Run(ctx context.Context) (Result, error) {
	u := &updater{Job: j, folder: &folder{dir: j.Dir}, meter: startMeter(j.Report), patching: make(chan struct{}, 1)}
	defer u.meter.stop()

	// A read-only install that needs no change is fine, so this error waits.
	lock, readOnly := u.folder.lockUpdates(ctx, func() { u.meter.begin(Waiting, 0) })
	if lock != nil {
		defer lock.Close()
	}
	if err := u.begin(ctx); err != nil {
		return Result{}, err
	}
	needs, err := u.survey(ctx)
	if err != nil {
		return Result{}, err
	}
	if len(needs) > 0 {
		if readOnly != nil {
			return Result{}, fmt.Errorf("could not install %s: %w", needs[0].Path, readOnly)
		}
		u.noteDamage()
		if err := u.fetchAll(ctx, needs); err != nil {
			return Result{}, err
		}
	}
	return u.finish()
}

func (u *updater) begin(ctx context.Context) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := u.folder.resume(); err != nil && !errors.Is(err, errMixed) {
		return err
	}
	if u.last, err = u.folder.load(); err != nil {
		return err
	}
	u.meter.begin(Checking, 0)
	u.manifest, err = u.Source.Manifest(ctx, *cmp.Or(u.Manifest, &u.last.Manifest))
	// Only a login can name another manifest, and none happens while the remembered one fails.
	if _, answered := errors.AsType[*web.ReplyError](err); answered && u.Manifest == nil && u.last.Manifest != "" {
		u.manifest, err = u.Source.Manifest(ctx, "")
	}
	if err == nil {
		u.names, err = u.manifest.names(u.System)
	}
	if err != nil {
		return &ManifestError{err}
	}
	u.next = record{Manifest: u.manifest.Name, Exec: u.manifest.Exec, Files: map[string]entry{}}
	if u.manifest.Exec == "" {
		return nil
	}
	return u.folder.contain(u.manifest.Exec)
}

// noteDamage takes back the record's word for files that Repair has found changed, so that
// they are not trusted again should their download fail.
func (u *updater) noteDamage() {
	for _, name := range u.damaged {
		e := u.last.Files[name]
		e.Time = 0
		u.last.Files[name] = e
	}
	if u.damaged != nil {
		_ = u.folder.installed().Save(u.last) // on a full disk, the next Repair finds them again
	}
}

func (u *updater) keep(name string, e entry) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.next.Files[name] = e
}

// each runs work for 0 to n-1 on a few goroutines, and stops at the first error.
func each(ctx context.Context, n int, work func(context.Context, int) error) error {
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(workers())
	for i := 0; i < n && inner.Err() == nil; i++ {
		group.Go(func() error { return work(inner, i) })
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func (u *updater) fetchAll(ctx context.Context, needs []need) error {
	// Better to hear now than after a long download. An optional file may turn out to change nothing.
	if slices.ContainsFunc(needs, func(n need) bool { return !n.Optional }) {
		lock, err := u.folder.lockOutGames([]string{u.manifest.Exec})
		if err != nil {
			return err
		}
		_ = lock.Close()
	}
	if err := u.openStage(needs); err != nil {
		return fmt.Errorf("could not install %s: %w", needs[0].Path, err)
	}
	u.mirrors = &mirrorList{find: u.manifest.Mirrors, finding: make(chan struct{}, 1)}
	u.meter.begin(Downloading, len(needs))
	return each(ctx, len(needs), func(ctx context.Context, i int) error {
		defer u.meter.fileDone()
		if err := u.obtain(ctx, needs[i]); err != nil {
			return fmt.Errorf("could not install %s: %w", needs[i].Path, err)
		}
		return nil
	})
}

// openStage clears the stage of what an earlier run left for another version.
func (u *updater) openStage(needs []need) error {
	wanted := map[string]bool{}
	for _, n := range needs {
		wanted[n.key()] = n.Hash != "" // without a hash, nothing could vouch for a leftover
	}
	entries, _ := os.ReadDir(u.folder.stage(""))
	for _, left := range entries {
		if key, _, _ := strings.Cut(left.Name(), "."); !wanted[key] {
			_ = os.RemoveAll(u.folder.stage(left.Name()))
		}
	}
	return onDisk(os.MkdirAll(u.folder.stage(""), 0o755))
}

func (u *updater) finish() (Result, error) {
	gone := func(name string) bool { _, listed := u.next.Files[name]; return !listed }
	u.next.Retired = slices.DeleteFunc(slices.Clone(u.last.Retired), func(name string) bool { return !gone(name) })
	for name, e := range u.last.Files {
		switch {
		case !gone(name) || !e.Ours:
		case e.Bundle != "" && !gone(e.Bundle) && !u.folder.forbids(name):
			u.next.Removals = append(u.next.Removals, name) // a stray file breaks a bundle's signature
		default:
			u.next.Retired = append(u.next.Retired, name)
		}
	}

	// A file of ours that has left the manifest also goes if its name is needed for a folder, or its folder's for a file.
	u.next.Retired = slices.DeleteFunc(u.next.Retired, func(name string) bool {
		blocks := u.names.clashes(name) && !u.folder.forbids(name)
		if blocks {
			u.next.Removals = append(u.next.Removals, name)
		}
		return blocks
	})

	result := Result{Files: len(u.next.Files), Changed: len(u.next.moves())}
	if result.Changed+len(u.next.Removals) > 0 {
		u.meter.begin(Finishing, 0)
		if err := u.folder.commit(u.next); err != nil {
			return Result{}, err
		}
	} else if u.last.Mixed || u.last.Manifest != u.next.Manifest || u.last.Exec != u.next.Exec || !maps.Equal(u.last.Files, u.next.Files) {
		_ = u.folder.installed().Save(u.next) // without it, the files are only hashed again
	}
	_ = os.RemoveAll(u.folder.stage(""))
	return result, nil
}
