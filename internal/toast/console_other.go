//go:build !windows

package toast

import "syscall"

func withoutConsole() *syscall.SysProcAttr { return nil }
