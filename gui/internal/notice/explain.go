package notice

import (
	"errors"
	"slices"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/games/launch"
	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/fault"
	"porthole/internal/install/drive"
	"porthole/internal/text/plain"
)

const howToUnlock = "Try again, and unlock it when the computer asks."

func bad(text string, cures ...Cure) Notice { return Notice{Tone: Bad, Text: text, Cures: cures} }

// byKind has the sentence and the cures of each kind of failure. No sentence holds a host, a path or a status.
var byKind = map[fault.Kind]Notice{
	fault.Offline:       bad("Porthole cannot find the server: is this computer online?", TryAgain, EditServer),
	fault.NoAnswer:      bad("The server is not answering.", TryAgain),
	fault.Untrusted:     bad("Porthole cannot be sure that this is the real server.", TryAgain, EditServer),
	fault.WrongAddress:  bad("Something else answers at the server's address.", TryAgain, EditServer),
	fault.Proxy:         bad("Porthole cannot get through this network's proxy.", TryAgain),
	fault.Busy:          bad("The server is too busy right now.", TryAgain),
	fault.Blocked:       bad("The server turned this computer away, perhaps for using a VPN.", TryAgain),
	fault.SignInPage:    bad("This network may want you to sign in first, in a browser.", TryAgain),
	fault.NotFound:      bad("The server does not have what Porthole asked for.", TryAgain, EditServer),
	fault.ServerTrouble: bad("The server has a problem right now.", TryAgain),

	fault.DiskFull:      bad("The disk is too full for the game.", TryAgain, ChooseFolder),
	fault.ReadOnly:      bad("Porthole is not allowed to change the game's folder.", ChooseFolder),
	fault.NoLocks:       bad("The game's folder is on a drive where Porthole cannot update it safely.", ChooseFolder),
	fault.NotAllowed:    bad("Porthole cannot use some of its own files on this computer."),
	fault.AppManagement: bad("macOS needs your permission before Porthole can update the game.", TryAgain),
	fault.BadDownload:   bad("A download came out damaged.", TryAgain),
	fault.Unsigned:      bad("Porthole cannot be sure that this update is genuine, so it has left it alone."),
	fault.NotBrought:    bad("Some of your settings, packs or screenshots could not be copied."),
	fault.Behind:        {Tone: Caution, Text: "Part of the game's update is not ready yet, so the game may not work."},
	fault.Damaged:       bad("Some of the game's files are missing or damaged.", Repair),

	fault.NotInstalled: bad("The game is not in its folder.", Repair, ChooseFolder),
	fault.NoProgram:    bad("Porthole cannot find the program to start.", ChooseProgram),
	fault.NoWrapper:    bad("The game needs a helper program, such as Wine, that is not installed.", TryAgain, OpenGameSettings),
	fault.CannotStart:  bad("The game would not start.", TryAgain, Repair),

	fault.AccountsUnreadable: bad("Porthole cannot read its list of accounts, so it remembers none for now."),
	fault.CopiedHome:         {Tone: Caution, Text: "This is a copy of Porthole's folder, and the original has your saved passwords."},
	fault.NotRemembered:      bad("Porthole could not save that login for next time."),
	fault.NotRevoked:         bad("The server still knows the old login, which you can revoke on the game's website."),
}

// Of puts an error to the player. Unless the error's own words are meant for a player, they go into Details.
func Of(err error) Notice {
	n := briefly(err)
	n.Cause = err
	n.Cures = slices.Clone(n.Cures)
	if inFull := plain.Sentence(err.Error()); n.Text == "" {
		n.Text = inFull
	} else {
		n.Details = inFull
	}
	if skipped, ok := errors.AsType[*games.SkippedUpdate](err); ok && skipped.Whole {
		n.Cures = append(n.Cures, PlayAnyway)
	}
	return n
}

// Because returns a problem in the caller's own sentence, with the error behind Details.
func Because(text string, err error, cures ...Cure) Notice {
	return Notice{Tone: Bad, Text: text, Details: plain.Sentence(err.Error()), Cures: cures, Cause: err}
}

// OfConfig is Of for anything that keeps config.toml, or an entry in it, from being used.
func OfConfig(err error) Notice {
	if fault.Of(err) == fault.NotAllowed {
		return Because("Porthole is not allowed to read its settings file.", err, TryAgain, OpenSettingsFolder)
	}
	return Because("There is a mistake in Porthole's settings file.", err, TryAgain, EditServer, OpenSettingsFolder)
}

// briefly returns a notice with no Text for an error that is best left in its own words.
func briefly(err error) Notice {
	if suggestion, ok := errors.AsType[*config.Suggestion](err); ok {
		return Notice{Tone: Caution, Text: suggestion.Words, Cures: []Cure{AcceptSuggestion}}
	}
	isLocked := errors.Is(err, accounts.ErrKeyringLocked)
	if is[*games.NotSaved](err) && isLocked {
		return bad("The password is not saved yet, because this computer's keyring is locked. "+howToUnlock, SaveAgain)
	}
	if is[*games.NotSaved](err) {
		return bad("Porthole remembers the account, but not its password: this computer has no keyring.", UsePassphrase)
	}
	if crash, ok := errors.AsType[*launch.Crash](err); ok {
		n := bad("The game stopped with a problem.", PlayAgain, Repair)
		n.Log = Log{Tail: crash.Tail, Path: crash.Log}
		return n
	}
	if errors.Is(err, accounts.ErrMayRemain) {
		return bad("The account is forgotten, but its password may still be in this computer's keyring.")
	}
	if known, ok := byKind[fault.Of(err)]; ok {
		return known
	}
	if refusal, ok := errors.AsType[*auth.Refusal](err); ok {
		return Notice{Tone: Bad, Link: refusal.Link}
	}
	switch {
	case fault.Of(err) == fault.WrongInput, fault.Of(err) == fault.Advice, errors.Is(err, accounts.ErrWrongPassphrase):
		return Notice{Tone: Bad}
	case fault.Of(err) == fault.NoRunner:
		return bad("", TryAgain, OpenGameSettings)
	case is[*drive.MissingError](err):
		return bad("The drive that holds the game is not plugged in.", TryAgain, ChooseFolder)
	case errors.Is(err, update.ErrRunning):
		return bad("Close the game first. Its files cannot be changed while it is running.", TryAgain)
	case is[*update.ManifestError](err):
		return bad("Porthole could not check the game for updates.", TryAgain)
	case is[*config.Error](err):
		return OfConfig(err)
	case isLocked:
		return Notice{Tone: Caution, Text: "This computer's keyring is locked. " + howToUnlock, Cures: []Cure{TryAgain, TypePassword}}
	case errors.Is(err, accounts.ErrNoKeyring):
		return bad("Porthole cannot find this computer's keyring.")
	}
	return bad("Something went wrong.", TryAgain)
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// EndedAtOnce tells of a game that quit without an error as soon as it started.
// It is only a caution, since the player may well have closed the game themselves.
func EndedAtOnce(log Log) Notice {
	return Notice{
		Tone:    Caution,
		Text:    plain.EndedAtOnce,
		Details: plain.EndedAtOnceAdvice,
		Cures:   []Cure{PlayAgain, Repair},
		Log:     log,
	}
}
