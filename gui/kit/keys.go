package kit

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// canvasOf returns the canvas that shows an object, or nil. Fyne ties an object to its canvas only when
// it first paints it, and a key can arrive before that, so this also looks through the windows.
func canvasOf(object Object) fyne.Canvas {
	driver := fyne.CurrentApp().Driver()
	if painted := driver.CanvasForObject(object); painted != nil {
		return painted
	}
	for _, window := range driver.AllWindows() {
		c := window.Canvas()
		if Holds(c.Content(), object) || Holds(c.Overlays().Top(), object) {
			return c
		}
	}
	return nil
}

// Holds reports whether target is in sight within root, which may be nil.
func Holds(root, target Object) bool {
	found := false
	if root != nil {
		Walk(root, func(object Object) { found = found || object == target })
	}
	return found
}

// passUp gives the canvas a key that a widget has no use for.
func passUp(from Object, key *fyne.KeyEvent) {
	if c := canvasOf(from); c != nil && c.OnTypedKey() != nil {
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
		s, ok := object.(*container.Scroll)
		canScroll := ok && s.Content.Size().Height > s.Size().Height
		if canScroll && (largest == nil || area(s) > area(largest)) {
			largest = s
		}
	})
	if largest == nil {
		return
	}
	page := largest.Size().Height
	const line = 40
	steps := map[fyne.KeyName]float32{fyne.KeyUp: -line, fyne.KeyDown: line, fyne.KeyPageUp: line - page, fyne.KeyPageDown: page - line}
	furthest := largest.Content.Size().Height - page
	largest.ScrollToOffset(fyne.NewPos(0, max(min(largest.Offset.Y+steps[key.Name], furthest), 0)))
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

// Many players double-click everything. When the first click closes a menu or swaps a panel, the
// second lands on whatever has appeared under the pointer, which may be Play or Remember me.

const doubleClickTime = 400 * time.Millisecond

// A firstClick may turn out to be half of a double click.
type firstClick struct {
	target Object
	at     time.Time
	// from and to are the corners of the area in which it fell.
	from, to fyne.Position
}

// lastClick is used only on Fyne's goroutine.
var lastClick firstClick

func noteClick(target Object, at fyne.Position) {
	const slack = 5
	lastClick = firstClick{target: target, at: time.Now(), from: at.SubtractXY(slack, slack), to: at.AddXY(slack, slack)}
}

// noteClickWithin is noteClick for a menu, which does not say where it was clicked.
func noteClickWithin(menu Object) {
	lastClick = firstClick{target: menu, at: time.Now(), from: menu.Position(), to: menu.Position().Add(menu.Size())}
}

// isStraySecondClick reports whether a click completes a double click that began on something else.
func isStraySecondClick(target Object, at fyne.Position) bool {
	first := lastClick
	isAtTheSamePlace := at.X >= first.from.X && at.X <= first.to.X && at.Y >= first.from.Y && at.Y <= first.to.Y
	return isAtTheSamePlace && target != first.target && time.Since(first.at) < doubleClickTime
}
