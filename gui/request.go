package gui

import (
	"porthole/gui/internal/gametab"
	"porthole/internal/fault"
	"porthole/internal/text/pasted"
)

// Request is what a command line asks of the window.
type Request struct {
	Game, User, Group string
	Play              bool
}

// applyLaterRequest does what a second start of Porthole asks. It is called on another goroutine, and waits.
func (w *window) applyLaterRequest(request Request) {
	w.model.Accounts.Reread() // the request may name an account or a group that is only a moment old
	w.dispatchAndWait(func() {
		w.model.Presence.Return()
		w.raise()
		if request == (Request{}) {
			return
		}
		w.askBeforeLeaving(func() {
			w.navigator.showLastGame() // which is the game that a request means if it names none
			w.applyRequest(request)
		})
	})
}

// applyRequest does what a command line asks.
func (w *window) applyRequest(request Request) {
	w.redraw()
	defer w.redraw()
	if request.Game != "" {
		id, found := w.model.Config.FindTab(request.Game)
		if !found {
			return
		}
		w.navigator.showGame(id)
	}
	tab, isGameTab := w.navigator.page.(*gametab.Page)
	if !isGameTab || request == (Request{}) {
		return
	}
	game, _ := w.snapshot.Game(w.navigator.current.Game)
	group, isKnown := game.FindGroup(request.Group)
	if request.Group != "" && !isKnown {
		const format = "%s has no group named %q, so nothing was started. If the group was removed, you can delete its shortcut"
		w.model.Banner.Warn(fault.WrongInput.Errorf(format, game.Name, request.Group))
		return
	}
	user, err := game.Names.Find(pasted.Text(request.User))
	if err != nil {
		w.model.Banner.Warn(err)
		return
	}
	tab.Choose(user, group.Name)
	if request.Play {
		tab.Submit()
	}
}
