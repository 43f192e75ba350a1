// Package notice is what the window tells a player about how something went: one short sentence,
// the cures to offer as buttons, and the details that are kept out of the way. It has no Fyne.
package notice

import (
	"context"
	"errors"
	"slices"

	"porthole/games"
	"porthole/internal/config"
)

// Tone is whether a notice is good news or bad.
type Tone int

// The tones.
const (
	Good Tone = iota
	// Caution is for what may or may not be a problem.
	Caution
	Bad
)

// Notice is one thing to tell the player.
type Notice struct {
	Tone Tone
	Text string
	// Details holds the hosts, paths and statuses. It may be empty.
	Details string
	// Link is a page that helps, if there is one.
	Link string
	// Cures are what might help, the likeliest first. A screen offers those that it can carry out.
	Cures []Cure

	// Users are the accounts that it is about, and Who is what to call them. Game is their game's id, where the notice is not on its tab.
	Users []string
	Game  string
	Who   string
	// Options are those of the play or the update that it is about, for another try.
	Options games.Options
	// Log is set when it is about a game that has ended.
	Log Log
	// Cause is the error behind it, which some cures need.
	Cause error
}

// Log is what a game printed.
type Log struct {
	// Tail is the last lines, with secrets masked.
	Tail string
	Path string
}

// Say returns good news.
func Say(text string, cures ...Cure) Notice { return Notice{Tone: Good, Text: text, Cures: cures} }

// IsProblem tells an error from nil and from the player's own cancelling.
func IsProblem(err error) bool { return err != nil && !errors.Is(err, context.Canceled) }

// SaysTheSame reports whether two notices differ at most in whom they are about.
func (n Notice) SaysTheSame(other Notice) bool {
	sameWords := n.Text == other.Text && n.Details == other.Details && n.Link == other.Link
	return sameWords && n.Tone == other.Tone && n.Log == other.Log && slices.Equal(n.Cures, other.Cures)
}

// Equal reports whether two notices look and act alike.
func (n Notice) Equal(other Notice) bool {
	aboutTheSame := n.Who == other.Who && n.Game == other.Game && slices.Equal(n.Users, other.Users)
	return n.SaysTheSame(other) && aboutTheSame && n.Options == other.Options
}

// Cure is something that the player can do about a notice by pressing a button.
type Cure int

// The cures.
const (
	TryAgain Cure = iota
	PlayAgain
	// PlayAnyway skips the update.
	PlayAnyway
	Repair
	ChooseFolder
	ChooseProgram
	OpenGameSettings
	EditServer
	// AcceptSuggestion makes the change that the *config.Suggestion in the notice's Cause holds.
	AcceptSuggestion
	OpenSettingsFolder
	// TypePassword is for a saved password that is out of reach. Its field opens only when the player asks,
	// so that nobody types the keyring's password into it, and sends that to the game's server.
	TypePassword
	// SaveAgain offers the keyring once more the password that the *games.NotSaved in the notice's Cause holds.
	SaveAgain
	UsePassphrase
	SaveSupportBundle
)

var labels = map[Cure]string{
	TryAgain:           "Try again",
	PlayAgain:          "Play again",
	PlayAnyway:         "Play anyway",
	Repair:             "Repair",
	ChooseFolder:       "Choose the folder…",
	ChooseProgram:      "Choose the program…",
	OpenGameSettings:   "Open Game settings",
	EditServer:         "Edit server",
	OpenSettingsFolder: "Open the settings folder",
	TypePassword:       "Type the game's password",
	SaveAgain:          "Try again",
	UsePassphrase:      "Use a passphrase…",
	SaveSupportBundle:  "Save a support bundle",
}

// Label returns the words on a cure's button.
func (n Notice) Label(cure Cure) string {
	if suggestion, ok := errors.AsType[*config.Suggestion](n.Cause); ok && cure == AcceptSuggestion {
		return suggestion.Label
	}
	return labels[cure]
}
