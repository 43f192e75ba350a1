package model

import (
	"errors"
	"log/slog"
	"slices"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/gui/internal/notice"
)

// follow is where a play's progress enters the model.
func (p *Plays) follow(a *attempt, next games.State) {
	if next.Stage >= games.Queued {
		p.accounts.all.Reread() // the login may have remembered a new account
	}
	var label string
	p.loop.locked(func() { label = p.accounts.label(a.user) })
	news, hasNews := a.newsOf(next, label)
	if next.Stage == games.Ended && next.Run != nil {
		p.accounts.rereadPlayed()
	}

	var before games.State
	p.loop.change(func() {
		before = a.reported
		if words := a.notificationFor(next); words != "" && !p.presence.hasKeyboard {
			p.desktop.notify(words)
		}
		p.record(a, next)
		if next.Stage == games.Ended {
			p.end(a, news, hasNews)
		}
	})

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
	p.loop.window.Deliver(func() { go slog.Info("shown", "game", a.game.ID, "state", next.Describe(next.Since)) })
}

// The methods below need the lock held.

func (p *Plays) record(a *attempt, next games.State) {
	p.files.followPlay(a.reported, next)
	a.reported = next
	a.firstPlace = max(a.firstPlace, next.Place.Position)
	if next.Stage == games.Queued {
		a.wasQueued = true
	}
	if next.Stage == games.Running {
		p.presence.noteLaunch()
		p.seenRuns[next.Run.ID] = true
	}
	if next.Stage >= games.Queued && next.Err == nil {
		p.accounts.setRefused(a.user, false)
	}
	p.presence.withdrawClosingQuestion()
}

// end files an ended attempt's news. A failure on a tab that is out of sight also stays in the
// activity bar, until the player has seen that tab.
func (p *Plays) end(a *attempt, news notice.Notice, hasNews bool) {
	a.cancel()
	p.noteRefusal(a)
	isTrouble := hasNews && news.Tone != notice.Good
	if isTrouble {
		p.presence.setTrouble(true)
	}
	g := p.entry.game
	hasTab := g != nil && !g.Hidden && pageOf(g) == PlayPage
	switch {
	case hasNews && hasTab:
		p.tellOnTab(a, news)
	case hasNews:
		news.Who = a.who()
		p.banner.add(news)
	}
	isUnseen := isTrouble && hasTab && !p.presence.seesPlayPage(g)
	if !isUnseen {
		p.dismiss(a.id)
	}
}

// noteRefusal keeps what a failed login means for the next one: a pause, or a password to ask for.
func (p *Plays) noteRefusal(a *attempt) {
	if _, ok := errors.AsType[passwordNeeded](a.reported.Err); ok {
		p.accounts.setRefused(a.user, true)
	}
	refusal, ok := errors.AsType[*auth.Refusal](a.reported.Err)
	if !ok {
		return
	}
	if refusal.Wait > 0 {
		p.notBefore = time.Now().Add(refusal.Wait)
	}
	// Some servers give no kind, and then any refusal may be of the password.
	if refusal.Kind == auth.WrongPassword || refusal.Kind == auth.Denied {
		p.accounts.setRefused(a.user, true)
	}
}

func (p *Plays) tellOnTab(a *attempt, news notice.Notice) {
	news.Options = a.options
	if a.user == "" {
		news.Cures = slices.DeleteFunc(news.Cures, func(cure notice.Cure) bool { return cure == notice.PlayAnyway })
	} else {
		news.Users = []string{a.user}
	}
	if a.user != "" && news.Tone != notice.Good {
		news.Who = p.accounts.label(a.user)
	}
	p.notices.add(news, a.reported.Run != nil)
}
