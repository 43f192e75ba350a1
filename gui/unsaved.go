package gui

import (
	"slices"

	"porthole/gui/internal/dialog"
	"porthole/gui/internal/tabbar"
	"porthole/gui/kit"
)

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

func (n *navigator) hasUnsavedChanges() bool {
	return n.form != nil && !slices.Equal(entriesOf(n.form), n.entriesAtOpening)
}

// askBeforeLeaving makes a move that would close the open form. If that would lose a change, the player is asked first.
// The form's own Cancel does not come here, since it says what the player wants.
func (w *window) askBeforeLeaving(move func()) {
	if !w.navigator.hasUnsavedChanges() {
		move()
		return
	}
	question := dialog.Confirmation("Leave without saving?", "Your changes on this page will be lost.", "Leave", move)
	question.No = "Keep editing"
	w.dialogs.Show(question)
}

// chooseTab is a click on a tab.
func (w *window) chooseTab(key tabbar.Key) {
	w.askBeforeLeaving(func() { w.navigator.show(key) })
}

// chooseGame is a click on something that leads to a game's tab.
func (w *window) chooseGame(id string) {
	w.askBeforeLeaving(func() { w.navigator.showGame(id) })
}
