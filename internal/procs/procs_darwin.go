package procs

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// These are P_EXEC and SZOMB of sys/proc.h.
const (
	executedFlag = 0x4000
	zombieState  = 5
)

func describe(info *unix.KinfoProc) Process {
	p := Process{
		PID:    int(info.Proc.P_pid),
		Parent: int(info.Eproc.Ppid),
		Name:   unix.ByteSliceToString(info.Proc.P_comm[:]),
		Forked: info.Proc.P_flag&executedFlag == 0,
		Ended:  info.Proc.P_stat == zombieState,
	}
	_, p.Args = commandOf(p.PID)
	return p
}

func commandOf(pid int) (program string, args []string) {
	block, _ := unix.SysctlRaw("kern.procargs2", pid) // another user's process gives none
	return parseArgumentBlock(block)
}

// Find returns a process, and whether there is one with that id.
func Find(pid int) (Process, bool) {
	info, err := unix.SysctlKinfoProc("kern.proc.pid", pid)
	if err != nil || int(info.Proc.P_pid) != pid {
		return Process{}, false
	}
	return describe(info), true
}

// Family returns the other processes in the session that a process leads. macOS gives a process
// whose parent has ended to launchd, so the session is all that still ties it to the others.
func Family(head int) []Process {
	all, _ := unix.SysctlKinfoProcSlice("kern.proc.uid", os.Getuid())
	var family []Process
	for i := range all {
		pid := int(all[i].Proc.P_pid)
		if session, err := unix.Getsid(pid); err == nil && session == head && pid != session {
			family = append(family, describe(&all[i]))
		}
	}
	return family
}

// All returns the processes that this one can look at.
func All() []Process {
	all, _ := unix.SysctlKinfoProcSlice("kern.proc.uid", os.Getuid())
	var found []Process
	for i := range all {
		found = append(found, describe(&all[i]))
	}
	return found
}

// AwaitExit sleeps until a process has ended, which need not be a child of this one.
func AwaitExit(pid int) error {
	queue, err := unix.Kqueue()
	if err != nil {
		return err
	}
	defer unix.Close(queue)
	exit := unix.Kevent_t{Ident: uint64(pid), Filter: unix.EVFILT_PROC, Flags: unix.EV_ADD, Fflags: unix.NOTE_EXIT}
	// With no room for events, the call returns its own error, and does not put it among them.
	if _, err := unix.Kevent(queue, []unix.Kevent_t{exit}, nil, nil); err != nil {
		return err
	}
	for {
		_, err := unix.Kevent(queue, nil, make([]unix.Kevent_t, 1), nil)
		if !errors.Is(err, unix.EINTR) {
			return err
		}
	}
}
