package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

func canvasOf(object Object) fyne.Canvas { return fyne.CurrentApp().Driver().CanvasForObject(object) }

// canvasWithFocusOn finds the canvas that sends a widget its keys. Fyne ties a widget to its canvas only
// when it first paints it, and a key can arrive before that, so this asks each window what has the focus.
func canvasWithFocusOn(object Object) fyne.Canvas {
	focusable, _ := object.(fyne.Focusable)
	for _, window := range fyne.CurrentApp().Driver().AllWindows() {
		if focusable != nil && window.Canvas().Focused() == focusable {
			return window.Canvas()
		}
	}
	return canvasOf(object)
}

// passUp gives the canvas a key that a widget has no use for.
func passUp(from Object, key *fyne.KeyEvent) {
	if c := canvasWithFocusOn(from); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(key)
	}
}

// IsEnter reports whether key is either Enter key.
func IsEnter(key *fyne.KeyEvent) bool { return key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter }

// revealFocused scrolls to a widget that the keyboard has reached.
func revealFocused(object Object) {
	c := canvasOf(object)
	if c == nil {
		return
	}
	if top := c.Overlays().Top(); top != nil {
		reveal(top, object)
	} else {
		reveal(c.Content(), object)
	}
}

// reveal scrolls whatever holds target, within root, just far enough to show it.
func reveal(root, target Object) {
	const margin = 12
	Walk(root, func(object Object) {
		scroll, ok := object.(*container.Scroll)
		if !ok {
			return
		}
		at, found := positionIn(scroll.Content, target)
		if !found {
			return
		}
		end := at.Add(target.Size()).Subtract(scroll.Size())
		room := scroll.Content.Size().Subtract(scroll.Size())
		scroll.ScrollToOffset(fyne.NewPos(
			max(min(max(scroll.Offset.X, end.X+margin), at.X-margin, room.Width), 0),
			max(min(max(scroll.Offset.Y, end.Y+margin), at.Y-margin, room.Height), 0),
		))
	})
}

func positionIn(parent, target Object) (fyne.Position, bool) {
	if c, ok := parent.(*fyne.Container); ok {
		for _, child := range c.Objects {
			if at, found := positionIn(child, target); found {
				return at.Add(child.Position()), true
			}
		}
	}
	return fyne.Position{}, parent == target
}

// ScrollByKey moves the largest scrolling area within root, if key is an arrow or a page key.
func ScrollByKey(root Object, key *fyne.KeyEvent) {
	var largest *container.Scroll
	area := func(s *container.Scroll) float32 { return s.Size().Width * s.Size().Height }
	Walk(root, func(object Object) {
		if s, ok := object.(*container.Scroll); ok && s.Content.Size().Height > s.Size().Height && (largest == nil || area(s) > area(largest)) {
			largest = s
		}
	})
	if largest == nil {
		return
	}
	page := largest.Size().Height
	step := map[fyne.KeyName]float32{fyne.KeyUp: -40, fyne.KeyDown: 40, fyne.KeyPageUp: 40 - page, fyne.KeyPageDown: page - 40}[key.Name]
	largest.ScrollToOffset(fyne.NewPos(0, max(min(largest.Offset.Y+step, largest.Content.Size().Height-page), 0)))
}

// FirstField returns the first empty field within root, or else the first of any, or nil.
func FirstField(root Object) *Field {
	var first *Field
	Walk(root, func(object Object) {
		if field, ok := object.(*Field); ok && (first == nil || first.Text != "" && field.Text == "") {
			first = field
		}
	})
	return first
}
