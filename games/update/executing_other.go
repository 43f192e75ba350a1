//go:build !darwin

package update

// executing has nothing to add where a running program cannot be opened for writing.
func executing(string) bool { return false }
