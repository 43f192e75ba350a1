package kit

import (
	"time"

	"fyne.io/fyne/v2"
)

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
