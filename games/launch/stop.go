package launch

import (
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"porthole/internal/disk"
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
