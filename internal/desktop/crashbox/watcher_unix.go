//go:build unix

package crashbox

import (
	"os"
	"os/exec"
	"os/signal"
	"syscall"
)

// watcherCommand has a shell do the waiting, and start our program only if it is needed.
// Starting that at once would hold up the window on a computer with few cores.
func watcherCommand(words ...string) *exec.Cmd {
	cmd := exec.Command("/bin/sh", append([]string{"-c", `read -r line || exec "$@"`, "sh"}, words...)...)
	cmd.Stderr = os.Stderr // a terminal is told in place of a box
	return cmd
}

// disarmAtSignal keeps a request to stop from being taken for a crash. The signal is then sent again, to do what it would have done.
func disarmAtSignal() (stopListening func()) {
	signals := make(chan os.Signal, 1)
	for _, request := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(request) { // as under nohup, which catching it would undo
			signal.Notify(signals, request)
		}
	}
	go func() {
		if request, came := (<-signals).(syscall.Signal); came {
			Disarm()
			_ = syscall.Kill(os.Getpid(), request)
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}
