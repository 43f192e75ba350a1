// Package dialog is the window's modal dialogs. They wait in line, and only the first is on screen.
// Enter submits a dialog, and Escape cancels it.
package dialog

import (
	"cmp"
	"log/slog"
	"slices"
	"sync/atomic"

	"fyne.io/fyne/v2"

	"porthole/gui/kit"
)

const usualWidth = 440

// Dialog is one modal question or message.
type Dialog struct {
	Title string
	// About names the account and the game.
	About string
	Body  []kit.Object
	// Extras are buttons for the left of the foot, which do not answer the dialog.
	Extras []kit.Object
	Width  float32
	// Yes and No label the buttons. Either may be empty.
	Yes, No string
	// Risky starts with the keyboard on No, so that a stray Enter does no harm.
	Risky bool
	// Urgent goes in front of the dialog that is on screen, which comes back afterwards.
	Urgent bool
	// IsQuestion says that it shows one of the model's questions.
	IsQuestion bool
	// Ready, if set, may hold back Yes.
	Ready func() bool
	// OnYes and OnNo, if set, are called once the dialog has gone.
	OnYes, OnNo func()

	line    *Line
	overlay kit.Object
	// start is what has the keyboard at first.
	start fyne.Focusable
}

// Message returns a dialog that only tells something.
func Message(title, text string) *Dialog {
	return &Dialog{Title: title, Body: []kit.Object{kit.Body.Wrap(text)}, Yes: "OK"}
}

// Confirmation returns a dialog that asks before something that cannot be undone.
func Confirmation(title, text, verb string, proceed func()) *Dialog {
	return &Dialog{Title: title, Body: []kit.Object{kit.Body.Wrap(text)}, Yes: verb, No: "Cancel", Risky: true, OnYes: proceed}
}

// Close takes the dialog away, wherever it is in line, and then calls next, which may be nil. A second call does nothing.
func (d *Dialog) Close(next func()) {
	if !d.line.Withdraw(d) {
		return
	}
	if next != nil {
		next()
	}
	d.line.redraw()
}

func (d *Dialog) accept() {
	if d.Ready != nil && !d.Ready() {
		d.line.redraw() // Ready may have said why
		return
	}
	d.Close(d.OnYes)
}

func (d *Dialog) cancel() { d.Close(d.OnNo) }

func (d *Dialog) build() {
	head := kit.Column(2, kit.Heading.Wrap(d.Title))
	if d.About != "" {
		head.Add(kit.Body.In(kit.Muted).Clip(d.About))
	}
	yesStyle := kit.Primary
	if d.Risky {
		yesStyle = kit.Danger
	}
	yes := yesStyle.New(d.Yes, d.accept)
	no := kit.Plain.New(d.No, d.cancel)
	kit.ShowIf(d.Yes != "", yes)
	kit.ShowIf(d.No != "", no)
	body := kit.Column(12, d.Body...)
	d.overlay = kit.Sheet(cmp.Or(d.Width, usualWidth), head, body, kit.Row(8, kit.Row(12, d.Extras...), kit.Grow(), no, yes))

	switch field := kit.FirstField(body); {
	case field != nil:
		d.start = field
	case d.Risky || d.Yes == "":
		d.start = no
	default:
		d.start = yes
	}
}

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
