// Package dialog is the window's modal dialogs. They wait in line, and only the first is on screen.
// Enter submits a dialog, and Escape cancels it.
package dialog

import (
	"cmp"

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
