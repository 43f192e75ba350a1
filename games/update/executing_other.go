//go:build !darwin

package update

// isExecuting is needed only on macOS. Elsewhere a running program cannot be opened for writing, which inUse notices.
func isExecuting(string) bool { return false }
