package launch

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"porthole/internal/disk"
	"porthole/internal/logs"
	"porthole/internal/logs/mask"
)

const (
	keeperArgument = "--keep-game"
	logLimit       = 5 << 20
	// drainGrace is how long the record waits for the last of the output. A program that the
	// game started may hold the pipe for much longer.
	drainGrace = 500 * time.Millisecond
)

func isKeeper() bool { return len(os.Args) == 2 && os.Args[1] == keeperArgument }

// A game that asks to be traced is traced by the thread that started it, or by the main thread if the
// keeper adopted it from a wrapper. One goroutine must resume it in both cases, so the keeper stays on
// the main thread, and only a lock taken during init ensures that.
func init() {
	if isKeeper() {
		runtime.LockOSThread()
	}
}

// RunKeeper turns this process into a keeper, and never returns, if Start started it as one.
// Every program that calls Start must call RunKeeper first thing in main.
func RunKeeper() {
	if !isKeeper() {
		return
	}
	// Without a handler for SIGPIPE, replying to a launcher that has exited would kill the keeper.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	var k keeper
	if err := json.NewDecoder(os.Stdin).Decode(&k.keeperRequest); err != nil {
		os.Exit(2)
	}
	var answer keeperReply
	if err := k.start(); err != nil {
		answer.Failure = err.Error()
	}
	answer.Record = k.record
	_ = json.NewEncoder(os.Stdout).Encode(answer)
	if answer.Failure == "" {
		k.watch()
	}
	os.Exit(0)
}

// A keeper is the process that starts one game, logs its output and records how it ended.
type keeper struct {
	keeperRequest
	record  record
	locks   []*flock.Flock
	game    *process
	drained chan struct{} // closed once all of the game's output is in the log
	stopped atomic.Bool   // the game was told to stop
}

func (k *keeper) start() error {
	running := flock.New(k.Registry.path(k.ID, ".lock"))
	if err := running.Lock(); err != nil {
		return fmt.Errorf("could not start the game: %w", err)
	}
	k.locks = append(k.locks, running)
	if k.Hold != "" {
		hold := flock.New(k.Hold)
		_ = hold.RLock() // a folder that we cannot lock is one that we cannot update either
		k.locks = append(k.locks, hold)
	}

	output, input, err := os.Pipe()
	if err != nil {
		return err
	}
	cmd := exec.Command(k.Command[0], k.Command[1:]...)
	cmd.Dir = k.Dir
	cmd.Stdout = input
	cmd.Stderr = input
	cmd.Env = append(cmd.Environ(), k.Env...)
	k.game, err = startProcess(cmd, k.Programs)
	_ = input.Close()
	if err != nil {
		return explainStart(k.Command[0], err)
	}

	k.drained = make(chan struct{})
	go func() {
		defer close(k.drained)
		var secrets mask.Set
		secrets.Add(k.Secrets...)
		secrets.Copy(logs.New(k.Registry.logPath(k.ID), logLimit), announcingReader{from: output, announce: k.game.noteOutput})
	}()
	k.record = record{Game: k.Game, User: k.User, Started: time.Now(), Keeper: os.Getpid(), Dir: k.Dir}
	_ = k.Registry.recordFile(k.ID).Save(k.record) // the game goes on even if a full disk has no room for its record
	return nil
}

// watch waits for the game to end, records how, and releases the locks. It never returns.
func (k *keeper) watch() {
	go k.Registry.prune()
	ended := make(chan struct{})
	go k.stopWhenAsked(ended)
	failure := k.game.wait()
	close(ended)

	k.record.Ended = time.Now()
	k.record.Stopped = k.stopped.Load()
	if k.record.Stopped {
		k.game.kill() // whatever a wrapper left behind
	} else {
		k.record.Failure = failure
	}
	select {
	case <-k.drained:
	case <-time.After(drainGrace):
	}
	_ = k.Registry.addPlayed(k.record)
	if err := k.Registry.recordFile(k.ID).Save(k.record); err != nil {
		// On a full disk the old record would stay without an end time, and Run.Wait would take
		// that to mean that the keeper was killed.
		_ = os.Remove(k.Registry.recordFile(k.ID).Path)
	}
	_ = json.NewEncoder(os.Stdout).Encode(keeperReply{Record: k.record})
	for _, lock := range slices.Backward(k.locks) {
		_ = lock.Close()
	}

	// Programs that the game left running would die at their next write if the pipe lost its reader.
	// So the keeper stays until the last of them has closed it.
	go func() {
		<-k.drained
		os.Exit(0)
	}()
	resumeOrphans()
	select {}
}

// An announcingReader calls announce after each read.
type announcingReader struct {
	from     io.Reader
	announce func()
}

func (r announcingReader) Read(p []byte) (int, error) {
	defer r.announce()
	return r.from.Read(p)
}

func explainStart(program string, err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok && path.Op != "chdir" {
		err = path.Err
	}
	advice := "Check the game's folder and program"
	switch {
	case strings.Contains(err.Error(), "bad CPU type"):
		advice = "It is made for Intel Macs. Install Rosetta: in Terminal, run softwareupdate --install-rosetta"
	case errors.Is(err, syscall.ENOEXEC):
		advice = "It is not a program for this system. A Windows game needs wine as its wrapper"
	case errors.Is(err, fs.ErrNotExist) && disk.Exists(program):
		advice = "The file is there, but the loader or interpreter that it needs is not"
	case errors.Is(err, fs.ErrPermission):
		advice = "This computer does not allow programs to run from that folder"
	}
	return fmt.Errorf("could not start %s (%w). %s", filepath.Base(program), err, advice)
}

const (
	// stopGrace is how long a game has to save and quit before it is killed.
	stopGrace = 5 * time.Second
)

// Stop asks the keeper to end the game. It asks through a file, because every keeper of
// every release looks for that, and any process can make it on every system.
func (r *Run) Stop() error { return os.WriteFile(r.registry.path(r.ID, ".stop"), nil, 0o600) }

// stopWhenAsked ends the game when Run.Stop asks, or when the system asks the keeper to end.
func (k *keeper) stopWhenAsked(ended <-chan struct{}) {
	wasAsked := awaitStopRequest(k.Registry.path(k.ID, ".stop"), ended)
	if !wasAsked {
		return
	}
	k.stopped.Store(true)
	k.game.interrupt()
	select {
	case <-ended:
	case <-time.After(stopGrace):
		k.game.kill()
	}
}

// awaitStopRequest sleeps until stopFile is made or SIGTERM comes. It returns false if the game ends first.
func awaitStopRequest(stopFile string, ended <-chan struct{}) bool {
	terminate := make(chan os.Signal, 1)
	signal.Notify(terminate, syscall.SIGTERM)
	defer signal.Stop(terminate)

	changes, stopWatching := disk.Watch(filepath.Dir(stopFile))
	defer stopWatching()
	for {
		select {
		case <-ended:
			return false
		case <-terminate:
			return true
		case <-changes:
		}
		if disk.IsTaken(stopFile) {
			_ = os.Remove(stopFile) // Windows refuses while the file's maker has it open, and then prune removes it
			return true
		}
	}
}
