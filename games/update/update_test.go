package update_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gofrs/flock"

	"porthole/games/update"
	"porthole/internal/dev/sandbox"
)

func TestInstallUpdateRepair(t *testing.T) {
	run(t, "toontown", func(r *rig) {
		a := text("a 100%.mf", "one")
		b := text("deep/é/b.mf", "two")
		mine := text("settings.json", "mine")
		r.write(mine.Name, "mine")
		r.install(a, b, text("empty", ""), sandbox.File{Name: "other.dll", Content: a.Content, Only: []string{"win64"}})
		r.checkFolder(a, b, text("empty", ""), mine)

		// Damage that keeps size and time shows that nothing is read, until Repair.
		info, _ := os.Stat(filepath.Join(r.Dir, a.Name))
		r.write(a.Name, "ONE")
		r.must(os.Chtimes(filepath.Join(r.Dir, a.Name), time.Time{}, info.ModTime()))
		before := len(r.box.Requests(""))
		if result := r.update("ok"); result != (update.Result{Files: 3}) || len(r.box.Requests("")) != before+1 {
			r.Errorf("an unchanged install gave %+v", result)
		}
		r.Repair = true
		if result := r.update("ok"); result.Changed != 1 {
			r.Errorf("Repair gave %+v", result)
		}

		r.Repair = false
		r.must(os.Remove(filepath.Join(r.Dir, a.Name)))
		if update.IsWhole(r.Dir) {
			r.Error("whole without a file")
		}
		b = text(b.Name, "two, better")
		r.install(a, b)
		r.checkFolder(a, b, text("empty", ""), mine)

		r.write(".porthole/installed.json", "{damaged")
		if result := r.update("ok"); result.Changed != 0 || !update.IsWhole(r.Dir) {
			r.Errorf("a damaged record gave %+v", result)
		}
		r.write(".porthole/installed.json", `{"version":2}`)
		r.update("failed: …newer Porthole…")
	})
}

func TestUninstallTakesOnlyWhatWasInstalled(t *testing.T) {
	run(t, "mixed folder", func(r *rig) {
		found, shot := text("found.mf", "theirs"), text("shots/1.png", "mine")
		r.write(found.Name, "theirs")
		r.write(shot.Name, "mine")
		r.install(found, text("shots/readme", "x"), text("deep/er/retired", "x"))
		r.install(found, text("shots/readme", "x"), text("new", "x"))
		if n, err := update.Uninstall(r.Context(), r.Dir); n != 3 || err != nil {
			r.Errorf("removed %d, %v", n, err)
		}
		r.checkFolder(found, shot)
		if _, _, err := update.Hold(r.Context(), r.Dir); err == nil {
			r.Error("what is left of the other launcher's install would start")
		}
	})
	run(t, "all ours", func(r *rig) {
		r.install(text("deep/er/a", "x"))
		_, err := update.Uninstall(r.Context(), r.Dir)
		if _, left := os.Stat(r.Dir); err != nil || left == nil {
			r.Errorf("%v, leaving the folder", err)
		}
	})
}

func TestDamageThatRepairFoundIsNotForgotten(t *testing.T) {
	run(t, "download fails", func(r *rig) {
		r.install(text("a", "one"))
		info, _ := os.Stat(filepath.Join(r.Dir, "a"))
		r.write("a", "ONE")
		r.must(os.Chtimes(filepath.Join(r.Dir, "a"), time.Time{}, info.ModTime()))
		r.Repair = true
		r.onDownload(".bz2", notFound)
		r.update("failed: …")
		r.Repair = false
		r.box.Intercept(nil)
		seemedWhole := update.IsWhole(r.Dir)
		result := r.update("ok")
		if seemedWhole || result.Changed != 1 {
			r.Error("the damaged file was trusted again")
		}
	})
}

func TestANameMayChangeBetweenFileAndFolder(t *testing.T) {
	run(t, "both ways", func(r *rig) {
		for _, file := range []sandbox.File{text("res", "1"), text("res/deep/a", "2"), text("res", "3"), text("res/b", "4")} {
			r.install(file)
			r.checkFolder(file)
		}
		r.write("res/mine", "x")
		r.box.PublishToontown(text("res", "5"))
		r.update("failed: could not install res: a folder has its name…")
		r.checkFolder(text("res/b", "4"), text("res/mine", "x"))
	})
}

func TestARememberedManifestThatBreaksGivesWayToTheUsualOne(t *testing.T) {
	run(t, "403", func(r *rig) {
		r.box.PublishToontownAt("beta", text("a", "beta"))
		r.Manifest = new("beta")
		r.install(text("a", "usual"))
		r.Manifest = nil
		r.update("ok")
		r.checkFolder(text("a", "beta"))
		r.onDownload("beta", body(403, ""))
		r.update("ok")
		r.checkFolder(text("a", "usual"))
	})
}

