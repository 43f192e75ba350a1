package kit

import (
	"slices"

	"fyne.io/fyne/v2"
)

// CreateRenderer implements fyne.Widget.
func (f *Field) CreateRenderer() fyne.WidgetRenderer {
	entry := f.Entry.CreateRenderer()
	if f.capsLock == nil {
		return entry
	}
	return &passwordRenderer{WidgetRenderer: entry, warning: f.capsLock, objects: slices.Concat(entry.Objects(), []Object{f.capsLock})}
}

func newCapsLockWarning() Object {
	warning := Stack(NewBox(CautionWash, 9), Pad(1, 8, Caption.In(Caution).Label("Caps Lock is on")))
	warning.Hide()
	return warning
}

// warnOfCapsLock shows or hides the warning of a password field.
func (f *Field) warnOfCapsLock(isOn bool) {
	if f.capsLock != nil && isOn != f.capsLock.Visible() {
		ShowIf(isOn, f.capsLock)
		f.Refresh()
	}
}

// A passwordRenderer puts the warning of Caps Lock on the field's upper edge. It takes no room there.
// A line of its own would move the buttons below just as a click on one took the focus from the field.
type passwordRenderer struct {
	fyne.WidgetRenderer

	warning Object
	objects []Object
}

func (r *passwordRenderer) Objects() []Object { return r.objects }

func (r *passwordRenderer) Layout(size fyne.Size) {
	r.WidgetRenderer.Layout(size)
	const fromRight = 36 // which leaves the reveal icon free
	least := r.warning.MinSize()
	Place(r.warning, size.Width-fromRight-least.Width, -least.Height/2, least.Width, least.Height)
}

func (r *passwordRenderer) Refresh() {
	r.WidgetRenderer.Refresh()
	r.warning.Refresh()
}
