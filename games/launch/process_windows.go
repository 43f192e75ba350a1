package launch

import (
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

// detached puts the keeper out of reach of the launcher's console and its Ctrl-C.
func detached() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.DETACHED_PROCESS | windows.CREATE_NEW_PROCESS_GROUP}
}

// A process is the game, in a job so that Stop reaches through a wrapper.
type process struct {
	cmd *exec.Cmd
	job windows.Handle
}

func startProcess(cmd *exec.Cmd) (*process, error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	// Without a job, Stop still ends the game's own process.
	job, err := windows.CreateJobObject(nil, nil)
	if err == nil {
		_ = cmd.Process.WithHandle(func(handle uintptr) { _ = windows.AssignProcessToJobObject(job, windows.Handle(handle)) })
	}
	return &process{cmd, job}, nil
}

// interrupt kills, since Windows has no signal that asks a program to end.
func (p *process) interrupt() { p.kill() }

func (p *process) kill() {
	_ = windows.TerminateJobObject(p.job, 1)
	_ = p.cmd.Process.Kill()
}

// wait returns how the game failed, or "".
func (p *process) wait() string {
	if err := p.cmd.Wait(); err != nil {
		return err.Error()
	}
	return ""
}

// tendOrphans has nothing to do where no process is traced.
func tendOrphans() {}
