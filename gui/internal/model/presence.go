package model

import (
	"slices"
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

// presence is what the player is looking at, and what decides whether the window makes way for a game.
type presence struct {
	visibility Visibility
	// game is the id of the current tab's game, or "". coveredByForm says that its settings stand in its page's place.
	game          string
	coveredByForm bool
	hasKeyboard   bool
	isMinimised   bool
	// hasLaunched says that a game of ours has started and the window has not yet had the chance to make way for it.
	hasLaunched bool
	// hasUnreadTrouble says that something has gone wrong since the last press of Play, which the player should get to read.
	hasUnreadTrouble bool
	// isRestarting says that the window has closed so that a new version can open.
	isRestarting bool
	// lastNotified is closed when the last notifications have been shown. It is nil before the first.
	lastNotified <-chan struct{}
	// closingQuestion is the last that asked whether to give up a place in a queue.
	closingQuestion QuestionID
}

func (p presence) seesWindow() bool { return p.visibility == Shown && !p.isMinimised }

func (p presence) seesPlayPage(game string) bool { return p.game == game && !p.coveredByForm }

// Presence is the actions by which the window says what the player can see.
type Presence struct{ state *state }

// SetTab says which game's tab is the current one, or "" for none.
// coveredByForm says that a form stands in the place of that game's page.
func (p Presence) SetTab(game string, coveredByForm bool) {
	s := p.state
	s.change(func() {
		s.tab(s.presence.game).packs.Notices = nil // they have been seen
		s.tab(game).hasBeenShown = true
		s.presence.game = game
		s.presence.coveredByForm = coveredByForm
		s.attempts.removeEnded(func(a *attempt) bool { return s.presence.seesPlayPage(a.game.ID) })
	})
	if game != "" {
		Files{s}.checkUnlessInstalled(game)
		s.start(func() { Accounts{s}.rereadPlayed(game) })
		nudge(s.tickNow)
	}
}

// SetHasKeyboard says whether the window is the one that the player is using.
func (p Presence) SetHasKeyboard(hasKeyboard bool) {
	s := p.state
	var game string
	s.locked(func() {
		s.presence.hasKeyboard = hasKeyboard
		game = s.presence.game
	})
	if hasKeyboard {
		Files{s}.checkUnlessInstalled(game) // the player may have been away to install it
	}
}

// SetMinimised says whether the player has minimised the window.
func (p Presence) SetMinimised(isMinimised bool) {
	p.state.locked(func() { p.state.presence.isMinimised = isMinimised })
}

// AskToClose closes the window. If that would give up a place in a queue, it first asks the player.
func (p Presence) AskToClose() {
	s := p.state
	s.change(func() {
		queued := s.attempts.firstQueued()
		if queued == nil {
			s.presence.visibility = Closed
			return
		}
		questions := Questions{s}
		questions.remove(s.presence.closingQuestion) // a second click must not ask twice
		s.presence.closingQuestion = questions.add(askAboutClosing(s.about(queued.game, queued.user)), func(answer Answer) {
			if answer.Choice == Yes {
				s.presence.visibility = Closed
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
func (p Presence) restartIfIdle() {
	s := p.state
	s.change(func() {
		isBusy := slices.ContainsFunc(s.attempts, (*attempt).isPending) || len(s.questions) > 0
		isBusy = isBusy || s.window.DialogIsOpen() || s.window.TypedWithin(time.Minute)
		if !isBusy && s.presence.seesWindow() && s.life.Err() == nil {
			s.presence.visibility = Closed
			s.presence.isRestarting = true
		}
	})
}

// IsRestarting reports whether the window has closed so that a new version can open.
func (p Presence) IsRestarting() (isRestarting bool) {
	p.state.locked(func() { isRestarting = p.state.presence.isRestarting })
	return isRestarting
}

// Return says that the player has fetched a hidden window back.
func (p Presence) Return() {
	p.state.change(func() {
		if p.state.presence.visibility == Hidden {
			p.state.presence.visibility = Shown
		}
	})
}

// notifyIfAway notifies a player who is using another window. "" is nothing to say.
func (p Presence) notifyIfAway(words string) {
	var hasKeyboard bool
	p.state.locked(func() { hasKeyboard = p.state.presence.hasKeyboard })
	if words != "" && !hasKeyboard {
		p.notify(words)
	}
}

// notify shows notifications in their order, without waiting for the desktop.
func (p Presence) notify(notifications ...string) {
	if len(notifications) == 0 {
		return
	}
	var previous <-chan struct{}
	finished := make(chan struct{})
	p.state.locked(func() {
		previous = p.state.presence.lastNotified
		p.state.presence.lastNotified = finished
	})
	go func() {
		defer close(finished)
		if previous != nil {
			<-previous
		}
		for _, words := range notifications {
			p.state.system.Notify(words)
		}
	}()
}

// decideVisibility does what the player has chosen for when their games have started, and brings
// the window back when they have ended or it has something to say. It needs the lock held.
func (s *state) decideVisibility() {
	p := &s.presence
	if p.visibility == Closed || !p.hasLaunched && p.visibility == Shown {
		return
	}
	onlyGamesAreLeft := s.attempts.allRunning() && len(s.questions) == 0 && !s.window.DialogIsOpen()
	canMakeWay := onlyGamesAreLeft && s.attempts.anyRunning() && !p.hasUnreadTrouble
	choice := s.catalog.Config.AfterLaunch
	switch {
	case !canMakeWay:
		p.visibility = Shown
	case p.hasLaunched && choice != "":
		p.visibility = Hidden
	case p.visibility == Hidden && choice == "close" && !slices.ContainsFunc(s.attempts, hasJustStarted):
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
