package placement

import (
	"image"
	"sync"
	"time"
)

// settling is how long a window must stay as it is for that to be the player's choice, and no step of a drag or an animation.
const settling = 300 * time.Millisecond

// A Tracker follows the window, and saves its Placement whenever that has settled.
// Any goroutine may use it, and only Close waits for the disk.
type Tracker struct {
	mu sync.Mutex
	// latest is how the window is now, and settled how it was when it last stood still.
	latest, settled Placement
	timer           *time.Timer

	// saving keeps two saves in order, and guards saved. It is taken before mu.
	saving sync.Mutex
	saved  Placement
	save   func(Placement)
}

// NewTracker returns a tracker that begins with what has been saved.
func NewTracker(saved Placement, save func(Placement)) *Tracker {
	t := &Tracker{latest: saved, settled: saved, saved: saved, save: save}
	t.timer = time.AfterFunc(settling, t.settle)
	return t
}

// Latest returns how the window is now.
func (t *Tracker) Latest() Placement {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.latest
}

// NoteBounds is told where a window is that is not maximised, and how many pixels it has for each unit.
func (t *Tracker) NoteBounds(bounds image.Rectangle, scale float32) {
	t.change(func(p *Placement) {
		p.X, p.Y = bounds.Min.X, bounds.Min.Y
		p.IsMaximised = false
		// Fyne rounds a size up on its way to pixels and again on its way back, so the window would grow with each start.
		const rounding = 2
		width, height := float32(bounds.Dx())/scale, float32(bounds.Dy())/scale
		if max(width-p.Width, p.Width-width, height-p.Height, p.Height-height) > rounding {
			p.Width, p.Height = width, height
		}
	})
}

// NoteMaximised is told that the window is maximised. The steps by which it has just grown are dropped,
// since a desktop may say that it is maximised only after them.
func (t *Tracker) NoteMaximised() {
	t.change(func(p *Placement) {
		p.X, p.Y = t.settled.X, t.settled.Y
		p.Width, p.Height = t.settled.Width, t.settled.Height
		p.IsMaximised = true
	})
}

// NoteZoom is told of the size setting that is in effect.
func (t *Tracker) NoteZoom(zoom float64) { t.change(func(p *Placement) { p.Zoom = zoom }) }

// NoteTab is told whose tab is shown.
func (t *Tracker) NoteTab(game string) { t.change(func(p *Placement) { p.Tab = game }) }

// Close saves what has not settled yet.
func (t *Tracker) Close() {
	t.timer.Stop()
	t.settle()
}

func (t *Tracker) change(edit func(*Placement)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	edit(&t.latest)
	t.timer.Reset(settling)
}

func (t *Tracker) settle() {
	t.saving.Lock()
	defer t.saving.Unlock()
	t.mu.Lock()
	t.settled = t.latest
	settled := t.settled
	t.mu.Unlock()
	if settled != t.saved {
		t.saved = settled
		t.save(settled)
	}
}
