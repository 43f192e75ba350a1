package update

import "porthole/internal/procs"

// executing looks for path among the running programs, since macOS lets a program be written to while it runs.
func executing(path string) bool { return procs.Executing(path) }
