package launch

import (
	"os"
	"os/exec"
	"slices"
	"syscall"

	"golang.org/x/sys/windows"

	"porthole/internal/procs"
)

var resumeProcess = windows.NewLazySystemDLL("ntdll.dll").NewProc("NtResumeProcess")

// detached puts the keeper out of reach of the launcher's console and its Ctrl-C.
func detached() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.DETACHED_PROCESS | windows.CREATE_NEW_PROCESS_GROUP}
}

// A process is the game, in a job so that it can be found and stopped behind a wrapper.
type process struct {
	cmd     *exec.Cmd
	job     windows.Handle
	matcher programMatcher
}

func startProcess(cmd *exec.Cmd, programs [][]string) (*process, error) {
	// It starts suspended, so that a wrapper cannot start the game before it is in the job.
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW | windows.CREATE_SUSPENDED}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	job, _ := procs.NewJob() // without one, Stop still ends the started process
	var status uintptr
	err := cmd.Process.WithHandle(func(handle uintptr) {
		_ = windows.AssignProcessToJobObject(job, windows.Handle(handle))
		status, _, _ = resumeProcess.Call(handle)
	})
	if err == nil && status != 0 {
		err = windows.NTStatus(status)
	}
	if err != nil {
		_ = cmd.Process.Kill()
		return nil, err
	}
	return &process{cmd: cmd, job: job, matcher: programMatcher{programs: programs, dir: cmd.Dir}}, nil
}

// interrupt kills, since Windows has no signal that asks a program to end.
func (p *process) interrupt() { p.kill() }

func (p *process) kill() {
	_ = windows.TerminateJobObject(p.job, 1)
	_ = p.cmd.Process.Kill()
}

// wait returns how the game failed, or "".
func (p *process) wait() string {
	failure := ""
	if err := p.cmd.Wait(); err != nil {
		failure = err.Error()
	}
	if p.matcher.programs == nil {
		return failure
	}
	ended := []int{p.cmd.Process.Pid}
	for next := p.successor(ended); next != nil; next = p.successor(ended) {
		ended = append(ended, next.Pid)
		failure = ""
		if state, err := next.Wait(); err == nil && !state.Success() {
			failure = state.String()
		}
	}
	return failure
}

// successor returns the game's own program, if a wrapper has left it running. Whatever else is
// left, such as a browser, does not count.
func (p *process) successor(ended []int) *os.Process {
	for _, member := range procs.InJob(p.job) {
		if slices.Contains(ended, member.PID) || p.matcher.find(member.Args) < 0 {
			continue
		}
		if game, err := os.FindProcess(member.PID); err == nil {
			return game
		}
	}
	return nil
}

// noteOutput has nothing to do where a job keeps track of the game.
func (*process) noteOutput() {}

// resumeOrphans has nothing to do where no process is traced.
func resumeOrphans() {}
