package procs

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// CancelAtSignal returns a context that ends at Ctrl-C, at a request to terminate, and when the terminal is closed.
// After stop, the first two end the program at once again.
func CancelAtSignal(parent context.Context) (ctx context.Context, stop func()) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	// Under nohup the signal is ignored, and catching it would undo that.
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
		// A closing terminal sends it twice, and the second must not cut the tidying up short.
		survive(syscall.SIGHUP)
	}
	return signal.NotifyContext(parent, signals...)
}

// SurviveBrokenPipe makes a write to an output that has lost its reader fail, where it would end the program at once.
func SurviveBrokenPipe() { survive(syscall.SIGPIPE) }

// survive catches a signal and drops it. Ignoring it would be passed on to a game.
func survive(dropped os.Signal) { signal.Notify(make(chan os.Signal, 1), dropped) }
