package update_test

import (
	"os"
	"path/filepath"
	"testing"

	"porthole/games"
	"porthole/games/update"
)

func TestAWindowsBuildsNamesHaveNoCase(t *testing.T) {
	run(t, "a folder and a file that are there", func(r *rig) {
		r.setPlatform(games.Windows)
		r.write("Resources/A.MF", "old")
		r.write("Resources/Same.mf", "same")
		r.install(text("resources/a.mf", "new"), text("resources/same.mf", "same"), text("resources/b.mf", "b"))
		r.checkFolder(text("Resources/A.MF", "new"), text("Resources/Same.mf", "same"), text("Resources/b.mf", "b"))
		if result := r.update("ok"); result.Changed != 0 || r.downloads() != 2 || !update.IsWhole(r.Dir) {
			r.Errorf("the next update gave %+v, after %d downloads", result, r.downloads())
		}
	})
	run(t, "a manifest that spells a folder in two ways, and then a file in another", func(r *rig) {
		r.setPlatform(games.Windows)
		r.install(text("Data/a", "1"), text("data/b", "1"))
		r.install(text("DATA/A", "2"), text("data/b", "1"))
		r.checkFolder(text("Data/a", "2"), text("Data/b", "1"))
	})
	run(t, "a folder that was renamed after the install", func(r *rig) {
		r.setPlatform(games.Windows)
		r.install(text("resources/a", "1"), text("resources/b", "1"))
		r.must(os.Rename(filepath.Join(r.Dir, "resources"), filepath.Join(r.Dir, "Resources")))
		r.install(text("resources/a", "2"), text("resources/b", "1"))
		r.checkFolder(text("Resources/a", "2"), text("Resources/b", "1"))
		r.must(os.Rename(filepath.Join(r.Dir, "Resources"), filepath.Join(r.Dir, "RESOURCES")))
		if removed, err := r.Uninstall(r.Context()); removed != 2 || err != nil {
			r.Errorf("Uninstall removed %d files, with %v", removed, err)
		}
	})
	run(t, "an install to copy from", func(r *rig) {
		r.setPlatform(games.Windows)
		r.write("../seed/Resources/A.mf", "1")
		r.Seed = filepath.Join(r.Dir, "../seed")
		r.install(text("resources/a.mf", "1"))
		if r.downloads() != 0 {
			r.Error("the file was downloaded")
		}
	})
}

func TestALinuxBuildsNamesKeepTheirCase(t *testing.T) {
	run(t, "", func(r *rig) {
		r.write("Resources/a", "the player's")
		r.install(text("resources/a", "1"))
		r.checkFolder(text("Resources/a", "the player's"), text("resources/a", "1"))
	})
}
