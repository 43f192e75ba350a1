package gui

import (
	"fyne.io/fyne/v2"

	"porthole/games"
	"porthole/gui/kit"
)

func (w *window) focusOn(target fyne.Focusable) {
	if len(w.dialogs) == 0 {
		w.Canvas().Focus(target)
	}
}

func (w *window) typedKey(key *fyne.KeyEvent) {
	switch {
	case len(w.dialogs) > 0:
		w.dialogs[0].typedKey(key)
	case w.dismissChooser != nil:
		if key.Name == fyne.KeyEscape {
			w.dismissChooser()
		}
	case kit.IsEnter(key):
		w.tabs.current.page.submit()
	case key.Name == fyne.KeyEscape:
		w.escape()
	default:
		kit.ScrollByKey(w.body, key)
	}
}

// typedRune gets letters only when nothing has the focus, as after a click on the background.
func (w *window) typedRune(r rune) {
	if len(w.dialogs) > 0 {
		w.Canvas().Focus(w.dialogs[0].start)
	} else if w.Canvas().Overlays().Top() == nil {
		w.tabs.current.page.focus()
	}
	if focused := w.Canvas().Focused(); focused != nil && r != ' ' {
		focused.TypedRune(r)
	}
}

// escape cancels what the tab has in hand, or leaves a page that is only being visited.
func (w *window) escape() {
	if p, ok := w.tabs.current.page.(*gamePage); !ok {
		w.tabs.back()
	} else if p.signup != nil {
		p.signup.back()
	} else if a := w.pending(p.login.game.ID, p.login.user()); a != nil && a.state.Stage == games.LoggingIn {
		a.cancel() // a download or a place in the queue is too much to lose to a stray key
	}
}
