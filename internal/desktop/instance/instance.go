// Package instance allows one window for each home. A second start hands its request to the first.
//
// Requests are passed as files in a folder that only its owner may enter. Unlike a socket, that works
// on every system, and however long the folder's path is.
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

	"porthole/internal/disk"
)

const (
	// claimEvery is how often a second start tries the lock. A lock that is let go changes no file, so no watch would tell of it.
	claimEvery = 50 * time.Millisecond
	// patience is how long the first window has to take a request. A request that is older than this is
	// ignored, so that it cannot start a game long after the player asked.
	patience = 10 * time.Second
)

// ErrHandedOver says that another window is running, and has taken the request.
var ErrHandedOver = errors.New("the running window has taken the request")

// Inbox is the requests for the one window.
type Inbox[Request any] struct {
	dir  string
	lock *flock.Flock
	// isAnothers says that another process is the window that takes the requests.
	isAnothers bool
}

// ClaimIfFree is Claim for a process that must have a window of its own.
// If another has the inbox, the one that it returns gets no requests.
func ClaimIfFree[Request any](dir string) *Inbox[Request] {
	inbox := &Inbox[Request]{dir: dir, lock: flock.New(filepath.Join(dir, "lock"))}
	_ = os.MkdirAll(dir, 0o700)
	_ = os.Chmod(dir, 0o700)
	inbox.tryClaim()
	return inbox
}

// Claim makes this process the window, or else hands request to the one that is.
func Claim[Request any](dir string, request Request) (*Inbox[Request], error) {
	inbox := ClaimIfFree[Request](dir)
	if !inbox.isAnothers {
		return inbox, nil
	}

	allowFirstWindowToFront()
	path := filepath.Join(dir, rand.Text()+".json")
	text, err := json.Marshal(request)
	if err == nil {
		err = disk.Write(path, text, 0o600)
	}
	if err != nil {
		return nil, err
	}
	defer os.Remove(path)
	deadline := time.Now().Add(patience)
	for time.Now().Before(deadline) {
		if !disk.Exists(path) {
			return nil, ErrHandedOver
		}
		if claimed := inbox.tryClaim(); claimed { // the other window was closing
			return inbox, nil
		}
		time.Sleep(claimEvery)
	}
	return nil, errors.New("another Porthole window is running, and does not answer. Close it, then try again")
}

// tryClaim takes the lock if it is free, and reports whether this process may be the window. A failure
// counts as yes, so in a home that cannot be written every start gets a window of its own.
func (in *Inbox[Request]) tryClaim() bool {
	locked, err := in.lock.TryLock()
	in.isAnothers = !locked && err == nil
	return !in.isAnothers
}

// Serve passes on each request until ctx ends. A request that is being handled at that moment is left
// in the folder, so that its sender goes on waiting and becomes the window.
func (in *Inbox[Request]) Serve(ctx context.Context, handle func(Request)) {
	if in.isAnothers {
		return
	}
	changes, stopWatching := disk.Watch(in.dir)
	defer stopWatching()
	for {
		select {
		case <-changes:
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
			text, readErr := disk.Read(path, 64*disk.KiB)
			decodeErr := json.Unmarshal(text, &request)
			if errors.Join(statErr, readErr, decodeErr) == nil && time.Since(info.ModTime()) < patience {
				handle(request)
			}
			if ctx.Err() != nil {
				return
			}
			// If a request cannot be removed, stop serving. It would otherwise start its game again at every change.
			if err := disk.Retry(func() error { return os.RemoveAll(path) }); err != nil {
				return
			}
		}
	}
}

// Close lets another process be the window.
func (in *Inbox[Request]) Close() { _ = in.lock.Close() }
