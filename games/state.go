package games

import (
	"context"
	"errors"
	"fmt"
	"time"

	"porthole/auth"
	"porthole/games/launch"
	"porthole/games/update"
	"porthole/internal/text/plain"
)

// Stage is how far a Play has come.
type Stage int

// The stages, in their usual order.
const (
	Starting Stage = iota
	// AwaitingOpen watches the status of a game that is closed.
	AwaitingOpen
	Updating
	LoggingIn
	// Asking is any wait for the player's answer.
	Asking
	Queued
	Running
	Ended
)

// State is all that there is to draw of a Play.
type State struct {
	Stage Stage
	// Since is when the state was reported, which an ETA counts down from.
	Since    time.Time
	Progress update.Progress
	Place    auth.Place
	// Updated is set when a play that only updates has Ended well.
	Updated *update.Result
	// Run is set from Running on.
	Run *launch.Run
	// Err is how an Ended play failed. It is nil after a good game, and context.Canceled
	// when the player gave up.
	Err error
	// Ending is set in the Ended state. LogTail and LogPath are set if it is ClosedAtOnce.
	Ending           Ending
	LogTail, LogPath string
}

// DescribeQueue returns a Queued state's place and the wait that is left, such as "3rd in line" and "about 2 min".
func (s State) DescribeQueue(now time.Time) (place, wait string) {
	place = "In line"
	if s.Place.Position > 0 {
		place = plain.Ordinal(s.Place.Position) + " in line"
	}
	left := s.Place.ETA - now.Sub(s.Since)
	if left < time.Second {
		return place, "any moment now"
	}
	return place, "about " + plain.Span(left)
}

// Describe puts a state in a few words, as of now.
func (s State) Describe(now time.Time) string {
	switch s.Stage {
	case Starting:
		return "Getting ready"
	case AwaitingOpen:
		return "Waiting for it to open"
	case Updating:
		if p := s.Progress; p.TotalFiles > 0 {
			return fmt.Sprintf("%s · %.0f%%", p.Title(), 100*p.Share)
		}
		return s.Progress.Title()
	case LoggingIn:
		return "Logging in"
	case Asking:
		return "Waiting for you"
	case Queued:
		place, wait := s.DescribeQueue(now)
		return place + " · " + wait
	case Running:
		return "Playing " + plain.Clock(now.Sub(s.Run.Started))
	default:
		return "Ended"
	}
}

// Player is the person at the window or the terminal. Its methods are called off the main goroutine.
type Player interface {
	auth.Asker
	Unlocker
	// Confirm asks a yes-or-no question.
	Confirm(ctx context.Context, q Question) (bool, error)
	// Warn tells of something that went wrong without stopping the play.
	Warn(problem error)
	// Changed reports each new state, one at a time and the last of them Ended. The play waits for it, so it may
	// read a small file, but must not wait for the player or a server.
	Changed(State)
}

// Unlocker asks for the passphrase of the saved logins.
type Unlocker interface {
	// Passphrase asks for it. again says that the last answer was wrong.
	Passphrase(ctx context.Context, again bool) (string, error)
}

// Question is a yes-or-no question, with the words for its two answers.
type Question struct {
	Title, Text string
	// Details are for a parent or an expert, and may be empty.
	Details string
	Yes, No string
	// Risky says that a yes cannot be taken back.
	Risky bool
}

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
