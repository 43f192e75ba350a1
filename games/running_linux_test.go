package games_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/packs"
)

// startOutside starts a game without Porthole, and returns once it has said that it runs. It waits on its input until stop.
func (r *rig) startOutside(dir string, command ...string) (stop func()) {
	game := exec.Command(command[0], command[1:]...)
	game.Dir = dir
	input, err := game.StdinPipe()
	r.must(err)
	output, err := game.StdoutPipe()
	r.must(errors.Join(err, game.Start()))
	_, err = output.Read(make([]byte, 1))
	r.must(err)
	return func() {
		_ = input.Close()
		_ = game.Wait()
	}
}

// tryEveryChange publishes a patch, tries each way of changing the game's folder, and returns those that found the game running.
func (r *rig) tryEveryChange(files ...sandbox.File) (refused string) {
	g := r.game("ttr")
	r.box.PublishToontown(append(files, textFile("phase_3.mf", "patched"))...)
	err := r.Update(g, games.Options{}, answering()).Wait()
	if errors.Is(err, update.ErrRunning) {
		refused += "update "
	}
	folder, err := r.Packs(g)
	r.must(err)
	_, err = folder.Add(r.Context(), r.packFile("a.mf"), nil)
	if errors.Is(err, packs.ErrRunning) {
		refused += "packs "
	}
	_, err = r.Uninstall(r.Context(), g)
	if errors.Is(err, update.ErrRunning) {
		refused += "uninstall"
	}
	return refused
}

func (r *rig) installToontown(files ...sandbox.File) (dir string) {
	r.box.PublishToontown(append(files, textFile("phase_3.mf", "first"))...)
	r.must(r.Update(r.game("ttr"), games.Options{}, answering()).Wait())
	return r.game("ttr").Dir
}

func TestEveryChangeSeesAGameThatWasStartedOutside(t *testing.T) {
	const waits = "echo ready; read line\n"
	shell, err := os.ReadFile("/bin/sh")
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		script  string
		command []string
	}{
		"a script":                    {"#!/bin/sh\n" + waits, []string{"./TTREngine"}},
		"a script by way of env":      {"#!/usr/bin/env sh\n" + waits, []string{"./TTREngine"}},
		"a script given to its shell": {waits, []string{"bash", "-o", "pipefail", "TTREngine"}},
		"a script that became a file": {"#!/bin/sh\nexec ./bin/engine -c '" + waits + "'", []string{"./TTREngine"}},
		"a script that became another": {
			"#!/bin/sh\nexec sh bin/main.sh", []string{"./TTREngine"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, sandbox.Start(), withFiles)
			r.configure("ttr", func(g *config.Game) { g.Command = config.Words{} })
			files := []sandbox.File{textFile("TTREngine", c.script), textFile("bin/engine", string(shell)), textFile("bin/main.sh", waits)}
			dir := r.installToontown(files...)

			stop := r.startOutside(dir, c.command...)
			refused := r.tryEveryChange(files...)
			data, _ := os.ReadFile(filepath.Join(dir, "phase_3.mf"))
			stop()
			if refused != "update packs uninstall" || string(data) != "first" {
				t.Errorf("while it ran, %q refused, and the game has %q", refused, data)
			}
			refused = r.tryEveryChange(files...)
			if refused != "" {
				t.Errorf("once it had ended, %q refused", refused)
			}
		})
	}
}

func TestAnotherCopyOrAViewerHoldsNothingUp(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	r.configure("ttr", func(g *config.Game) { g.Command = config.Words{} })
	engine := textFile("TTREngine", "#!/bin/sh\necho ready; read line\n")
	dir := r.installToontown(engine)
	other := t.TempDir()
	r.must(os.WriteFile(filepath.Join(other, "TTREngine"), engine.Content.Data, 0o755))
	r.must(os.WriteFile(filepath.Join(other, "viewer"), engine.Content.Data, 0o755))

	defer r.startOutside(other, "./TTREngine")()
	defer r.startOutside(dir, filepath.Join(other, "TTREngine"))()
	defer r.startOutside(dir, filepath.Join(other, "viewer"), "TTREngine", "phase_3.mf")()
	defer r.startOutside(dir, "sh", "-c", "echo ready; read line", "TTREngine")()
	refused := r.tryEveryChange(engine)
	if refused != "" {
		t.Errorf("%q refused", refused)
	}
}

func TestThePlayersOwnCommandInTheFolderCountsAsTheGame(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	r.configure("ttr", func(g *config.Game) { g.Command = config.Words{List: []string{"sh", "mine.sh"}} })
	engine := textFile("TTREngine", "")
	dir := r.installToontown(engine)
	r.must(os.WriteFile(filepath.Join(dir, "mine.sh"), []byte("echo ready; read line"), 0o644))
	defer r.startOutside(dir, "sh", "mine.sh")()
	refused := r.tryEveryChange(engine)
	if refused != "update packs uninstall" {
		t.Errorf("%q refused", refused)
	}
}
