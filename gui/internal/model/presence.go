package model

import (
	"time"

	"porthole/games"
	"porthole/games/launch"
)

// Visibility is whether the window should be on screen.
type Visibility int

// The visibilities.
const (
	Shown Visibility = iota
	// Hidden is a window that has made way for a game.
	Hidden
	Closed
)

// Presence is what the player is looking at, and whether the window makes way for a game.
type Presence struct {
	loop      *loop
	activity  *Activity
	config    *Config
	questions *Questions

	visibility Visibility
	// tab is the current one. coveredByForm says that its settings stand in its page's place.
	tab           *Tab
	coveredByForm bool
	hasKeyboard   bool
	isMinimised   bool
	// hasLaunched says that a game of ours has started and the window has not yet had the chance to make way for it.
	hasLaunched bool
	// hasUnreadTrouble says that something has gone wrong since the last press of Play, which the player should get to read.
	hasUnreadTrouble bool
	isClosedByPlayer bool
	// mustStay says that a hidden window holds something unsaved, and so waits for its games to end in place of closing.
	mustStay bool
	// isRestarting says that the window has closed so that a new version can open.
	isRestarting bool
	// closingQuestion is the last that asked whether to give up a place in a queue.
	closingQuestion QuestionID
}

// SetTab says which tab is the current one. coveredByForm says that a form stands in the place of its page.
func (p *Presence) SetTab(tab *Tab, coveredByForm bool) {
	p.loop.change(func() {
		p.tab.Notices.setOfPacks() // they have been seen
		p.tab = tab
		p.coveredByForm = coveredByForm
		tab.enter(coveredByForm)
	})
}

// SetHasKeyboard says whether the window is the one that the player is using.
func (p *Presence) SetHasKeyboard(hasKeyboard bool) {
	p.loop.locked(func() {
		p.hasKeyboard = hasKeyboard
		if hasKeyboard {
			p.tab.Files.checkUnlessInstalled() // the player may have been away to install it
		}
	})
}

// SetMinimised says whether the player has minimised the window.
func (p *Presence) SetMinimised(isMinimised bool) {
	p.loop.locked(func() { p.isMinimised = isMinimised })
}

// AskToClose closes the window. If that would give up a place in a queue, it first asks the player.
func (p *Presence) AskToClose() {
	p.loop.change(func() {
		queued, anyIsQueued := first(p.activity.attempts(), isQueued)
		if !anyIsQueued {
			p.closeForPlayer()
			return
		}
		p.questions.remove(p.closingQuestion) // a second click must not ask twice
		p.closingQuestion = p.questions.add(askAboutClosing(queued.who()), func(answer Answer) {
			if answer.Choice == Yes {
				p.closeForPlayer()
			}
		})
	})
}

func askAboutClosing(about string) Question {
	return Question{
		Kind:     AskYesOrNo,
		About:    about,
		IsUrgent: true,
		Words: games.Question{
			Title: "Give up your place in line?",
			Text:  "If you close Porthole now, you will have to queue again from the back.",
			Yes:   "Close Porthole",
			No:    "Keep waiting",
			Risky: true,
		},
	}
}

// restartIfIdle closes the window for a new version, unless the player would lose a login, a download or what they are typing.
// Running games are no reason to wait, since the new window finds them again.
func (p *Presence) restartIfIdle() {
	p.loop.change(func() {
		isBusy := p.activity.attempts().has(isPending) || p.waitsForPlayer() || p.loop.window.TypedWithin(time.Minute)
		if !isBusy && p.seesWindow() && p.loop.life.Err() == nil {
			p.visibility = Closed
			p.isRestarting = true
		}
	})
}

// StayOpen takes back a closing, because the window holds something unsaved. It does nothing if the player has asked for that closing.
func (p *Presence) StayOpen() {
	p.loop.change(func() {
		if p.isClosedByPlayer {
			return
		}
		p.visibility = Hidden
		if p.isRestarting {
			p.visibility = Shown
		}
		p.isRestarting = false
		p.mustStay = true
	})
}

// IsRestarting reports whether the window has closed so that a new version can open.
func (p *Presence) IsRestarting() (isRestarting bool) {
	p.loop.locked(func() { isRestarting = p.isRestarting })
	return isRestarting
}

// Return says that the player has fetched a hidden window back.
func (p *Presence) Return() {
	p.loop.change(func() {
		if p.visibility == Hidden {
			p.visibility = Shown
		}
	})
}

// The methods below need the lock held.

func (p *Presence) closeForPlayer() {
	p.visibility = Closed
	p.isClosedByPlayer = true
}

func (p *Presence) seesWindow() bool { return p.visibility == Shown && !p.isMinimised }

func (p *Presence) isOnTabOf(g *games.Game) bool { return p.tab.Entry.id == g.ID }

func (p *Presence) seesPlayPage(g *games.Game) bool { return p.isOnTabOf(g) && !p.coveredByForm }

func (p *Presence) waitsForPlayer() bool {
	return len(p.questions.open) > 0 || p.loop.window.DialogIsOpen()
}

func (p *Presence) noteLaunch() { p.hasLaunched = true }

func (p *Presence) setTrouble(isUnread bool) { p.hasUnreadTrouble = isUnread }

// withdrawClosingQuestion leaves the window open, and stops asking, once there is no place in a queue left to lose.
func (p *Presence) withdrawClosingQuestion() {
	if !p.activity.attempts().has(isQueued) {
		p.questions.remove(p.closingQuestion)
	}
}

// decideVisibility does what the player has chosen for when their games have started, and brings
// the window back when they have ended or it has something to say.
func (p *Presence) decideVisibility() {
	if p.visibility == Closed || !p.hasLaunched && p.visibility == Shown {
		return
	}
	attempts := p.activity.attempts()
	onlyGamesAreLeft := !attempts.has(isPending) && !attempts.has(hasEnded) && !p.waitsForPlayer()
	canMakeWay := onlyGamesAreLeft && attempts.has(isRunning) && !p.hasUnreadTrouble
	choice := p.config.catalog.Config.AfterLaunch
	switch {
	case !canMakeWay:
		p.visibility = Shown
	case p.hasLaunched && choice != "":
		p.visibility = Hidden
		p.mustStay = false
	case p.visibility == Hidden && choice == "close" && !p.mustStay && !attempts.has(hasJustStarted):
		// Until now the window has only hidden, so that it could tell of a game that ends at once.
		p.visibility = Closed
	}
	if onlyGamesAreLeft {
		p.hasLaunched = false
	}
}

func hasJustStarted(running *attempt) bool {
	return time.Since(running.reported.Run.Started) < launch.Settling
}
