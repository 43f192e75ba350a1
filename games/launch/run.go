package launch

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/gofrs/flock"

	"porthole/internal/disk/statefile"
	"porthole/internal/logs"
	"porthole/internal/logs/mask"
)

const (
	// fallbackPoll is the time between two looks at a lock or a process, where the system has refused to tell of a change.
	fallbackPoll = time.Second
	tailLines    = 15
	// Settling is how long a game must have run before its end is taken for the player's choice.
	Settling = 5 * time.Second
)

// A record is what a keeper leaves on disk. It holds no secret.
type record struct {
	Game    string    `json:"game"`
	User    string    `json:"user"`
	Started time.Time `json:"started"`
	Ended   time.Time `json:"ended,omitzero"`
	Keeper  int       `json:"keeper,omitempty"`
	Dir     string    `json:"dir,omitempty"`
	// Failure is how the game ended, unless it quit cleanly or was told to stop.
	Failure string `json:"failure,omitempty"`
	Stopped bool   `json:"stopped,omitempty"`
}

func (r Registry) recordFile(id string) statefile.File[record] {
	return statefile.File[record]{Path: r.path(id, ".json"), Version: 1}
}

// alive reports whether a run's keeper still holds its lock. The system frees the lock of a
// keeper that is killed, which a process id in a file could not tell.
func (r Registry) alive(id string) bool {
	lock := r.lockOf(id)
	defer lock.Close()
	free, err := lock.TryRLock()
	return err == nil && !free
}

// awaitEnd sleeps until a run's keeper has let go of its lock.
func (r Registry) awaitEnd(id string) {
	for r.alive(id) {
		lock := r.lockOf(id)
		err := lock.RLock()
		_ = lock.Close()
		if err != nil { // some network file systems can try a lock, but not wait for one
			time.Sleep(fallbackPoll)
		}
	}
}

func (r Registry) lockOf(id string) *flock.Flock {
	return flock.New(r.path(id, ".lock"), flock.SetFlag(os.O_RDONLY))
}

// Run is one started game.
type Run struct {
	ID         string
	Game, User string
	Started    time.Time
	// Keeper is its keeper's process id. Dir is the game's folder. Both are empty if the Porthole that started it did not record them.
	Keeper int
	Dir    string

	registry Registry
	// finalReply is nil for a run that another process started.
	finalReply *finalReply
}

// A finalReply is the last record that a keeper sent. It may be read once received is closed.
type finalReply struct {
	record   record
	received chan struct{}
}

func (r Registry) newRun(id string, rec record) *Run {
	return &Run{ID: id, Game: rec.Game, User: rec.User, Started: rec.Started, Keeper: rec.Keeper, Dir: rec.Dir, registry: r}
}

// Wait returns when the game has ended, with a *Crash if it ended badly. When ctx ends
// first, the game goes on.
func (r *Run) Wait(ctx context.Context) error {
	if r.registry.alive(r.ID) {
		// No system can call off the wait for a lock, so this goroutine stays until the game ends, even after ctx.
		ended := make(chan struct{})
		go func() {
			r.registry.awaitEnd(r.ID)
			close(ended)
		}()
		select {
		case <-ended:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	rec := r.finalRecord()
	if !rec.Started.IsZero() && rec.Ended.IsZero() {
		rec.Failure = "Porthole's helper for it was killed"
	}
	if rec.Failure == "" {
		return nil
	}
	return &Crash{Status: rec.Failure, Tail: r.tail(), Log: r.registry.logPath(r.ID)}
}

// EndedAtOnce reports whether a game that Wait found to have ended well did so within Settling,
// without being told to stop. If so it gives the last lines of its log, and the log's path.
func (r *Run) EndedAtOnce() (tail, log string, atOnce bool) {
	rec := r.finalRecord()
	if rec.Ended.IsZero() || rec.Stopped || rec.Ended.Sub(rec.Started) >= Settling {
		return "", "", false
	}
	return r.tail(), r.registry.logPath(r.ID), true
}

// finalRecord returns the record of a run that is over. It is empty if nothing is known of the end.
func (r *Run) finalRecord() record {
	if r.finalReply != nil {
		<-r.finalReply.received
		return r.finalReply.record
	}
	rec, _ := r.registry.recordFile(r.ID).Load()
	return rec
}

// tail masks the log again, since a keeper of an older Porthole may have written it.
func (r *Run) tail() string {
	return new(mask.Set).Output(logs.Tail(r.registry.logPath(r.ID), tailLines))
}

// Crash is a game's bad end.
type Crash struct {
	// Status is the exit status or the signal.
	Status string
	// Tail is the log's last lines, with secrets masked.
	Tail string
	Log  string
}

func (c *Crash) Error() string { return fmt.Sprintf("the game stopped with a problem (%s)", c.Status) }
