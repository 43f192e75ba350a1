package notice

import (
	"errors"

	"porthole/auth"
	"porthole/games"
	"porthole/games/launch"
	"porthole/internal/config"
	"porthole/internal/drive"
	"porthole/internal/plain"
)

// Of puts an error to the player.
func Of(err error) Notice {
	n := Notice{Tone: Bad, Text: plain.Sentence(err.Error()), Cause: err}
	if refusal, ok := errors.AsType[*auth.Refusal](err); ok {
		n.Link = refusal.Link
	}
	if skipped, ok := errors.AsType[*games.SkippedUpdate](err); ok && skipped.Whole {
		n.Cures = []Cure{PlayAnyway}
	}
	if suggestion, ok := errors.AsType[*config.Suggestion](err); ok {
		n.Tone, n.Text, n.Cures = Caution, suggestion.Words, []Cure{AcceptSuggestion}
	}
	if _, ok := errors.AsType[*drive.MissingError](err); ok {
		n.Cures = []Cure{ChooseFolder}
	}
	if notSaved, ok := errors.AsType[*games.NotSaved](err); ok {
		n.Text = "Porthole remembers " + notSaved.User + ", but not its password: this computer's keyring is missing or locked."
		n.Cures = []Cure{UsePassphrase}
	}
	if crash, ok := errors.AsType[*launch.Crash](err); ok {
		n.Log = Log{Tail: crash.Tail, Path: crash.Log}
	}
	return n
}

// EndedAtOnce tells of a game that quit without an error as soon as it started.
// It is only a caution, since the player may well have closed the game themselves.
func EndedAtOnce(log Log) Notice {
	return Notice{Tone: Caution, Text: "The game closed as soon as it started.", Log: log}
}
