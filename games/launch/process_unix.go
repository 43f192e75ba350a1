//go:build unix

package launch

import (
	"errors"
	"fmt"
	"os/exec"
	"syscall"
)

// detached puts the keeper out of reach of the launcher's terminal and its Ctrl-C.
func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// A process is the game, in a process group of its own so that Stop reaches through a wrapper.
type process struct{ pid int }

func startProcess(cmd *exec.Cmd) (*process, error) {
	adoptOrphans()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return &process{cmd.Process.Pid}, nil
}

func (p *process) interrupt() { _ = syscall.Kill(-p.pid, syscall.SIGTERM) }
func (p *process) kill()      { _ = syscall.Kill(-p.pid, syscall.SIGKILL) }

// wait returns how the game failed, or "".
func (p *process) wait() string {
	for {
		pid, status, err := nextExit()
		switch {
		case err != nil:
			return err.Error()
		case pid != p.pid:
		case status.Signaled():
			return fmt.Sprintf("signal %d, %v", status.Signal(), status.Signal())
		case status.ExitStatus() != 0:
			return fmt.Sprintf("exit status %d", status.ExitStatus())
		default:
			return ""
		}
	}
}

// tendOrphans keeps what the game left behind from freezing, until none is left.
func tendOrphans() {
	for {
		if _, _, err := nextExit(); err != nil {
			return
		}
	}
}

// nextExit waits for any child to end. Toontown's Linux engine makes its parent its tracer,
// and then stops at every signal; exec.Cmd.Wait would take that for the end and leave it frozen.
func nextExit() (int, syscall.WaitStatus, error) {
	for {
		var status syscall.WaitStatus
		pid, err := syscall.Wait4(-1, &status, waitOptions, nil)
		switch {
		case errors.Is(err, syscall.EINTR):
		case err == nil && status.Stopped():
			resume(pid, status.StopSignal())
		default:
			return pid, status, err
		}
	}
}
