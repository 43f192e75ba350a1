package model

import (
	"errors"
	"log/slog"
	"slices"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/games/update"
	"porthole/gui/internal/notice"
	"porthole/internal/install/drive"
	"porthole/internal/text/plain"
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

// newsOf returns what to tell the player of an attempt that has ended, if anything.
func (a *attempt) newsOf(last games.State) (news notice.Notice, hasNews bool) {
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
		return notice.Say(a.user+" is signed in, but there is no program to start yet.", notice.ChooseProgram), true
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

// The methods below need the lock held.

// notificationFor returns what to tell a player who is looking elsewhere when a wait is over, or "".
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

func (a *attempt) tellOnTab(news notice.Notice) {
	t := a.state.tab(a.game.ID)
	list := &t.notices
	if a.reported.Run != nil {
		list = &t.endings
	}
	news.Options = a.options
	if a.user == "" {
		news.Cures = slices.DeleteFunc(news.Cures, func(cure notice.Cure) bool { return cure == notice.PlayAnyway })
	} else {
		news.Users = []string{a.user}
	}
	if a.user != "" && news.Tone != notice.Good {
		news.Who = plain.Line(a.state.label(a.game.ID, a.user))
	}
	// Accounts that shared an update have all failed alike, which is said once.
	if i := slices.IndexFunc(*list, news.SaysTheSame); i >= 0 {
		news.Users = slices.Concat((*list)[i].Users, news.Users)
		news.Who = ""
		*list = slices.Delete(*list, i, i+1)
	}
	*list = append(*list, news)
}
