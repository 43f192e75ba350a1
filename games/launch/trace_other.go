//go:build unix && !linux

package launch

import "syscall"

// Only the Linux engine asks to be traced.

const waitOptions = 0

func adoptOrphans() {}

func resume(int, syscall.Signal) {}
