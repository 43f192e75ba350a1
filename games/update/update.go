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

	"porthole/games/update/internal/bunzip"
	"porthole/games/update/internal/mirrors"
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
	// Programs are files that may be the game's program, besides those that updates have installed. They are paths in Dir, with slashes.
	Programs []string
	// IsKnownToRun reports whether the caller knows of a running game that neither the folder nor its files would show. It may be nil.
	IsKnownToRun func() bool
}

// Result is what an update did.
type Result struct {
	Files, Changed int
	// Behind names a file that the server did not have, and of which an older copy has stayed. It is "" if the game is up to date.
	Behind string
}

// workerCount is how many files are worked on at once. Any one file can keep every core busy, so
// more gain only on a slow connection, and while files are hashed.
func workerCount() int { return min(max(runtime.GOMAXPROCS(0), 4), 6) }

// An updater is a Job under way.
type updater struct {
	Job

	folder   *folder
	manifest *Manifest
	meter    *meter
	mirrors  *mirrors.List
	decoding *bunzip.Budget // the cores and the memory that all its archives share
	patching chan struct{}  // one delta at a time: each reads three archives
	last     record         // the install as it was found
	// askedFor is the name of the manifest that the update began with.
	askedFor string
	// isRespelt says that the disk has some of last's paths in other letters than the record does.
	isRespelt  bool
	isReadOnly bool

	mu      sync.Mutex
	names   *nameSet
	next    record   // the install as it will be
	damaged []string // the files that Repair has found changed
}

// maxReleases bounds how often one update starts again because the game has had a new release meanwhile.
const maxReleases = 3

func (j Job) newUpdater() *updater {
	return &updater{
		Job:      j,
		folder:   j.newFolder(),
		meter:    startMeter(j.Report),
		decoding: bunzip.NewBudget(runtime.GOMAXPROCS(0)),
		patching: make(chan struct{}, 1),
	}
}

// Run brings the folder in line with its manifest. After an error the game is as it was,
// and what has been downloaded waits for the next Run.
func (j Job) Run(ctx context.Context) (Result, error) {
	u := j.newUpdater()
	defer u.meter.stop()

	// A read-only install cannot be locked. That is fine if it needs no change, so the error is reported only if it does.
	lock, readOnly := u.folder.lockUpdates(ctx, func() { u.meter.begin(Waiting, 0) })
	if lock != nil {
		defer lock.Close()
	}
	if err := u.loadRecordAndManifest(ctx); err != nil {
		return Result{}, err
	}
	readOnly = cmp.Or(readOnly, u.last.withheld)
	u.isReadOnly = readOnly != nil
	for releases := 0; ; releases++ {
		needs, err := u.checkFiles(ctx)
		if err != nil {
			return Result{}, err
		}
		if len(needs) == 0 {
			return u.finish(ctx)
		}
		if readOnly != nil {
			return Result{}, fmt.Errorf("could not install %s: %w", needs[0].Path, readOnly)
		}
		u.distrustDamagedFiles()
		if err = u.fetchAll(ctx, needs); err == nil {
			return u.finish(ctx)
		}
		if releases == maxReleases {
			return Result{}, err
		}
		switched := u.switchToNewRelease(ctx, err)
		if !switched {
			return Result{}, err
		}
	}
}

// switchToNewRelease reports whether a download has failed because the manifest has changed since it
// was fetched. If so, the updater follows the new one from now on.
func (u *updater) switchToNewRelease(ctx context.Context, failure error) bool {
	if isDiskError(failure) || errors.Is(failure, ErrRunning) || ctx.Err() != nil {
		return false
	}
	latest, err := u.Source.Manifest(ctx, u.manifest.Name)
	if err != nil || latest.listsSameAs(u.manifest) {
		return false
	}
	err = u.useManifest(latest)
	return err == nil
}

// loadRecordAndManifest finishes a commit that was cut short, reads the folder's record and fetches the manifest.
func (u *updater) loadRecordAndManifest(ctx context.Context) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := u.folder.resumeCommit(); err != nil && !errors.Is(err, errMixed) {
		return err
	}
	u.last, err = u.folder.loadRecord()
	if err != nil {
		return err
	}
	u.meter.begin(Checking, 0)
	return u.beginWithManifest(ctx)
}

// useManifest begins the next record, for a manifest that is fit to be installed.
func (u *updater) useManifest(manifest *Manifest) error {
	names, err := manifest.names(u.System)
	if err != nil {
		return &ManifestError{err}
	}
	spell := u.spellingIn(u.Dir)
	manifest = spell.ofManifest(manifest)
	respelt := spell.ofRecord(u.last)
	u.isRespelt = u.isRespelt || !maps.Equal(respelt.Files, u.last.Files)
	u.last = respelt
	u.manifest = manifest
	u.names = names
	u.damaged = nil
	u.next = record{Manifest: manifest.Name, Exec: manifest.Exec, Files: map[string]entry{}}
	if manifest.Exec == "" {
		return nil
	}
	return u.folder.checkInside(manifest.Exec)
}

// distrustDamagedFiles clears the recorded time of each file that Repair has found changed, so that
// the next update hashes it again even if its download fails now.
func (u *updater) distrustDamagedFiles() {
	for _, name := range u.damaged {
		e := u.last.Files[name]
		e.Time = 0
		u.last.Files[name] = e
	}
	if u.damaged != nil {
		_ = u.folder.recordFile().Save(u.last) // on a full disk, the next Repair finds them again
	}
}

func (u *updater) addToRecord(name string, e entry) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.next.Files[name] = e
}

// inParallel runs work for 0 to n-1 on a few goroutines, and stops at the first error.
func inParallel(ctx context.Context, n int, work func(context.Context, int) error) error {
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(workerCount())
	for i := 0; i < n && inner.Err() == nil; i++ {
		group.Go(func() error { return work(inner, i) })
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func (u *updater) fetchAll(ctx context.Context, needs []neededFile) error {
	// A running game would stop the commit, so the player is told now and not after a long download.
	// Optional and unlisted files alone are no reason to check, since they may turn out to change nothing.
	if slices.ContainsFunc(needs, func(n neededFile) bool { return !n.Optional && !n.canKeepOlderCopy() }) {
		release, err := u.folder.lockOutGames([]string{u.manifest.Exec})
		if err != nil {
			return err
		}
		release()
	}
	if err := u.prepareStage(needs); err != nil {
		return fmt.Errorf("could not install %s: %w", needs[0].Path, err)
	}
	u.mirrors = mirrors.NewList(u.manifest.Mirrors, workerCount(), u.meter)
	u.meter.begin(Downloading, len(needs))
	return inParallel(ctx, len(needs), func(ctx context.Context, i int) error {
		defer u.meter.fileDone()
		if err := u.stageFile(ctx, needs[i]); err != nil {
			return fmt.Errorf("could not install %s: %w", needs[i].Path, err)
		}
		return nil
	})
}

// prepareStage clears the stage of what an earlier run left for another version.
func (u *updater) prepareStage(needs []neededFile) error {
	wanted := map[string]bool{}
	for _, n := range needs {
		wanted[n.stageName()] = n.Hash != "" // a leftover without a hash could not be verified
	}
	entries, _ := os.ReadDir(u.folder.stagePath(""))
	for _, left := range entries {
		if key, _, _ := strings.Cut(left.Name(), "."); !wanted[key] {
			_ = os.RemoveAll(u.folder.stagePath(left.Name()))
		}
	}
	return asDiskError(os.MkdirAll(u.folder.stagePath(""), 0o777))
}
