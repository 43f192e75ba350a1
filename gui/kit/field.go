package kit

import (
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"porthole/gui/internal/input"
)

// Field is a text entry that passes Enter, Escape and the window's shortcuts up to the canvas.
type Field struct {
	widget.Entry

	// OnDown, if set, is what the Down key does.
	OnDown func()

	// capsLock is the warning that only a password field has.
	capsLock Object
}

// NewField returns a field of one line.
func NewField(placeholder, text string) *Field {
	f := &Field{Entry: widget.Entry{PlaceHolder: placeholder, Text: text, Wrapping: fyne.TextWrap(fyne.TextTruncateClip)}}
	f.CursorColumn = len([]rune(text))
	f.ExtendBaseWidget(f)
	return f
}

// NewPassword returns a field that hides what is typed, and warns of Caps Lock.
func NewPassword(placeholder string) *Field {
	f := NewField(placeholder, "")
	f.Password = true
	f.capsLock = newCapsLockWarning()
	return f
}

// holdsSecret is true of a password field also while its reveal icon has turned Password off.
func (f *Field) holdsSecret() bool { return f.Password || f.capsLock != nil }

// NewLines returns a field of several lines.
func NewLines(placeholder, text string) *Field {
	f := NewField(placeholder, text)
	f.MultiLine, f.CursorColumn = true, 0
	f.SetMinRowsVisible(2)
	return f
}

// Labelled puts a caption above an object.
func Labelled(caption string, object Object) *fyne.Container {
	return Column(4, Caption.Wrap(caption), object)
}

// Replace changes the text, and puts the cursor at its end.
func (f *Field) Replace(text string) {
	f.CursorColumn = len([]rune(text))
	f.SetText(text)
}

// TypedKey implements fyne.Focusable.
func (f *Field) TypedKey(key *fyne.KeyEvent) {
	if IsEnter(key) {
		lastTyped.Store(nil)
	}
	vertical := key.Name == fyne.KeyUp || key.Name == fyne.KeyDown || key.Name == fyne.KeyPageUp || key.Name == fyne.KeyPageDown
	switch {
	case key.Name == fyne.KeyDown && f.OnDown != nil:
		f.OnDown()
	case key.Name == fyne.KeyEscape, !f.MultiLine && (vertical || IsEnter(key) && f.OnSubmitted == nil):
		passUp(f, key)
	default:
		f.Entry.TypedKey(key)
	}
}

// lastTyped is when any field last got a letter, or nil once Enter or a button has finished the thought.
var lastTyped atomic.Pointer[time.Time]

// TypedWithin reports whether the player has been typing something that is not finished. Any goroutine may ask.
func TypedWithin(d time.Duration) bool {
	last := lastTyped.Load()
	return last != nil && time.Since(*last) < d
}

// TypedRune implements fyne.Focusable.
func (f *Field) TypedRune(r rune) {
	lastTyped.Store(new(time.Now()))
	f.Entry.TypedRune(r)
}

// KeyDown implements desktop.Keyable. A Mac sends only this when Caps Lock goes on, and X11 turns it off only at KeyUp.
func (f *Field) KeyDown(key *fyne.KeyEvent) {
	f.Entry.KeyDown(key)
	f.warnOfCapsLock(input.Current.CapsLockIsOn())
}

// KeyUp implements desktop.Keyable.
func (f *Field) KeyUp(key *fyne.KeyEvent) {
	f.Entry.KeyUp(key)
	f.warnOfCapsLock(input.Current.CapsLockIsOn())
	f.shareSelection()
}

// AcceptsTab implements fyne.Tabbable: Tab always moves on, even from several lines.
func (*Field) AcceptsTab() bool { return false }

// TypedShortcut implements fyne.Shortcutable.
func (f *Field) TypedShortcut(shortcut fyne.Shortcut) {
	if paste, isPaste := shortcut.(*fyne.ShortcutPaste); isPaste {
		f.paste(paste.Clipboard.Content())
		return
	}
	f.Entry.TypedShortcut(shortcut)
	if _, custom := shortcut.(*desktop.CustomShortcut); custom {
		if c, ok := canvasOf(f).(fyne.Shortcutable); ok {
			c.TypedShortcut(shortcut)
		}
	}
}

// FocusGained implements fyne.Focusable.
func (f *Field) FocusGained() {
	f.Entry.FocusGained()
	f.warnOfCapsLock(input.Current.CapsLockIsOn())
	revealFocused(f)
}

// FocusLost implements fyne.Focusable.
func (f *Field) FocusLost() {
	f.Entry.FocusLost()
	f.warnOfCapsLock(false)
}

// DropArrow is the arrow at the end of a field that has a list. It takes no focus, so that
// Tab goes straight to the next field; the keyboard has Field.OnDown.
//
// Deprecated: The window has no such field. The type stays because it is released.
type DropArrow struct {
	widget.Icon

	onTap func()
}

// NewDropArrow returns an arrow to be a field's ActionItem.
//
// Deprecated: See DropArrow.
func NewDropArrow(onTap func()) *DropArrow {
	a := &DropArrow{Icon: widget.Icon{Resource: theme.MenuDropDownIcon()}, onTap: onTap}
	a.ExtendBaseWidget(a)
	return a
}

// Tapped implements fyne.Tappable.
func (a *DropArrow) Tapped(*fyne.PointEvent) { a.onTap() }

// Cursor implements desktop.Cursorable.
func (*DropArrow) Cursor() desktop.Cursor { return desktop.PointerCursor }

// DropDown opens a menu under an object, at least as wide as it.
func DropDown(under Object, items []*fyne.MenuItem) {
	list := widget.NewPopUpMenu(fyne.NewMenu("", items...), canvasOf(under))
	dismiss := list.OnDismiss
	list.OnDismiss = func() {
		noteClickWithin(list)
		dismiss()
	}
	list.Resize(list.MinSize().Max(fyne.NewSize(under.Size().Width, 0)))
	list.ShowAtRelativePosition(fyne.NewPos(0, under.Size().Height+2), under)
}
