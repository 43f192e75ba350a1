package launch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"porthole/internal/logfile"
	"porthole/internal/statefile"
)

const (
	// pollEvery paces the two watches that go through files, the only channel that any
	// process has to any keeper on every system.
	pollEvery = 100 * time.Millisecond
	tailLines = 15
)

// A record is what a keeper leaves on disk. It holds no secret.
type record struct {
	Game    string    `json:"game"`
	User    string    `json:"user"`
	Started time.Time `json:"started"`
	Ended   time.Time `json:"ended,omitzero"`
	// Failure is how the game ended, unless it quit cleanly or was told to stop.
	Failure string `json:"failure,omitempty"`
}

func (r Registry) record(id string) statefile.File[record] {
	return statefile.File[record]{Path: r.path(id, ".json"), Version: 1}
}

// alive reports whether a run's keeper still holds its lock. The system frees the lock of a
// keeper that is killed, which a process id in a file could not tell.
func (r Registry) alive(id string) bool {
	lock := flock.New(r.path(id, ".lock"), flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	free, err := lock.TryRLock()
	return err == nil && !free
}

// Run is one started game.
type Run struct {
	ID         string
	Game, User string
	Started    time.Time

	registry Registry
}

func (r Registry) run(id string, rec record) *Run {
	return &Run{ID: id, Game: rec.Game, User: rec.User, Started: rec.Started, registry: r}
}

// Stop asks the keeper to end the game.
func (r *Run) Stop() error { return os.WriteFile(r.registry.path(r.ID, ".stop"), nil, 0o600) }

// Wait returns when the game has ended, with a *Crash if it ended badly. When ctx ends
// first, the game goes on.
func (r *Run) Wait(ctx context.Context) error {
	for r.registry.alive(r.ID) {
		select {
		case <-time.After(pollEvery):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	rec, err := r.registry.record(r.ID).Load()
	if err != nil || rec.Ended.IsZero() {
		rec.Failure = "Porthole's helper for it was killed"
	}
	if rec.Failure == "" {
		return nil
	}
	log := r.registry.log(r.ID)
	return &Crash{Status: rec.Failure, Tail: logfile.Tail(log, tailLines), Log: log}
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

// playedSeconds is by game, then by user.
type playedSeconds map[string]map[string]int64

func (r Registry) played() statefile.File[playedSeconds] {
	return statefile.File[playedSeconds]{Path: filepath.Join(r.State, "played.json"), Version: 1}
}

// Played returns how long each of a game's users has played.
func (r Registry) Played(game string) map[string]time.Duration {
	all, _ := r.played().Load() // a nicety, not worth a warning
	times := map[string]time.Duration{}
	for user, seconds := range all[game] {
		times[user] = time.Duration(seconds) * time.Second
	}
	return times
}

// ForgetPlayed erases a user's time played.
func (r Registry) ForgetPlayed(game, user string) error {
	return r.played().Update(func(all *playedSeconds) error {
		delete((*all)[game], user)
		return nil
	})
}

func (r Registry) addPlayed(rec record) error {
	return r.played().Update(func(all *playedSeconds) error {
		if *all == nil {
			*all = playedSeconds{}
		}
		if (*all)[rec.Game] == nil {
			(*all)[rec.Game] = map[string]int64{}
		}
		(*all)[rec.Game][rec.User] += int64(max(rec.Ended.Sub(rec.Started), 0).Round(time.Second).Seconds())
		return nil
	})
}
