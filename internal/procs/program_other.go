//go:build !linux && !darwin

package procs

// RunsProgram is needed only where Wine runs. On Windows a running program cannot be opened for writing, which shows it.
func RunsProgram(string) bool { return false }
