package launch

import (
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// waitOptions takes in traced threads as well as processes.
const waitOptions = unix.WALL

// adoptOrphans makes the keeper the parent, and so the tracer, of a game whose wrapper has left.
func adoptOrphans() { _ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) }

// resume lets a traced game go on, with the signal that stopped it.
func resume(pid int, signal syscall.Signal) {
	if signal == syscall.SIGTRAP && sentByExec(pid) {
		signal = 0 // it is meant for the tracer, and would kill the game
	}
	_ = syscall.PtraceCont(pid, int(signal)) // it fails only for a game that has just been killed
}

// sentByExec tells the trap that follows a traced exec from a breakpoint or a raise.
func sentByExec(pid int) bool {
	const fromUser = 0
	var info unix.Siginfo
	_, _, errno := unix.Syscall6(unix.SYS_PTRACE, unix.PTRACE_GETSIGINFO, uintptr(pid), 0, uintptr(unsafe.Pointer(&info)), 0, 0)
	return errno == 0 && info.Code == fromUser
}
