package games

import (
	"context"
	"errors"

	"porthole/games/launch"
)

// Ending is how a play has ended, as far as it matters to what the player is told.
type Ending int

// The endings.
const (
	// NotEnded is the Ending of every state before the last.
	NotEnded Ending = iota
	// Failed has its cause in the state's Err.
	Failed
	// Cancelled was given up before any game started.
	Cancelled
	// LeftRunning is a wait for a running game that was given up.
	LeftRunning
	// Detached is a game that was started, and was not to be waited for.
	Detached
	// UpToDate and PartlyUpdated end a play that only updates, and have the state's Updated.
	UpToDate
	PartlyUpdated
	// SignedIn is a login that had no program to start.
	SignedIn
	// ClosedAtOnce is a game that quit without an error as soon as it started. The state has the end of its log.
	ClosedAtOnce
	// Played is a game that ran and ended well.
	Played
)

// AwaitEnd waits for a game that some other Launcher has started, and returns the last state that its play would have.
func AwaitEnd(ctx context.Context, run *launch.Run) State {
	return State{Run: run, Err: run.Wait(ctx)}.ended(Options{})
}

// GaveUp returns the last state of a play that an error has kept from beginning.
func GaveUp(err error) State { return State{Err: err}.ended(Options{}) }

// ended makes a state the last of its play. It may read the game's log.
func (s State) ended(options Options) State {
	s.Stage = Ended
	isCancelled := errors.Is(s.Err, context.Canceled)
	switch {
	case isCancelled && s.Run != nil:
		s.Ending = LeftRunning
	case isCancelled:
		s.Ending = Cancelled
	case s.Err != nil:
		s.Ending = Failed
	case s.Updated != nil && s.Updated.Behind != "":
		s.Ending = PartlyUpdated
	case s.Updated != nil:
		s.Ending = UpToDate
	case s.Run == nil:
		s.Ending = SignedIn
	case options.Detach:
		s.Ending = Detached
	default:
		var atOnce bool
		s.LogTail, s.LogPath, atOnce = s.Run.EndedAtOnce()
		s.Ending = Played
		if atOnce {
			s.Ending = ClosedAtOnce
		}
	}
	return s
}
