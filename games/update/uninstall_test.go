package update_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"porthole/games/update"
	"porthole/internal/dev/authtest"
)

func (r *rig) uninstall(want int) {
	r.Helper()
	if n, err := update.Uninstall(r.Context(), r.Dir); n != want || err != nil {
		r.Errorf("removed %d files, want %d: %v", n, want, err)
	}
}

// rewrite changes a file's content, and leaves its size and time as they were.
func (r *rig) rewrite(name, content string) {
	info, err := os.Stat(filepath.Join(r.Dir, name))
	r.must(err)
	r.write(name, content)
	r.must(os.Chtimes(filepath.Join(r.Dir, name), time.Time{}, info.ModTime()))
}

func TestOnlyWhatIsStillOursIsDeleted(t *testing.T) {
	run(t, "rewritten, or under a retired name", func(r *rig) {
		r.install(text("a", "one"), text("b", "one"), text("retired", "one"), text("reused", "one"), text("back", "one"))
		r.install(text("a", "one"), text("b", "one"))
		r.install(text("a", "one"), text("b", "one"), text("back", "one"))
		r.rewrite("b", "ONE")
		r.rewrite("reused", "own")
		r.uninstall(3)
		r.checkFolder(text("b", "ONE"), text("reused", "own"))
	})
	run(t, "updated by the official launcher", func(r *rig) {
		r.install(text("a", "one"), text("b", "one"))
		r.write("b", "patched")
		r.install(text("a", "one"), text("b", "patched"))
		r.uninstall(1)
		r.checkFolder(text("b", "patched"))
	})
	run(t, "in the way of a new folder", func(r *rig) {
		r.install(text("res", "one"))
		r.install(text("a", "one"))
		r.rewrite("res", "own")
		r.box.PublishToontown(text("res/a", "two"))
		r.update("failed: could not install res/a: the file res is in its way…")
		r.checkFolder(text("a", "one"), text("res", "own"))
	})
}

func TestUninstallAfterTheRecordIsDamaged(t *testing.T) {
	damage := func(r *rig, names ...string) {
		r.write("found", "theirs")
		r.write("shot.png", "mine")
		r.install(text("a", "one"), text("deep/b", "two"), text("found", "theirs"))
		for _, name := range names {
			r.write(".porthole/"+name, "\x00\x00\x00")
		}
	}
	run(t, "at once", func(r *rig) {
		damage(r, "installed.json")
		r.uninstall(2)
		r.checkFolder(text("found", "theirs"), text("shot.png", "mine"))
	})
	run(t, "after an update", func(r *rig) {
		damage(r, "installed.json")
		r.update("ok")
		r.uninstall(2)
		r.checkFolder(text("found", "theirs"), text("shot.png", "mine"))
	})
	run(t, "with its spare", func(r *rig) {
		damage(r, "installed.json", "installed.spare")
		_, err := update.Uninstall(r.Context(), r.Dir)
		authtest.Match(r.T, authtest.Outcome(err), "failed: …record…is damaged…")
		r.rewrite("a", "own")
		if n, err := r.Uninstall(r.Context()); n != 2 || err != nil {
			r.Errorf("removed %d files: %v", n, err)
		}
		r.checkFolder(text("a", "own"), text("shot.png", "mine"))
	})
	run(t, "with its spare, after an update", func(r *rig) {
		damage(r, "installed.json", "installed.spare")
		r.update("ok")
		r.uninstall(3)
		r.checkFolder(text("shot.png", "mine"))
	})
}

func TestAFolderThatNoUpdateHasTouchedIsLockedToo(t *testing.T) {
	run(t, "official", func(r *rig) {
		r.write("a", "1")
		lockFile, release, err := update.Hold(r.Context(), r.Dir)
		r.must(err)
		defer release()
		r.box.PublishToontown(text("a", "2"))
		r.update("failed: …the game is running…")
		if lockFile == "" {
			r.Error("there is no file for the game to lock")
		}
	})
}
