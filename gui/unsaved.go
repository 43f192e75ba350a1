package gui

import (
	"slices"

	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/tabbar"
	"porthole/gui/kit"
)

// This file keeps what the player has typed into a form from being lost without a question.

// entriesOf lists what a player has put into a form: the text of each field, and each choice that is on.
func entriesOf(form page) []string {
	var entries []string
	kit.Walk(form.Root(), func(object kit.Object) {
		switch control := object.(type) {
		case *kit.Field:
			entries = append(entries, control.Text)
		case *kit.Button:
			if control.Selected() {
				entries = append(entries, control.Text())
			}
		}
	})
	return entries
}

func (n *navigator) leavingWouldLoseChanges() bool {
	return n.form != nil && !slices.Equal(entriesOf(n.form), n.entriesAtOpening)
}

var newServerKey = tabbar.Key{Kind: tabbar.AddServer}

// hasNewServer reports whether anything has been typed on the + tab. That outlasts a change of tab, but not the window.
func (n *navigator) hasNewServer() (hasText bool) {
	if built, isBuilt := n.built[newServerKey]; isBuilt {
		kit.Walk(built.page.Root(), func(object kit.Object) {
			field, isField := object.(*kit.Field)
			hasText = hasText || isField && field.Text != ""
		})
	}
	return hasText
}

func (n *navigator) closingWouldLoseChanges() bool {
	return n.leavingWouldLoseChanges() || n.hasNewServer()
}

// askBeforeLeaving makes a move that would close the open form. If that would lose a change, the player is asked first.
// The form's own Cancel button does not come here, since it says what the player wants.
func (w *window) askBeforeLeaving(move func()) {
	if w.navigator.leavingWouldLoseChanges() {
		w.askToLoseChanges("Leave without saving?", "Leave", move)
	} else {
		move()
	}
}

// askToClose is a click on the window's cross, or the same order from a task bar.
func (w *window) askToClose() {
	if !w.navigator.closingWouldLoseChanges() {
		w.model.Presence.AskToClose()
		if w.isMinimised && w.model.Snapshot().Visibility != model.Closed { // it has a question about a queue
			w.raise()
		}
		return
	}
	w.raise()
	if !w.navigator.leavingWouldLoseChanges() {
		w.navigator.show(newServerKey) // so that the player sees what the question is about
	}
	w.askToLoseChanges("Close without saving?", "Close Porthole", w.model.Presence.AskToClose)
}

// askToLoseChanges replaces an earlier such question, since a second click or a second start must not ask twice.
func (w *window) askToLoseChanges(title, verb string, proceed func()) {
	w.dialogs.Withdraw(w.leaving)
	w.leaving = dialog.Confirmation(title, "Your changes on this page will be lost.", verb, proceed)
	w.leaving.No = "Keep editing"
	w.leaving.Urgent = true
	w.dialogs.Show(w.leaving)
}

// chooseTab is a click on a tab.
func (w *window) chooseTab(key tabbar.Key) {
	w.askBeforeLeaving(func() { w.navigator.show(key) })
}

// chooseGame is a click on something that leads to a game's tab.
func (w *window) chooseGame(id string) {
	w.askBeforeLeaving(func() { w.navigator.showGame(id) })
}
