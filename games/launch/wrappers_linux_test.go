package launch

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"porthole/internal/dev/mounttest"
)

// script writes a shell script, and returns its path.
func script(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	// A child of another test would inherit the file while it is open for writing, and then it could not be run.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+text+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func startWrapped(t *testing.T, act string, wrapper []string, game ...string) *Run {
	t.Helper()
	run, err := registry(t).Start(Spec{
		Game: "g", Command: slices.Concat(wrapper, game), Programs: [][]string{game}, Inherited: os.Environ(), Env: []string{"ACT=" + act},
	})
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestTheGameOutlastsAWrapperThatLeaves(t *testing.T) {
	self, _ := os.Executable()
	becomes := `exec "` + self + `"`
	for name, c := range map[string]struct{ wrapper, game string }{
		"in the background":      {wrapper: `"$@" &`},
		"in a session":           {wrapper: `cd "$(dirname "$1")"; setsid nohup "$@" &`},
		"later":                  {wrapper: `date; (sleep 0.3; "$@" --windowed; exit $?) &`},
		"through another":        {wrapper: `date; sh -c '"$@" &' inner "$@" &`},
		"beside a helper":        {wrapper: `sleep 30 & "$@" & exit 3`},
		"a script":               {wrapper: `date; "$@" &`, game: `sleep 0.5; echo done; exit 70`},
		"a script that becomes":  {wrapper: `"$@" &`, game: becomes},
		"a script that hands on": {wrapper: `"$@" & sleep 0.5`, game: `sleep 0.3; eval 'exec "` + self + `"'`},
		"after a command":        {wrapper: "cd \"$(dirname \"$1\")\" && true # & not this\nnohup \"$@\" 2>&1 &", game: becomes},
		"after a helper":         {wrapper: "sleep 40 &\n\"$@\" &\nsleep 40 &", game: becomes},
		"detached":               {wrapper: `exec setsid -f "$@"`, game: "BIN=$(echo /)" + self + "\nexec env A=1 \"$BIN\" \"$@\""},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			game := self
			if c.game != "" {
				game = script(t, "game", c.game)
			}
			err := startWrapped(t, "linger", []string{script(t, "wrap", c.wrapper)}, game).Wait(t.Context())
			if crash, ok := errors.AsType[*Crash](err); !ok || crash.Status != "exit status 70" || !strings.HasSuffix(crash.Tail, "done") {
				t.Errorf("got %#v", err)
			}
		})
	}
}

func TestStopReachesAGameThatHasLeftItsWrapper(t *testing.T) {
	t.Parallel()
	self, _ := os.Executable()
	run := startWrapped(t, "stay", []string{script(t, "wrap", `setsid "$@" &`)}, self, "--marked-"+t.Name())
	awaitLog(t, run, "ready")
	if len(run.registry.Running()) != 1 {
		t.Error("the game is not listed")
	}
	if err := errors.Join(run.Stop(), run.Wait(t.Context())); err != nil {
		t.Error(err)
	}
	commands, _ := filepath.Glob("/proc/*/cmdline")
	for _, path := range commands {
		if command, _ := os.ReadFile(path); strings.Contains(string(command), "--marked-"+t.Name()) {
			t.Errorf("%s is still running", path)
		}
	}
}

func TestWhatAWrappedGameLeavesBehindDoesNotCount(t *testing.T) {
	for name, wrapper := range map[string][]string{
		"waiting":           {script(t, "wrap", `"$@"; true`)},
		"becoming":          {"env", "A=1"},
		"leaving":           {script(t, "wrap", `"$@" &`)},
		"with a server":     {script(t, "wrap", `sleep 40 & exec "$@"`)},
		"an interpreter":    {"sh"},
		"joining":           {script(t, "wrap", `"$@" & wait`)},
		"naming a namesake": {script(t, "wrap", `sh -c 'sleep 40; true' /games/game & exec "$@"`)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// The game leaves a program and a subshell, which has the game's own command line.
			began := time.Now()
			run := startWrapped(t, "", wrapper, script(t, "game", `sleep 40 & (sleep 40; true) &`))
			if err := run.Wait(t.Context()); err != nil || time.Since(began) > 30*time.Second {
				t.Errorf("%v after %v", err, time.Since(began))
			}
		})
	}
}

func TestAFullDiskChangesNoEnding(t *testing.T) {
	if !mounttest.Enter(t) {
		return
	}
	disk := t.TempDir()
	mounttest.Disk(t, disk, "64k")
	r := Registry{State: disk + "/state", Logs: disk + "/logs"}
	goOn := filepath.Join(t.TempDir(), "go-on")
	ours := start(t, r, "", "sh", "-c", `for i in $(seq 400); do [ -e "$0" ] && break; sleep 0.05; done`, goOn)
	found := r.Running()[0]
	if err := os.WriteFile(disk+"/filler", make([]byte, 1<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
		t.Fatalf("filling the disk gave %v", err)
	}
	if err := errors.Join(os.WriteFile(goOn, nil, 0o600), ours.Wait(t.Context()), found.Wait(t.Context())); err != nil {
		t.Errorf("a game that began before the disk was full: %v", err)
	}
	if err := start(t, r, "", "true").Wait(t.Context()); err != nil {
		t.Errorf("a clean exit: %v", err)
	}
	err := start(t, r, "", "false").Wait(t.Context())
	if crash, ok := errors.AsType[*Crash](err); !ok || crash.Status != "exit status 1" {
		t.Errorf("a crash: %#v", crash)
	}
}

func TestAWrappersHelperDoesNotOutlastTheGame(t *testing.T) {
	t.Parallel()
	wrapper := script(t, "wrap", `(sleep 40; true) & sh -c 'sleep 40; true' helper "$@" & "$@"`)
	run := startWrapped(t, "", []string{wrapper}, script(t, "game", "sleep 1"))
	err := run.Wait(t.Context())
	if ended := run.finalRecord(); err != nil || ended.Ended.Sub(ended.Started) >= startWait {
		t.Errorf("%v, after %v", err, ended.Ended.Sub(ended.Started))
	}
}

func TestTheEndOfAGameThatIsNotTheKeepersChildIsNoticed(t *testing.T) {
	t.Parallel()
	self, _ := os.Executable()
	// The helper stays long after the game, and does not have it as an argument, so it is not taken for a wrapper.
	wrapper := script(t, "wrap", `GAME="$1" sh -c '"$GAME"; sleep 40' & sleep 0.2`)
	run := startWrapped(t, "linger", []string{wrapper}, self)
	err := run.Wait(t.Context())
	ended := run.finalRecord()
	if err != nil || !strings.HasSuffix(run.tail(), "done") || ended.Ended.Sub(ended.Started) >= startWait {
		t.Errorf("%v, after %v, with the log %q", err, ended.Ended.Sub(ended.Started), run.tail())
	}
}

func TestAGameThatStartsLateIsSeenByItsOutput(t *testing.T) {
	t.Parallel()
	// Had the game not been seen, the helper that has it as an argument would be taken for a further wrapper.
	const prepare = `for i in 1 2 3 4 5; do echo preparing; sleep 1; done; `
	wrapper := script(t, "wrap", prepare+`"$@"; sh -c 'sleep 40; true' helper "$@" & sleep 0.2`)
	run := startWrapped(t, "", []string{wrapper}, script(t, "game", "echo started; sleep 2"))
	err := run.Wait(t.Context())
	if ended := run.finalRecord(); err != nil || ended.Ended.Sub(ended.Started) >= 30*time.Second {
		t.Errorf("%v, after %v", err, ended.Ended.Sub(ended.Started))
	}
}
