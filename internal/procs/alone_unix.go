//go:build unix

package procs

import (
	"os/exec"
	"syscall"
)

// StartAlone starts a program that goes on when this process or its terminal has gone. With nil variables it has this process's.
func StartAlone(command []string, dir string, variables []string) error {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = dir
	cmd.Env = variables
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if err := cmd.Start(); err != nil {
		return err
	}
	go func() { _ = cmd.Wait() }() // only so that it leaves no zombie
	return nil
}
