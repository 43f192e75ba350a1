package model

import (
	"context"
	"errors"
	"time"

	"porthole/games"
	"porthole/games/update"
	"porthole/gui/internal/notice"
	"porthole/internal/text/plain"
)

// AttemptID names an attempt for as long as the window is open.
type AttemptID int

// Attempt is one account's press of Play, an update without a login, or a running game that another Porthole started.
// A patch that is being fetched in the background shows as an update without a login.
// An attempt goes when it ends. Only if it failed while its tab was out of sight does it stay, as Ended, until that tab is shown.
type Attempt struct {
	ID             AttemptID
	Game, GameName string
	// User is "" for an update without a login. Label is what to call the account.
	User, Label string
	Stage       games.Stage
	// Summary puts its state in one line. Title and Detail say the same at more length.
	Summary, Title, Detail string
	// Share is how far it has come, from 0 to 1, if HasShare.
	Share    float64
	HasShare bool
}

// CancelLabel returns the words on the button that gives the attempt up.
func (a Attempt) CancelLabel() string {
	if a.Stage == games.Queued {
		return "Leave queue"
	}
	return "Cancel"
}

// An attempt is the games.Player of one play.
type attempt struct {
	prompter

	plays   *Plays
	id      AttemptID
	ctx     context.Context
	cancel  context.CancelFunc
	options games.Options
	report  func(user string, reached Milestone)

	// reported is the play's last state. It and the members below are guarded by the lock.
	reported games.State
	// firstPlace is where it joined the queue, which the bar measures from.
	firstPlace int
	wasQueued  bool
}

// Changed implements games.Player.
func (a *attempt) Changed(next games.State) { a.plays.follow(a, next) }

// reach tells the screen that began the attempt of a milestone.
func (a *attempt) reach(milestone Milestone) {
	if a.report != nil {
		a.loop.window.Deliver(func() { a.report(a.user, milestone) })
	}
}

// passwordNeeded ends the attempt of a remembered account whose saved login does not serve.
type passwordNeeded struct{ reason string }

func (passwordNeeded) Error() string { return "the password must be typed" }

// Password implements games.Player. A remembered account is asked in its row, and not in a dialog.
// No login is under way at this point, so nothing is lost by ending the attempt.
func (a *attempt) Password(ctx context.Context, reason string) (string, error) {
	var isRemembered bool
	a.loop.locked(func() { _, isRemembered = a.accounts.list.Find(a.game.ID, a.user) })
	if isRemembered {
		return "", passwordNeeded{reason: reason}
	}
	return a.prompter.Password(ctx, reason)
}

// ChooseInstall implements games.InstallChooser, and shows meanwhile that the attempt waits for the player.
func (a *attempt) ChooseInstall(ctx context.Context, g *games.Game, offers []games.Official) (games.InstallChoice, error) {
	a.Changed(games.State{Stage: games.Asking})
	return a.prompter.ChooseInstall(ctx, g, offers)
}

// view needs the lock held.
func (a *attempt) view(now time.Time) Attempt {
	state := a.reported
	download, isDownloading := a.plays.files.updater.Download()
	if isDownloading && state.Stage == games.Updating && state.Progress.Phase == update.Waiting {
		state.Progress = download // that is the update that it waits for
	}
	view := Attempt{
		ID:       a.id,
		Game:     a.game.ID,
		GameName: a.game.Name,
		User:     a.user,
		Label:    a.plays.accounts.label(a.user),
		Stage:    state.Stage,
		Summary:  state.Describe(now),
	}
	view.Title = view.Summary
	switch state.Stage {
	case games.Updating:
		view.Title = state.Progress.Title()
		view.Detail = state.Progress.Detail("\n")
		view.Share = state.Progress.Share
		view.HasShare = true
	case games.Queued:
		place, wait := state.DescribeQueue(now)
		view.Title = place
		view.Detail = plain.Sentence(wait)
		view.Share = 1 - float64(state.Place.Position)/float64(a.firstPlace+1)
		view.HasShare = state.Place.Position > 0
	case games.Running:
		view.Summary = describePlaying(now.Sub(state.Run.Started))
		view.Title = view.Summary
	default:
	}
	return view
}

// describePlaying counts in minutes, so that the window is not painted again every second while a game runs.
func describePlaying(length time.Duration) string {
	if length < time.Minute {
		return "Playing now"
	}
	return "Playing for " + plain.Span(length.Truncate(time.Minute))
}

// newsOf returns what to tell the player of an attempt that has ended, if anything. label is what its account is called.
func (a *attempt) newsOf(last games.State, label string) (news notice.Notice, hasNews bool) {
	needed, needsPassword := errors.AsType[passwordNeeded](last.Err)
	if needsPassword {
		return notice.Notice{Tone: notice.Caution, Text: "Porthole needs the password again.", Details: needed.reason}, true
	}
	switch last.Ending {
	case games.Failed:
		return notice.Of(last.Err), true
	case games.UpToDate:
		return notice.Say(describeUpdate(*last.Updated, a.options.Repair)), true
	case games.SignedIn:
		return notice.Say(label+" is signed in, but there is no program to start yet.", notice.ChooseProgram), true
	case games.ClosedAtOnce:
		return notice.EndedAtOnce(notice.Log{Tail: last.LogTail, Path: last.LogPath}), true
	default:
		return news, false
	}
}

func describeUpdate(result update.Result, wasRepair bool) string {
	if result.Changed == 0 {
		return "All " + plain.Count(result.Files, "file") + " are fine."
	}
	if wasRepair {
		return "Repaired " + plain.Count(result.Changed, "file") + ". The game is ready."
	}
	return "Installed " + plain.Count(result.Changed, "file") + ". The game is ready."
}

// These are the notifications of a wait that is over.
const (
	queueEndedWords = "Your turn has come. The game is starting."
	queueLostWords  = "Your wait in the queue has ended without a game."
	openedWords     = "The game is open. Porthole is logging you in."
)

// notificationFor returns what to tell a player who is looking elsewhere when a wait is over, or "". It needs the lock held.
func (a *attempt) notificationFor(next games.State) string {
	switch {
	case a.reported.Stage == games.AwaitingOpen && next.Stage == games.Starting:
		return openedWords
	case a.wasQueued && next.Stage == games.Running:
		return queueEndedWords
	case a.wasQueued && next.Stage == games.Ended && next.Run == nil && notice.IsProblem(next.Err):
		return queueLostWords
	}
	return ""
}
