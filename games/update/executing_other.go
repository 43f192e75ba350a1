//go:build !darwin

package update

// executing is needed only on macOS. Elsewhere a running program cannot be opened for writing, which inUse notices.
func executing(string) bool { return false }
