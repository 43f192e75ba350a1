package update

import "porthole/internal/procs"

// isExecuting looks for path among the running programs, since macOS lets a program be written to while it runs.
func isExecuting(path string) bool { return procs.Executing(path) }
