package gui

import (
	"cmp"
	"log/slog"
	"slices"

	"fyne.io/fyne/v2"

	"porthole/gui/kit"
)

// A dialog is a modal question. Dialogs wait in line, and only the first is on screen.
// Enter submits it and Escape cancels it.
type dialog struct {
	title string
	// about names the account and the game.
	about string
	body  []kit.Object
	width float32
	// yes and no label the buttons; either may be empty.
	yes, no string
	// risky starts with the keyboard on "no", so that a stray Enter does no harm.
	risky bool
	// ready, if set, may hold back "yes".
	ready func() bool
	// done, if set, gets the answer once the dialog has gone.
	done func(yes bool)

	w       *window
	overlay kit.Object
	start   fyne.Focusable
}

// present puts a dialog in line.
func (w *window) present(d *dialog) {
	d.w = w
	head := kit.Column(2, kit.Heading.Wrap(d.title))
	if d.about != "" {
		head.Add(kit.Body.In(kit.Muted).Clip(d.about))
	}
	style := kit.Primary
	if d.risky {
		style = kit.Danger
	}
	yes, no := style.New(d.yes, d.accept), kit.Plain.New(d.no, func() { d.close(false) })
	kit.ShowIf(d.yes != "", yes)
	kit.ShowIf(d.no != "", no)
	body := kit.Column(12, d.body...)
	d.overlay = kit.Sheet(cmp.Or(d.width, 440), head, body, kit.Row(8, kit.Grow(), no, yes))

	if field := kit.FirstField(body); field != nil {
		d.start = field
	} else if d.start = yes; d.risky || d.yes == "" {
		d.start = no
	}
	if w.dialogs = append(w.dialogs, d); len(w.dialogs) == 1 {
		d.appear()
	}
}

func (d *dialog) appear() {
	c := d.w.Canvas()
	c.Overlays().Add(d.overlay)
	d.overlay.Resize(c.Size())
	kit.Relayout(d.overlay)
	c.Focus(d.start)
	slog.Info("dialog", "title", d.title)
}

func (d *dialog) typedKey(key *fyne.KeyEvent) {
	switch {
	case key.Name == fyne.KeyEscape:
		d.close(false)
	case kit.IsEnter(key) && d.yes != "" && (!d.risky || d.w.Canvas().Focused() != nil):
		d.accept()
	default:
		kit.ScrollByKey(d.overlay, key)
	}
}

func (d *dialog) accept() {
	if d.ready == nil || d.ready() {
		d.close(true)
	} else {
		d.w.draw()
	}
}

// close answers the dialog, wherever it is in line. A second call does nothing.
func (d *dialog) close(yes bool) {
	w := d.w
	i := slices.Index(w.dialogs, d)
	if i < 0 {
		return
	}
	if w.dialogs = slices.Delete(w.dialogs, i, i+1); i == 0 {
		w.Canvas().Overlays().Remove(d.overlay)
		if len(w.dialogs) > 0 {
			w.dialogs[0].appear()
		} else if w.Canvas().Focused() == nil {
			w.tabs.current.page.focus()
		}
	}
	if d.done != nil {
		d.done(yes)
	}
	w.draw()
}

// tell shows a message.
func (w *window) tell(title, text string) {
	w.present(&dialog{title: title, body: []kit.Object{kit.Body.Wrap(text)}, yes: "OK"})
}

// confirm asks before something that cannot be undone.
func (w *window) confirm(title, text, verb string, proceed func()) {
	w.present(&dialog{title: title, body: []kit.Object{kit.Body.Wrap(text)}, yes: verb, no: "Cancel", risky: true, done: func(yes bool) {
		if yes {
			proceed()
		}
	}})
}
