package dialog

import (
	"log/slog"
	"slices"
	"sync/atomic"

	"fyne.io/fyne/v2"

	"porthole/gui/kit"
)

// Line is the dialogs of one window, in the order in which they get the screen.
type Line struct {
	canvas  fyne.Canvas
	redraw  func()
	refocus func()

	waiting []*Dialog
	// screensDialogs counts those that are waiting, and are not IsQuestion.
	screensDialogs atomic.Int32
}

// NewLine returns an empty line. redraw is called after each answer, and refocus when the last
// dialog has gone and nothing has the keyboard.
func NewLine(canvas fyne.Canvas, redraw, refocus func()) *Line {
	return &Line{canvas: canvas, redraw: redraw, refocus: refocus}
}

// IsOpen reports whether a dialog is on screen.
func (l *Line) IsOpen() bool { return len(l.waiting) > 0 }

// HasScreensDialog reports whether a dialog is in line that a screen has opened, and not the model. Any goroutine may ask.
func (l *Line) HasScreensDialog() bool { return l.screensDialogs.Load() > 0 }

// Show puts a dialog in line.
func (l *Line) Show(d *Dialog) {
	d.line = l
	d.build()
	if d.Urgent && l.IsOpen() {
		l.canvas.Overlays().Remove(l.waiting[0].overlay)
		l.waiting = slices.Insert(l.waiting, 0, d)
	} else {
		l.waiting = append(l.waiting, d)
	}
	if !d.IsQuestion {
		l.screensDialogs.Add(1)
	}
	if l.waiting[0] == d {
		l.showFirst()
	}
}

// Withdraw takes a dialog away unanswered, and reports whether it was in line.
func (l *Line) Withdraw(d *Dialog) bool {
	i := slices.Index(l.waiting, d)
	if i < 0 {
		return false
	}
	l.waiting = slices.Delete(l.waiting, i, i+1)
	if !d.IsQuestion {
		l.screensDialogs.Add(-1)
	}
	if i > 0 {
		return true
	}
	l.canvas.Overlays().Remove(d.overlay)
	if l.IsOpen() {
		l.showFirst()
	} else if l.canvas.Focused() == nil {
		l.refocus()
	}
	return true
}

func (l *Line) showFirst() {
	first := l.waiting[0]
	l.canvas.Overlays().Add(first.overlay)
	first.overlay.Resize(l.canvas.Size())
	l.Relayout()
	l.Focus()
	go slog.Info("dialog", "title", first.Title) // the log is a file, which Fyne's goroutine must not wait for
}

// Focus gives the keyboard to the dialog on screen. There must be one.
func (l *Line) Focus() { l.canvas.Focus(l.waiting[0].start) }

// Relayout fits the dialog on screen, if there is one, to what it holds now.
func (l *Line) Relayout() {
	if l.IsOpen() {
		kit.Relayout(l.waiting[0].overlay)
	}
}

// TypedKey gives the dialog on screen a key that no widget had a use for. There must be one.
func (l *Line) TypedKey(key *fyne.KeyEvent) {
	first := l.waiting[0]
	// After a click on the background nothing has the keyboard, and Enter must not then do what is risky.
	mayAccept := first.Yes != "" && (!first.Risky || l.canvas.Focused() != nil)
	switch {
	case key.Name == fyne.KeyEscape:
		first.cancel()
	case kit.IsEnter(key) && mayAccept:
		first.accept()
	default:
		kit.ScrollByKey(first.overlay, key)
	}
}
