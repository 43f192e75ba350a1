package procs

import (
	"errors"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

// StartAlone starts a program that goes on when this process or its console has gone. With nil variables it has this process's.
// A program that must run as an administrator is started by the shell, which asks the player, and gets neither arguments nor variables.
func StartAlone(command []string, dir string, variables []string) error {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = dir
	cmd.Env = variables
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.DETACHED_PROCESS | windows.CREATE_NEW_PROCESS_GROUP}
	err := cmd.Start()
	if errors.Is(err, windows.ERROR_ELEVATION_REQUIRED) {
		return windows.ShellExecute(0, nil, windows.StringToUTF16Ptr(cmd.Path), nil, windows.StringToUTF16Ptr(dir), windows.SW_SHOWNORMAL)
	}
	if err != nil {
		return err
	}
	return cmd.Process.Release()
}
