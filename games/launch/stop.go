package launch

import (
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/fsnotify/fsnotify"
)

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

	var changes <-chan fsnotify.Event
	var failures <-chan error
	var ticks <-chan time.Time
	if watcher, err := watchFolder(filepath.Dir(stopFile)); err == nil {
		defer watcher.Close()
		changes = watcher.Events
		failures = watcher.Errors
	} else { // Linux gives each user only so many watches
		ticks = time.Tick(fallbackPoll)
	}
	// The first look comes after the watch has begun, so no request can fall between the two.
	for {
		if _, err := os.Lstat(stopFile); err == nil {
			_ = os.Remove(stopFile) // Windows refuses while the file's maker has it open, and then prune removes it
			return true
		}
		select {
		case <-ended:
			return false
		case <-terminate:
			return true
		case <-changes:
		case err := <-failures:
			if err != nil { // changes may have been lost, now and later
				ticks = time.Tick(fallbackPoll)
			}
		case <-ticks:
		}
	}
}

func watchFolder(dir string) (*fsnotify.Watcher, error) {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	if err := watcher.Add(dir); err != nil {
		_ = watcher.Close()
		return nil, err
	}
	return watcher, nil
}
