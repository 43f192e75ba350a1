// Package crashbox puts up a message box if Porthole dies before its window has been painted, when a player would see nothing at all.
//
// A process cannot tell of its own fatal error, or of a crash in C code. So another, the watcher, waits at the end of a pipe.
// A line on the pipe sends it away. If the pipe closes without one, the process has died, and the watcher says so.
// The watcher is the child, so the process that a script or Steam started is the window's, and its exit status is its own.
package crashbox

import (
	"io"
	"log/slog"
	"os"
	"sync"

	"porthole/internal/desktop/notify"
	"porthole/internal/home"
	"porthole/internal/logs"
)

const watcherArgument = "--watch-start"

// armed is the process's one watcher.
var armed struct {
	sync.Mutex

	// dismiss is nil while there is no watcher.
	dismiss func()
}

// Arm starts the watcher, which stays until Disarm. The program must call RunWatcher first thing in main.
func Arm(h home.Home) {
	pipe, err := startWatcher(h)
	if err != nil {
		slog.Warn("a crash at the start would show no message", "error", err)
		return
	}
	armed.Lock()
	defer armed.Unlock()
	stopListening := disarmAtSignal()
	armed.dismiss = func() {
		_, _ = io.WriteString(pipe, "\n") // it fails only if the watcher has gone already
		stopListening()
	}
}

// Disarm sends the watcher away, if there is one. It must not be deferred, since a panic would then call it too.
func Disarm() {
	armed.Lock()
	defer armed.Unlock()
	if armed.dismiss != nil {
		armed.dismiss()
		armed.dismiss = nil
	}
}

func startWatcher(h home.Home) (io.Writer, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	watcher := watcherCommand(self, watcherArgument, h.Logs)
	pipe, err := watcher.StdinPipe()
	if err != nil {
		return nil, err
	}
	if err := watcher.Start(); err != nil {
		return nil, err
	}
	go func() { _ = watcher.Wait() }() // so that it leaves no zombie, and the pipe is closed
	return pipe, nil
}

// RunWatcher turns this process into the watcher, and never returns, if Arm started it as that.
func RunWatcher() {
	if len(os.Args) != 3 || os.Args[1] != watcherArgument {
		return
	}
	if count, _ := os.Stdin.Read(make([]byte, 1)); count == 0 {
		tellOfCrash(home.Home{Logs: os.Args[2]})
	}
	os.Exit(0)
}

func tellOfCrash(h home.Home) {
	logs.StartOwn(h)
	slog.Error("Porthole stopped before its window was painted")
	message := "Sorry, Porthole stopped before its window could open. Start it again. " +
		"If this keeps happening, update the graphics driver, or use porthole-cli in a terminal."
	if report := logs.CopyCrashReport(h); report != "" {
		message += "\nIts report is in " + report
	}
	notify.Alert(message + "\nThe log is " + logs.OwnPath(h))
}
