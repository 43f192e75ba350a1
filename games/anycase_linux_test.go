package games_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

func (r *rig) writeIn(dir, name string, data []byte) {
	r.must(os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
	r.must(os.WriteFile(filepath.Join(dir, name), data, 0o644))
}

func (r *rig) expectNamesIn(dir string, want ...string) {
	r.Helper()
	got := slices.Sorted(maps.Keys(filesIn(dir)))
	if !slices.Equal(got, want) {
		r.Errorf("the folder holds %q", got)
	}
}

func TestAWindowsGamesPacksAreFoundInAnyCapitals(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	dir := r.game("clash").Dir
	r.writeIn(dir, "Resources/ContentPacks/mine.mf", sandbox.ContentPack("mine"))
	r.writeIn(dir, "Disabled-Packs/off.mf", sandbox.ContentPack("off"))
	folder := r.packsWith("clash", "a.mf", "b.mf")
	r.must(folder.SetEnabled("b.mf", false))
	list, err := folder.List()
	if err != nil || len(list) != 4 {
		t.Errorf("listed %+v, with %v", list, err)
	}
	r.expectNamesIn(dir, "Disabled-Packs/b.mf", "Disabled-Packs/off.mf", "Resources/ContentPacks/a.mf", "Resources/ContentPacks/mine.mf")
}

func TestALinuxGamesPacksGoWhereItLooks(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	dir := r.game("ttr").Dir
	r.writeIn(dir, "Resources/unseen.mf", sandbox.ContentPack("unseen"))
	r.packsWith("ttr", "a.mf")
	r.expectNamesIn(dir, "Resources/unseen.mf", "resources/a.mf")
}

// The program is a shell script, so sh stands in for Wine.
func TestAWindowsProgramIsFoundInAnyCapitals(t *testing.T) {
	for _, command := range []config.Words{{}, {Line: "CorporateClash.exe"}} {
		r := newRig(t, sandbox.Start(), sandbox.Setup{})
		r.configure("clash", func(g *config.Game) {
			g.Command = command
			g.Wrapper.Line = "sh"
		})
		self, _ := os.Executable()
		r.writeIn(r.game("clash").Dir, "corporateclash.EXE", []byte("exec '"+self+"' "+sandbox.GameArgument))
		if !r.game("clash").Installed() {
			t.Error("the game does not count as installed")
		}
		r.play("clash", alice(), "ok")
	}
}

func TestAWindowsGamesOwnFilesAreBroughtInAnyCapitals(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	r.configure("ttr", func(g *config.Game) { g.Platform = "windows" })
	r.box.PublishToontown(textFile("a", "1"))
	official, ours := t.TempDir(), r.game("ttr").Dir
	for _, name := range []string{"Settings.JSON", "Resources/pack.mf", "Screenshots/one.png", "Logs/token.txt"} {
		r.writeIn(official, name, nil)
	}
	r.must(os.Symlink("../Logs/token.txt", filepath.Join(official, "Screenshots/token.png")))
	r.writeIn(ours, "resources/earlier.mf", nil)
	r.must(r.Update(r.game("ttr"), games.Options{Seed: official}, answering()).Wait())
	r.must(os.RemoveAll(filepath.Join(ours, ".porthole")))
	r.expectNamesIn(ours, "Screenshots/one.png", "Settings.JSON", "a", "resources/earlier.mf", "resources/pack.mf")
}
