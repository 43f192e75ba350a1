// Package parts is the pieces that several screens are built from.
package parts

import (
	"fyne.io/fyne/v2"

	"porthole/gui/internal/dialog"
	"porthole/gui/kit"
	"porthole/internal/text/pasted"
)

// Tools are the few things that any screen may ask of the window around it.
type Tools struct {
	// Redraw draws the newest snapshot at once, after a change that the screen has made to itself.
	Redraw func()
	// Focus gives a widget the keyboard, unless a dialog has it or the widget is out of sight.
	Focus   func(fyne.Focusable)
	Focused func() fyne.Focusable
	// PassKey and PassShortcut take what a widget has no use for.
	PassKey      func(*fyne.KeyEvent)
	PassShortcut func(fyne.Shortcut)
	// Dispatch runs a function on Fyne's goroutine.
	Dispatch   func(func())
	ShowDialog func(*dialog.Dialog)
	Copy       func(text string)
	OpenLink   func(address string)
	OpenFolder func(dir string)
	// ChooseFile and ChooseFolder call chosen unless the player cancels.
	ChooseFile, ChooseFolder func(chosen func(path string))
}

// Link returns a button that opens a page in the browser.
func (t Tools) Link(text, address string) *kit.Button {
	return kit.Link.New(text, func() { t.OpenLink(address) })
}

// Typed returns a field's text without what pasting leaves around it.
func Typed(field *kit.Field) string { return pasted.Text(field.Text) }

// SetPlaceholder changes what an empty field shows, and repaints it only if that differs.
func SetPlaceholder(field *kit.Field, text string) {
	if field.PlaceHolder != text {
		field.SetPlaceHolder(text)
	}
}

// Conceal undoes a password field's reveal icon.
func Conceal(password *kit.Field) {
	if !password.Password {
		password.Password = true
		password.Refresh()
	}
}

// Wipe empties a password field.
func Wipe(password *kit.Field) {
	password.SetText("")
	Conceal(password)
}
