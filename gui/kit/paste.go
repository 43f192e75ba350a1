package kit

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"porthole/gui/internal/input"
	"porthole/internal/text/pasted"
)

// paste puts a text in at the cursor, without the line ends that come with copying.
// Fyne would make a space of each newline and keep each carriage return, and a password field would hide that.
func (f *Field) paste(text string) {
	switch {
	case f.MultiLine:
		text = pasted.Lines(text)
	case f.holdsSecret():
		text = pasted.Secret(text)
	default:
		text = pasted.Line(text)
	}
	if text != "" {
		lastTyped.Store(new(time.Now()))
		f.Entry.TypedShortcut(&fyne.ShortcutPaste{Clipboard: fixedClipboard(text)})
	}
}

// A fixedClipboard always holds one text.
type fixedClipboard string

func (c fixedClipboard) Content() string { return string(c) }
func (fixedClipboard) SetContent(string) {}

// MouseDown implements desktop.Mouseable. A middle click pastes the desktop's selection where it points.
func (f *Field) MouseDown(click *desktop.MouseEvent) {
	if click.Button != desktop.MouseButtonTertiary {
		f.Entry.MouseDown(click)
		return
	}
	// A left click moves the cursor and ends the field's own selection, which pasting would otherwise replace.
	leftClick := *click
	leftClick.Button = desktop.MouseButtonPrimary
	f.Entry.MouseDown(&leftClick)
	f.paste(input.Current.Selection())
}

// MouseUp implements desktop.Mouseable.
func (f *Field) MouseUp(click *desktop.MouseEvent) {
	f.Entry.MouseUp(click)
	f.shareSelection()
}

// DoubleTapped implements fyne.DoubleTappable.
func (f *Field) DoubleTapped(click *fyne.PointEvent) {
	f.Entry.DoubleTapped(click)
	f.shareSelection()
}

// shareSelection lets a middle click paste what is selected here, in any program, unless that is a secret.
func (f *Field) shareSelection() {
	if text := f.SelectedText(); text != "" && !f.holdsSecret() {
		input.Current.SetSelection(text)
	}
}
