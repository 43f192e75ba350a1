package disk

import (
	"time"

	"github.com/fsnotify/fsnotify"
)

// fallbackPoll is the time between two looks at a folder that the system has refused to watch.
const fallbackPoll = time.Second

// Watch returns a channel that has a value whenever a folder may have changed, until stop is called.
// It has one at once as well, so that the caller's first look comes after the watch has begun, and no change falls between the two.
func Watch(dir string) (changes <-chan struct{}, stop func()) {
	changed := make(chan struct{}, 1)
	stopped := make(chan struct{})
	var events <-chan fsnotify.Event
	var failures <-chan error
	var ticks <-chan time.Time
	watcher, err := fsnotify.NewWatcher()
	if err == nil {
		events = watcher.Events
		failures = watcher.Errors
		err = watcher.Add(dir)
	}
	if err != nil { // Linux gives each user only so many watches
		ticks = time.Tick(fallbackPoll)
	}
	go func() {
		if watcher != nil {
			defer watcher.Close()
		}
		for {
			select {
			case changed <- struct{}{}:
			default: // the caller has not looked since the last change
			}
			select {
			case <-stopped:
				return
			case <-events:
			case err := <-failures:
				if err != nil { // changes may have been lost, now and later
					ticks = time.Tick(fallbackPoll)
				}
			case <-ticks:
			}
		}
	}()
	return changed, func() { close(stopped) }
}
