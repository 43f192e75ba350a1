//go:build !windows

package notify

import "syscall"

func withoutConsole() *syscall.SysProcAttr { return nil }
