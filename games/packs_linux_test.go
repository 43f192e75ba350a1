package games_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"porthole/internal/config"
	"porthole/internal/dev/mounttest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/xdesk"
	"porthole/internal/install/drive"
	"porthole/internal/procs"
)

// installShellAs copies the shell to a path, to stand in for a game's program.
func (r *rig) installShellAs(path string) string {
	program, err := os.ReadFile("/bin/sh")
	r.must(errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, program, 0o755)))
	return path
}

// startShell starts a shell under a name of the caller's choice, as Wine names its processes. It waits on its input until stop.
func (r *rig) startShell(path string, args ...string) (stop func()) {
	shell := &exec.Cmd{Path: path, Args: args}
	input, err := shell.StdinPipe()
	r.must(errors.Join(err, shell.Start()))
	r.must(xdesk.Await("its command line", func() bool {
		process, _ := procs.Find(shell.Process.Pid)
		return process.Args != nil
	}))
	return func() { r.must(errors.Join(input.Close(), shell.Wait())) }
}

func TestPacksStayWhileTheGamesOwnLauncherRunsIt(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	// The program has a name of its own, since another test's game would count while it is not known to be another copy.
	r.configure("clash", func(g *config.Game) { g.Command.List = []string{"PacksTest.exe"} })
	folder := r.packsWith("clash", "a.mf")
	ours := r.installShellAs(filepath.Join(folder.GameDir, "PacksTest.exe"))
	other := r.installShellAs(filepath.Join(t.TempDir(), "PacksTest.exe"))
	const windowsPath = `C:\users\zoe\AppData\Local\Corporate Clash\packstest.exe`
	for _, c := range []struct {
		what, path string
		args       []string
		held       bool
	}{
		{"by its path", ours, []string{ours}, true},
		{"under another name", ours, []string{"game"}, true},
		{"by a Windows path", ours, []string{windowsPath}, true},
		{"a copy that cannot be told apart", "/bin/sh", []string{windowsPath}, true},
		{"another copy", other, []string{other}, false},
		{"another copy by a Windows path", other, []string{windowsPath}, false},
		{"only as an argument", "/bin/sh", []string{"sh", "-s", ours}, false},
	} {
		t.Log(c.what)
		stop := r.startShell(c.path, c.args...)
		if c.held {
			r.expectPacksHeld(folder)
		} else if err := folder.SetEnabled("a.mf", true); err != nil {
			t.Errorf("%s gave %v", c.what, err)
		}
		stop()
	}
	r.must(folder.Remove("a.mf"))
}

func TestNoPackIsAddedWhileTheDriveIsMissing(t *testing.T) {
	if !mounttest.Enter(t) {
		return
	}
	r, disk := newRig(t, sandbox.Start(), sandbox.Setup{}), t.TempDir()
	unplug := mounttest.Disk(t, disk, "1m")
	r.configure("clash", func(g *config.Game) { g.Dir = filepath.Join(disk, "Clash") })
	folder := r.packsWith("clash", "a.mf")
	unplug()
	_, packsErr := r.Packs(r.game("clash"))
	_, addErr := folder.Add(t.Context(), r.packFile("b.mf"), nil)
	for _, err := range []error{packsErr, addErr} {
		if _, ok := errors.AsType[*drive.MissingError](err); !ok {
			t.Errorf("it gave %v", err)
		}
	}
	if left, _ := os.ReadDir(disk); len(left) != 0 {
		t.Errorf("made %v", left)
	}
}
