//go:build unix

package launch

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"sync/atomic"
	"syscall"
	"time"

	"porthole/internal/procs"
)

// detached puts the keeper out of reach of the launcher's terminal and its Ctrl-C.
func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// A process is the game, in a process group of its own so that Stop reaches through a wrapper.
type process struct {
	// pid is the process that the keeper started, and so the group's id.
	pid     int
	matcher programMatcher
	started time.Time
	// followed is the process that stands for the game now, which may have left the group.
	followed atomic.Int64
	// seen is the process that was last seen to be the game, or zero. It stays the game whatever it executes next.
	seen atomic.Int64
	// wrote has a value if there has been output since it was last emptied.
	wrote chan struct{}
}

func startProcess(cmd *exec.Cmd, programs [][]string) (*process, error) {
	adoptOrphans()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	matcher := programMatcher{programs: programs, dir: cmd.Dir}
	p := &process{pid: cmd.Process.Pid, matcher: matcher.withExecTargets(), started: time.Now(), wrote: make(chan struct{}, 1)}
	if programs != nil {
		go p.watchForGame()
	}
	return p, nil
}

func (p *process) interrupt() { p.signal(syscall.SIGTERM) }
func (p *process) kill()      { p.signal(syscall.SIGKILL) }

// signal reaches the game's process group too where a wrapper has given it one of its own, as umu does.
// It never reaches Wine's server, which has its own group and serves other games as well.
func (p *process) signal(signal syscall.Signal) {
	members := []int{int(p.followed.Load())}
	for _, member := range procs.Family(os.Getpid()) {
		if p.isGame(member) {
			members = append(members, member.PID)
		}
	}
	groups := []int{p.pid}
	for _, pid := range members {
		if group, err := syscall.Getpgid(pid); pid != 0 && err == nil && !slices.Contains(groups, group) {
			groups = append(groups, group)
		}
	}
	for _, group := range groups {
		_ = syscall.Kill(-group, signal)
	}
}

// wait returns how the game failed, or "".
func (p *process) wait() string {
	failure := p.waitForChild(p.pid)
	if p.matcher.programs == nil {
		return failure
	}
	for next := p.successor(); next != 0; next = p.successor() {
		p.followed.Store(int64(next))
		failure = p.waitFor(next)
		p.followed.Store(0)
	}
	return failure
}

// waitFor waits for a descendant of the keeper's, and returns how it failed. That can be known
// only of the keeper's own children, so for any other it returns "".
func (p *process) waitFor(pid int) string {
	// The keeper adopts it when its parent ends, and must then resume it if it stops. SIGCHLD tells of that stop.
	childChanged := make(chan os.Signal, 1)
	signal.Notify(childChanged, syscall.SIGCHLD)
	defer signal.Stop(childChanged)
	waitEnded := make(chan struct{}, 1)
	go func() {
		_ = procs.AwaitExit(pid) // the loop finds out for itself whether the process has ended
		waitEnded <- struct{}{}
	}()
	var ticks <-chan time.Time
	for {
		found, exists := procs.Find(pid)
		switch {
		case exists && found.Parent == os.Getpid():
			return p.waitForChild(pid)
		case !exists || found.Ended:
			return ""
		}
		select {
		case <-waitEnded: // if the process is still there, the system could not wait for it
			ticks = time.Tick(fallbackPoll)
		case <-ticks:
		case <-childChanged:
		}
	}
}

func (p *process) waitForChild(child int) string {
	for {
		pid, status, err := nextEvent()
		switch {
		case err != nil:
			return err.Error()
		case status.Stopped(): // nextEvent has resumed it
		case pid == child:
			return describeFailure(status)
		}
	}
}

func describeFailure(status syscall.WaitStatus) string {
	switch {
	case status.Signaled():
		return fmt.Sprintf("signal %d, %v", status.Signal(), status.Signal())
	case status.ExitStatus() != 0:
		return fmt.Sprintf("exit status %d", status.ExitStatus())
	}
	return ""
}

// resumeOrphans resumes any process that the game left behind whenever it stops, until none is left.
func resumeOrphans() {
	for {
		if _, _, err := nextEvent(); err != nil {
			return
		}
	}
}

// nextEvent waits for any child to end or to stop, and lets one that has stopped go on. Toontown's
// Linux engine makes its parent its tracer, and then stops at every signal; exec.Cmd.Wait would
// take that for the end and leave it frozen.
func nextEvent() (int, syscall.WaitStatus, error) {
	for {
		var status syscall.WaitStatus
		pid, err := syscall.Wait4(-1, &status, waitOptions, nil)
		if errors.Is(err, syscall.EINTR) {
			continue
		}
		if pid > 0 && status.Stopped() {
			resume(pid, status.StopSignal())
		}
		return pid, status, err
	}
}
