// Package instance keeps a home to one window. A second start hands its request to the first.
//
// The channel is a folder that only its owner may enter. Unlike a socket it works on every
// system, and at any depth of path.
package instance

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"porthole/internal/atomicfile"
)

const (
	pollEvery = 200 * time.Millisecond
	// patience is how long the first window has to take a request. An older one is stale, and must not press Play.
	patience = 10 * time.Second
)

// ErrHandedOver says that another window is running, and has taken the request.
var ErrHandedOver = errors.New("the running window has taken the request")

// Inbox is the requests for the one window.
type Inbox[Request any] struct {
	dir  string
	lock *flock.Flock
}

// Claim makes this process the window, or else hands request to the one that is.
func Claim[Request any](dir string, request Request) (*Inbox[Request], error) {
	inbox := &Inbox[Request]{dir, flock.New(filepath.Join(dir, "lock"))}
	// In a home that cannot be written, every start gets a window of its own.
	_ = os.MkdirAll(dir, 0o700)
	_ = os.Chmod(dir, 0o700)
	claimed := func() bool { got, err := inbox.lock.TryLock(); return got || err != nil }
	if claimed() {
		return inbox, nil
	}

	passOnTheForeground()
	path := filepath.Join(dir, rand.Text()+".json")
	text, err := json.Marshal(request)
	if err == nil {
		err = atomicfile.Write(path, text, 0o600)
	}
	if err != nil {
		return nil, err
	}
	defer os.Remove(path)
	for end := time.Now().Add(patience); time.Now().Before(end); time.Sleep(pollEvery / 4) {
		if _, err := os.Stat(path); err != nil {
			return nil, ErrHandedOver
		}
		if claimed() { // the other was closing
			return inbox, nil
		}
	}
	return nil, errors.New("another Porthole window is running, and does not answer. Close it, then try again")
}

// Serve passes on each request until ctx ends. One that is in hand then stays, so that its sender becomes the window.
func (in *Inbox[Request]) Serve(ctx context.Context, handle func(Request)) {
	for ticks := time.Tick(pollEvery); ; {
		select {
		case <-ticks:
		case <-ctx.Done():
			return
		}
		entries, _ := os.ReadDir(in.dir)
		for _, entry := range entries {
			if !strings.HasSuffix(entry.Name(), ".json") {
				continue
			}
			var request Request
			path := filepath.Join(in.dir, entry.Name())
			info, statErr := entry.Info()
			text, readErr := atomicfile.Read(path)
			if errors.Join(statErr, readErr, json.Unmarshal(text, &request)) == nil && time.Since(info.ModTime()) < patience {
				handle(request)
			}
			// One that could not be removed must not press Play again and again.
			if ctx.Err() != nil || atomicfile.Retry(func() error { return os.RemoveAll(path) }) != nil {
				return
			}
		}
	}
}

// Close lets another process be the window.
func (in *Inbox[Request]) Close() { _ = in.lock.Close() }
