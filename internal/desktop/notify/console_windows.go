package notify

import (
	"syscall"

	"golang.org/x/sys/windows"
)

func withoutConsole() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW}
}
