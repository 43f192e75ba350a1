package games_test

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"porthole/games"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
)

// filesIn returns the content of each file below a folder, by its path with slashes.
func filesIn(dir string) map[string]string {
	files := map[string]string{}
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, _ error) error {
		if content, err := os.ReadFile(filepath.Join(dir, name)); err == nil {
			files[name] = string(content)
		}
		return nil
	})
	return files
}

func TestACopyOfAnOfficialInstallBringsThePlayersFilesAndNoLog(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	official, ours := t.TempDir(), r.game("ttr").Dir
	write := func(dir, name, text string) {
		r.must(os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
		r.must(os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
	brought := []string{"settings.json", "resources/pack.mf", "resources/Zoë/more.mf", "screenshots/one.png"}
	left := []string{"logs/ttr-1.log", "logs/token.txt", "screenshots/copied.LOG", "other.txt"}
	for _, name := range append(append([]string{"screenshots/both.png", "screenshots/blocked/two.png"}, brought...), left...) {
		write(official, name, "theirs")
	}
	if runtime.GOOS != "windows" {
		r.must(os.Symlink("../logs/token.txt", filepath.Join(official, "screenshots/link.png")))
		r.must(os.Symlink("..", filepath.Join(official, "screenshots/circle")))
	}
	taken := time.Date(2020, 3, 1, 0, 0, 0, 0, time.UTC)
	r.must(os.Chtimes(filepath.Join(official, "screenshots/one.png"), taken, taken))
	write(ours, "screenshots/both.png", "ours")
	write(ours, "screenshots/blocked", "a file where a folder would go")
	before := filesIn(official)

	p := answering()
	r.must(r.Update(r.game("ttr"), games.Options{Seed: official}, p).Wait())
	authtest.Match(t, p.Story(), "warn…some of your own files were not copied…screenshots/blocked/two.png…")
	got := filesIn(ours)
	for _, name := range brought {
		if got[name] != "theirs" {
			t.Errorf("%s has %q", name, got[name])
		}
	}
	for _, name := range append(left, "screenshots/link.png", "screenshots/circle/other.txt") {
		if got[name] != "" {
			t.Errorf("%s came too", name)
		}
	}
	info, err := os.Stat(filepath.Join(ours, "screenshots/one.png"))
	if err != nil || !info.ModTime().Equal(taken) || got["screenshots/both.png"] != "ours" || !maps.Equal(filesIn(official), before) {
		t.Errorf("%v, and the copy has %q", err, got["screenshots/both.png"])
	}
}
