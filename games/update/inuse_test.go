package update_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

// The program is one of this system's own, whatever its name says. Scripts are tested in package games, and Wine in package e2e.
func TestAProgramThatAnotherLauncherStartedIsLeftAlone(t *testing.T) {
	box := sandbox.Start()
	defer box.Close()
	client, _ := web.New("", nil)
	r := &rig{T: t, Job: toontownJob(t.TempDir(), box.Toontown, games.Windows, client), box: box}
	self, _ := os.Executable()
	program, err := os.ReadFile(self)
	path := filepath.Join(r.Dir, "TTREngine64.exe")
	r.must(errors.Join(err, os.WriteFile(path, program, 0o755)))
	engine := sandbox.File{Name: "TTREngine64.exe", Content: sandbox.Content{Data: program}}
	r.install(engine, text("a", "1"))

	game := exec.Command(path)
	game.Env = append(os.Environ(), "STAY=1")
	input, err := game.StdinPipe()
	r.must(errors.Join(err, game.Start()))
	r.box.PublishToontown(engine, text("a", "2"))
	if _, err := r.Job.Run(t.Context()); !errors.Is(err, update.ErrRunning) || tree(r.Dir)["a"] != "1" {
		t.Errorf("the update gave %v", err)
	}
	r.must(errors.Join(input.Close(), game.Wait()))
	r.update("ok")
}
