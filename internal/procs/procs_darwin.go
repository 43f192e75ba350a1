package procs

import (
	"os"
	"path/filepath"
	"strings"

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

// Executing reports whether one of this user's processes runs the program at path.
func Executing(path string) bool {
	wanted, err := os.Stat(path)
	if err != nil {
		return false
	}
	all, _ := unix.SysctlKinfoProcSlice("kern.proc.uid", os.Getuid())
	for i := range all {
		name := unix.ByteSliceToString(all[i].Proc.P_comm[:])
		if name == "" || !strings.HasPrefix(wanted.Name(), name) {
			continue
		}
		// A launcher may start the game by a relative path, and then only its name can be compared.
		program, _ := commandOf(int(all[i].Proc.P_pid))
		if !filepath.IsAbs(program) && filepath.Base(program) == wanted.Name() {
			return true
		}
		if running, err := os.Stat(program); err == nil && os.SameFile(wanted, running) {
			return true
		}
	}
	return false
}
