package gui

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"porthole/gui/kit"
)

func (w *window) listenToKeys() {
	canvas := w.native.Canvas()
	canvas.SetOnTypedKey(w.typedKey)
	canvas.SetOnTypedRune(w.typedRune)
	bind := func(key fyne.KeyName, modifier fyne.KeyModifier, changeTab func()) {
		canvas.AddShortcut(&desktop.CustomShortcut{KeyName: key, Modifier: modifier}, func(fyne.Shortcut) {
			if !w.isCovered() {
				w.askBeforeLeaving(changeTab)
			}
		})
	}
	next := func() { w.navigator.step(1) }
	previous := func() { w.navigator.step(-1) }
	bind(fyne.KeyTab, fyne.KeyModifierControl, next)
	bind(fyne.KeyTab, fyne.KeyModifierControl|fyne.KeyModifierShift, previous)
	bind(fyne.KeyPageDown, fyne.KeyModifierControl, next)
	bind(fyne.KeyPageUp, fyne.KeyModifierControl, previous)
	for i := range 9 {
		bind(fyne.KeyName(strconv.Itoa(i+1)), fyne.KeyModifierShortcutDefault, func() { w.navigator.showNumber(i) })
	}
}

// isCovered reports whether a dialog, a menu or a file chooser lies over the page.
func (w *window) isCovered() bool { return w.native.Canvas().Overlays().Top() != nil }

// typedKey gets the keys that no widget had a use for.
func (w *window) typedKey(key *fyne.KeyEvent) {
	switch {
	case w.dialogs.IsOpen():
		w.dialogs.TypedKey(key)
	case w.chooser.IsOpen():
		w.chooser.TypedKey(key)
	case kit.IsEnter(key):
		w.navigator.page.Submit()
	case key.Name == fyne.KeyEscape:
		w.askBeforeLeaving(w.navigator.escape)
	default:
		kit.ScrollByKey(w.navigator.body, key)
	}
}

// typedShortcut gets the shortcuts that a widget had no use for.
func (w *window) typedShortcut(shortcut fyne.Shortcut) {
	if canvas, ok := w.native.Canvas().(fyne.Shortcutable); ok {
		canvas.TypedShortcut(shortcut)
	}
}

// typedRune gets letters only when nothing has the focus, as after a click on the background.
func (w *window) typedRune(letter rune) {
	if w.dialogs.IsOpen() {
		w.dialogs.Focus()
	} else if !w.isCovered() {
		w.navigator.focus()
	}
	if focused := w.native.Canvas().Focused(); focused != nil && letter != ' ' {
		focused.TypedRune(letter)
	}
}

func (w *window) focusIfInSight(target fyne.Focusable) {
	if !w.dialogs.IsOpen() && w.isInSight(target) {
		w.native.Canvas().Focus(target)
	}
}

// focusIsOutOfSight reports whether the keyboard is on a widget that has been hidden or taken away,
// where Enter would press a button that the player cannot see.
func (w *window) focusIsOutOfSight() bool {
	focused := w.native.Canvas().Focused()
	return focused != nil && !w.isCovered() && !w.isInSight(focused)
}

func (w *window) isInSight(target fyne.Focusable) bool {
	object, isObject := target.(kit.Object)
	return isObject && kit.Holds(w.native.Content(), object)
}