func TestDeltas(t *testing.T) {
	old, next := update.Fixture(t, "old.bz2"), update.Fixture(t, "new.bz2")
	good := update.Fixture(t, "old-to-new.bsdiff").Data
	for name, c := range map[string]struct {
		patch []byte
		whole int
	}{
		"fits":         {good, 0},
		"missing":      {nil, 1},
		"huge length":  {sandbox.Patch(1<<50, []int64{1, 1, 1}, nil, nil), 1},
		"wrong result": {sandbox.Diff(old.Data, []byte("something else")).Patch, 1},
	} {
		run(t, name, func(r *rig) {
			r.install(sandbox.File{Name: "game.vlt", Content: old})
			if c.patch == nil {
				r.onDownload("bsdiff", notFound)
			}
			file := sandbox.File{Name: "game.vlt", Content: next, Deltas: []sandbox.Delta{{From: old.Data, Patch: c.patch}}}
			r.install(file)
			r.checkFolder(file)
			if whole := r.downloads() - len(r.box.Requests("bsdiff")) - 1; whole != c.whole {
				r.Errorf("%d whole downloads, want %d", whole, c.whole)
			}
		})
	}
}

func TestSeedSparesWhatMatches(t *testing.T) {
	run(t, "official", func(r *rig) {
		r.write("same", "1")
		r.write("stale", "old")
		r.Seed = r.Dir
		r.Dir = r.TempDir()
		r.install(text("same", "1"), text("stale", "new"))
		r.checkFolder(text("same", "1"), text("stale", "new"))
		if r.downloads() != 1 || tree(r.Seed)["stale"] != "old" {
			r.Errorf("%d downloads, and the seed holds %q", r.downloads(), tree(r.Seed))
		}
	})
}

func TestPiratesUnlistedProgram(t *testing.T) {
	run(t, "linux", func(r *rig) {
		r.asPirates()
		publish := func(data, program string) []sandbox.File {
			files := []sandbox.File{text("res/a #1.mf", data), {Name: "tlopo", Content: text("", program).Content, Unlisted: true}}
			r.box.PublishPirates("linux2", "", files...)
			r.update("ok")
			return files
		}
		first := publish("1", "v1")
		publish("1", "v2")
		r.checkFolder(first...)
		r.checkFolder(publish("2", "v3")...)
		r.must(os.Remove(filepath.Join(r.Dir, "tlopo")))
		r.checkFolder(publish("2", "v4")...)
		r.write("tlopo", "damaged")
		r.checkFolder(publish("2", "v5")...)
	})
}

func TestRunningGameIsLeftAlone(t *testing.T) {
	run(t, "held", func(r *rig) {
		r.install(text("a", "1"))
		lockFile, release, err := update.Hold(r.Context(), r.Dir)
		r.must(err)
		game := flock.New(lockFile)
		r.must(game.RLock())
		release()

		r.update("ok")
		r.box.PublishToontown(text("a", "2"))
		r.update("failed: …the game is running…")
		if _, err := update.Uninstall(r.Context(), r.Dir); !errors.Is(err, update.ErrRunning) {
			r.Errorf("Uninstall gave %v", err)
		}
		r.checkFolder(text("a", "1"))
		r.must(game.Close())
		r.update("ok")
	})
}

func TestSecondUpdaterWaitsAndProgressIsWhole(t *testing.T) {
	run(t, "limited", func(r *rig) {
		a := sandbox.File{Name: "a", Content: sandbox.Filler("a", 1e6)}
		b := sandbox.File{Name: "b", Content: sandbox.Filler("b", 1e6)}
		r.box.PublishToontown(a, b)
		first := r.Job
		first.Limit = update.NewLimit()
		update.SetLimit(first.Limit, 0.2)
		var details []string
		first.Report = func(p update.Progress) { details = append(details, p.Detail(", ")) }
		go func() { _, _ = first.Run(r.Context()) }()
		synctest.Wait()

		began, waited := time.Now(), false
		r.Report = func(p update.Progress) { waited = waited || p.Phase == update.Waiting }
		result := r.update("ok")
		synctest.Wait()
		took := time.Since(began)
		if !waited || result.Changed != 0 || r.downloads() != 2 || took < 9*time.Second || took > 11*time.Second {
			r.Errorf("waited %v for %v, then %+v", waited, took, result)
		}
		middle := details[len(details)/2]
		if !strings.HasPrefix(middle, "0 of 2 files, 1.0 MB, ") || !strings.Contains(middle, "kB/s, about ") {
			r.Errorf("half-way, progress read %q", middle)
		}
	})
}
