package launch

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"porthole/internal/disk"
	"porthole/internal/disk/access"
	"porthole/internal/fault"
)

// keptLogs is how many games' logs stay on disk, besides those of the last day.
const keptLogs = 20

// Spec says what to start.
type Spec struct {
	// Game and User label the run.
	Game, User string
	Command    []string
	Dir        string
	// Programs are the command lines by which the game's own program is known, for a Command
	// that may start it and leave, as a wrapper can. The run lasts until that program ends.
	Programs [][]string
	// Inherited is the environment to start from, and Env what only the game gets on top of it.
	Inherited, Env []string
	// Secrets are masked in the log.
	Secrets []string
	// Hold is a file to keep a shared lock on while the game runs, or "".
	Hold string
}

// Registry is the runs of one home.
type Registry struct {
	State, Logs string
}

// A keeperRequest is what the launcher tells a keeper. It goes through a pipe, since it holds secrets.
// A window that stays open through an upgrade starts the new version as its keeper. So members may be added to this
// and to keeperReply, but none may change.
type keeperRequest struct {
	Spec
	Registry Registry
	ID       string
}

// A keeperReply is the keeper's answer, once the game has started or failed to. A second one follows
// when the game has ended, which reaches the launcher even if the disk is full.
type keeperReply struct {
	Record  record
	Failure string
}

// Check returns why no game could be started, if the folder of runs cannot be written or has no locks.
func (r Registry) Check() error {
	err := os.MkdirAll(r.runsDir(), 0o700)
	if err == nil {
		probe := flock.New(r.path("probe-"+rand.Text(), ".lock"))
		err = probe.Lock()
		_ = probe.Close()
		_ = os.Remove(probe.Path())
	}
	if err != nil {
		return fmt.Errorf("could not start the game: %w", access.ExplainLock(r.State, err))
	}
	return nil
}

// Start starts a game, and returns once its process exists.
func (r Registry) Start(spec Spec) (*Run, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, fmt.Errorf("could not start the game: %w", err)
	}
	if err := r.Check(); err != nil {
		return nil, err
	}
	id := fmt.Sprintf("%s-%s-%s", time.Now().Format("20060102-150405"), spec.Game, strings.ToLower(rand.Text()[:6]))
	input, err := json.Marshal(keeperRequest{Spec: spec, Registry: r, ID: id})
	if err != nil {
		return nil, err
	}

	keeper := exec.Command(self, keeperArgument)
	keeper.Env = spec.Inherited
	keeper.Stdin = bytes.NewReader(input)
	keeper.SysProcAttr = detached()
	output, err := keeper.StdoutPipe()
	if err == nil {
		err = keeper.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("could not start the game: %w", err)
	}
	var answer keeperReply
	answers := json.NewDecoder(output)
	err = answers.Decode(&answer)
	final := &finalReply{record: answer.Record, received: make(chan struct{})}
	go func() {
		var last keeperReply
		if err := answers.Decode(&last); err == nil {
			final.record = last.Record
		}
		close(final.received)
		_ = keeper.Wait() // only so that it leaves no zombie
	}()
	switch {
	case err != nil:
		return nil, errors.New("could not start the game: Porthole's helper for it stopped. Try again")
	case answer.Failure != "":
		return nil, fault.CannotStart.New(answer.Failure)
	}
	run := r.newRun(id, answer.Record)
	run.finalReply = final
	return run, nil
}

// Running returns the games that are running now, whichever process started them, oldest first.
func (r Registry) Running() []*Run {
	var runs []*Run
	for _, id := range namesWithSuffix(r.runsDir(), ".json") {
		if rec, err := r.recordFile(id).Load(); err == nil && r.alive(id) {
			runs = append(runs, r.newRun(id, rec))
		}
	}
	slices.SortStableFunc(runs, func(a, b *Run) int { return a.Started.Compare(b.Started) }) // an id tells the time only to the second
	return runs
}

func (r Registry) runsDir() string { return filepath.Join(r.State, "runs") }

func (r Registry) path(id, suffix string) string { return filepath.Join(r.runsDir(), id+suffix) }

func (r Registry) logPath(id string) string { return filepath.Join(r.Logs, "games", id+".log") }

// namesWithSuffix returns the files in dir that end in suffix, without it. Ids begin with their time, so
// the oldest is first.
func namesWithSuffix(dir, suffix string) []string {
	entries, _ := os.ReadDir(dir) // a folder not yet made holds nothing
	var found []string
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), suffix); ok {
			found = append(found, name)
		}
	}
	return found
}

// prune removes what ended runs left behind, once no launcher can still be about to read it.
func (r Registry) prune() {
	old := func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && time.Since(info.ModTime()) > 24*time.Hour
	}
	for _, id := range slices.Concat(namesWithSuffix(r.runsDir(), ".json"), namesWithSuffix(r.runsDir(), ".lock")) {
		// A run that had no room for its record has left only its lock.
		expired := old(r.path(id, ".json")) || !disk.Exists(r.path(id, ".json")) && old(r.path(id, ".lock"))
		if expired && !r.alive(id) {
			for _, suffix := range []string{".json", ".lock", ".stop"} {
				_ = os.Remove(r.path(id, suffix))
			}
		}
	}
	logs := namesWithSuffix(filepath.Dir(r.logPath("")), ".log")
	slices.Reverse(logs)
	for _, id := range logs[min(keptLogs, len(logs)):] {
		if old(r.logPath(id)) && !r.alive(id) {
			_ = os.Remove(r.logPath(id))
			_ = os.Remove(r.logPath(id) + ".1")
		}
	}
}
