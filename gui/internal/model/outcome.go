package model

import (
	"errors"
	"log/slog"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/gui/internal/notice"
	"porthole/internal/install/drive"
)

// Changed implements games.Player. It is where a play's progress enters the model.
func (a *attempt) Changed(next games.State) {
	s := a.state
	news, hasNews := a.newsOf(next)
	if next.Stage >= games.Queued {
		Accounts{s}.Reread() // the login may have remembered a new account
	}
	if next.Stage == games.Ended && next.Run != nil {
		Accounts{s}.rereadPlayed(a.game.ID)
	}

	var before games.State
	var notification string
	s.change(func() {
		before = a.reported
		notification = a.notificationFor(next)
		a.record(next)
		if next.Stage == games.Ended {
			a.end(news, hasNews)
		}
	})

	Presence{s}.notifyIfAway(notification)
	_, driveIsMissing := errors.AsType[*drive.MissingError](next.Err)
	if driveIsMissing || before.Stage == games.Updating && next.Stage != games.Updating {
		Files{s}.check(a.game.ID, next.Err == nil)
	}
	if next.Stage == games.Queued && before.Stage != games.Queued {
		a.reach(Queued)
	}
	if next.Stage < games.Running {
		return
	}
	switch {
	case before.Stage == games.Running:
	case next.Err != nil:
		a.reach(NotLetIn)
	default:
		a.reach(LetIn)
	}
	// The line is logged once the state has been drawn, but not on the window's goroutine, since the log is a file.
	s.window.Deliver(func() { go slog.Info("shown", "game", a.game.ID, "state", next.Describe(next.Since)) })
}

// The methods below need the lock held.

func (a *attempt) record(next games.State) {
	s := a.state
	switch autoUpdater := s.tab(a.game.ID).autoUpdater; {
	case next.Stage == games.Updating:
		autoUpdater.InterruptUnlessDownloading()
	case a.reported.Stage == games.Updating:
		autoUpdater.NotePlayersUpdate(a.reported.Progress.Phase, next.Err)
	}
	a.reported = next
	a.firstPlace = max(a.firstPlace, next.Place.Position)
	if next.Stage == games.Queued {
		a.wasQueued = true
	}
	if next.Stage == games.Running {
		s.presence.hasLaunched = true
		s.seenRuns[next.Run.ID] = true
	}
	if next.Stage >= games.Queued && next.Err == nil {
		delete(s.tab(a.game.ID).refused, a.user)
	}
	if s.attempts.firstQueued() == nil { // there is no place left to lose, and the window stays open
		Questions{s}.remove(s.presence.closingQuestion)
	}
}

// end files an ended attempt's news. A failure on a tab that is out of sight also stays in the
// activity bar, until the player has seen that tab.
func (a *attempt) end(news notice.Notice, hasNews bool) {
	s := a.state
	a.cancel()
	a.noteRefusal()
	isTrouble := hasNews && news.Tone != notice.Good
	if isTrouble {
		s.presence.hasUnreadTrouble = true
	}
	g := s.game(a.game.ID)
	hasTab := g != nil && !g.Hidden && pageOf(g) == PlayPage
	switch {
	case hasNews && hasTab:
		a.tellOnTab(news)
	case hasNews:
		news.Who = s.about(a.game, a.user)
		s.warnings.Add(news)
	}
	isUnseen := isTrouble && hasTab && !s.presence.seesPlayPage(a.game.ID)
	if !isUnseen {
		s.attempts.removeEnded(func(other *attempt) bool { return other == a })
	}
}

// noteRefusal keeps what a failed login means for the next one: a pause, or a password to ask for.
func (a *attempt) noteRefusal() {
	t := a.state.tab(a.game.ID)
	if _, ok := errors.AsType[passwordNeeded](a.reported.Err); ok {
		t.refused[a.user] = true
	}
	refusal, ok := errors.AsType[*auth.Refusal](a.reported.Err)
	if !ok {
		return
	}
	if refusal.Wait > 0 {
		t.notBefore = time.Now().Add(refusal.Wait)
	}
	// Some servers give no kind, and then any refusal may be of the password.
	if refusal.Kind == auth.WrongPassword || refusal.Kind == auth.Denied {
		t.refused[a.user] = true
	}
}
