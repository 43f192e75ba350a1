package procs

import (
	"errors"

	"golang.org/x/sys/unix"
)

// AwaitExit sleeps until a process has ended, which need not be a child of this one. Linux can do so from 5.3 on.
func AwaitExit(pid int) error {
	process, err := unix.PidfdOpen(pid, 0)
	if err != nil {
		return err
	}
	defer unix.Close(process)
	for {
		_, err := unix.Poll([]unix.PollFd{{Fd: int32(process), Events: unix.POLLIN}}, -1)
		if !errors.Is(err, unix.EINTR) {
			return err
		}
	}
}
