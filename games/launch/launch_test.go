package launch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"porthole/internal/dev/suite"
	"porthole/internal/dev/xdesk"
	"porthole/internal/logs"
)

// The test binary is the keeper, and also a game that does as it is told.
func TestMain(m *testing.M) {
	RunKeeper()
	switch os.Getenv("ACT") {
	case "crash":
		fmt.Println(strings.Repeat("noise\n", 1<<20)+"cookie", os.Getenv("COOKIE"))
		os.Exit(70)
	case "linger":
		time.Sleep(500 * time.Millisecond)
		fmt.Println("done")
		os.Exit(70)
	case "stay":
		fmt.Println("ready")
		time.Sleep(time.Minute)
	default:
		suite.Of(m).Run()
	}
}

func registry(t *testing.T) Registry {
	return Registry{State: filepath.Join(t.TempDir(), "state"), Logs: filepath.Join(t.TempDir(), "logs")}
}

func start(t *testing.T, r Registry, act string, command ...string) *Run {
	t.Helper()
	if command == nil {
		self, _ := os.Executable()
		command = []string{self}
	}
	run, err := r.Start(Spec{
		Game: "g", User: "alice", Command: command, Inherited: os.Environ(),
		Env: []string{"ACT=" + act, "COOKIE=sweet-one"}, Secrets: []string{"sweet-one"},
	})
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func awaitLog(t *testing.T, run *Run, text string) {
	t.Helper()
	isLogged := func() bool { return strings.Contains(logs.Tail(run.registry.logPath(run.ID), 5), text) }
	for end := time.Now().Add(20 * time.Second); !isLogged(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("the game never wrote %q", text)
		}
	}
}

func TestCrashGivesStatusAndMaskedTail(t *testing.T) {
	err := start(t, registry(t), "crash").Wait(t.Context())
	crash, ok := errors.AsType[*Crash](err)
	if !ok || crash.Status != "exit status 70" || !strings.HasSuffix(crash.Tail, "noise\ncookie [hidden]") {
		t.Errorf("got %#v", err)
	}
}

func TestAnUnwritableLogDoesNotFreezeTheGame(t *testing.T) {
	r := registry(t)
	if err := os.WriteFile(r.Logs, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	err := start(t, r, "crash").Wait(t.Context())
	if crash, ok := errors.AsType[*Crash](err); !ok || crash.Status != "exit status 70" {
		t.Errorf("got %#v", crash)
	}
}

func TestAnotherLauncherFindsAndStopsTheGame(t *testing.T) {
	r := registry(t)
	run := start(t, r, "stay")
	awaitLog(t, run, "ready")
	brief, cancel := context.WithTimeout(t.Context(), 700*time.Millisecond)
	defer cancel()
	if err := run.Wait(brief); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("Wait gave %v", err)
	}
	found := r.Running()
	if len(found) != 1 || found[0].User != "alice" {
		t.Fatalf("running: %+v", found)
	}
	if err := errors.Join(found[0].Stop(), run.Wait(t.Context())); err != nil || len(r.Running()) != 0 {
		t.Errorf("after Stop: %v, %+v", err, r.Running())
	}
	if played := r.Played("g")["alice"]; played < time.Second {
		t.Errorf("played %v", played)
	}
}

func TestFailureToStartNamesTheProgram(t *testing.T) {
	program := filepath.Join(t.TempDir(), "game.exe")
	if err := os.WriteFile(program, []byte("not a program"), 0o700); err != nil {
		t.Fatal(err)
	}
	r := registry(t)
	_, err := r.Start(Spec{Game: "g", Command: []string{program}})
	if err == nil || !strings.Contains(err.Error(), "could not start game.exe") || len(r.Running()) != 0 {
		t.Errorf("got %v", err)
	}
}

func TestOldRunsAndLogsArePruned(t *testing.T) {
	r := registry(t)
	playing := start(t, r, "stay")
	awaitLog(t, playing, "ready")
	leave := func(age time.Duration, paths ...string) {
		for _, path := range paths {
			file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY, 0o600)
			if err = errors.Join(err, file.Close(), os.Chtimes(path, time.Time{}, time.Now().Add(-age))); err != nil {
				t.Fatal(err)
			}
		}
	}
	for i := range 30 {
		id := fmt.Sprintf("2001-%02d", i)
		leave(48*time.Hour, r.path(id, ".json"), r.path(id, ".lock"), r.logPath(id), r.logPath(id)+".1")
	}
	leave(48*time.Hour, r.path("2000-unrecorded", ".lock"), r.path(playing.ID, ".json"))
	leave(time.Hour, r.path("2000-recent", ".json"), r.logPath("2000-recent"))

	next := start(t, r, "stay")
	left := func() string {
		records := namesWithSuffix(r.runsDir(), ".json")
		locks := namesWithSuffix(r.runsDir(), ".lock")
		logs := namesWithSuffix(filepath.Dir(r.logPath("")), ".log")
		return fmt.Sprint(len(records), len(locks), len(logs))
	}
	awaitLog(t, next, "ready")
	// There remain the two games, the recent run, and the newest logs. The second game's log may have come too late to be counted.
	done := func() bool { return left() == "3 2 21" || left() == "3 2 22" }
	if err := xdesk.Await("the pruning", done); err != nil {
		t.Errorf("records, locks and logs: %s", left())
	}
	if err := errors.Join(playing.Stop(), next.Stop(), playing.Wait(t.Context()), next.Wait(t.Context())); err != nil {
		t.Error(err)
	}
	if _, _, early := next.EndedAtOnce(); early {
		t.Error("a game that the player stopped is said to have ended at once")
	}
}
