// Package procs lists running processes, with the few facts that tell a game from what is around it.
// It also starts a program by itself, and handles the signals that end Porthole.
package procs

// Process is one process, as it was at the moment of asking.
type Process struct {
	PID, Parent int
	// Name is the start of the file name that it last executed.
	Name string
	// Args is its command line. On Windows it is only the program's path.
	Args []string
	// Forked says that it is still a copy of its parent, with that one's command line.
	Forked bool
	// Ended says that it has exited, and has not been waited for yet.
	Ended bool
}
