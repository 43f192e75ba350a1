package sandbox

import (
	"os"
	"os/signal"
	"runtime"
	"syscall"
)

// askToBeTraced does what Toontown's Linux engine is reported to, and then takes a signal.
// It returns only under a parent that passes the signal on.
func askToBeTraced() {
	runtime.LockOSThread()
	_, _, _ = syscall.RawSyscall(syscall.SYS_PTRACE, syscall.PTRACE_TRACEME, 0, 0)
	arrived := make(chan os.Signal, 1)
	signal.Notify(arrived, syscall.SIGUSR1)
	_ = syscall.Tgkill(os.Getpid(), syscall.Gettid(), syscall.SIGUSR1)
	<-arrived
}
