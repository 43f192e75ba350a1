package gui

import (
	"image"
	"runtime"
	"time"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"

	"porthole/gui/internal/display"
	"porthole/internal/desktop/placement"
)

// A frame is the window as the desktop handles it: its place, its size and its maximising. Fyne has no calls for most of that.
// Its Resize is not used either, since it takes the size for granted. A tiling manager refuses it, and part of the page is then outside.
type frame struct {
	native  fyne.Window
	under   *glfw.Window
	tracker *placement.Tracker
	// dispatch runs a function on Fyne's goroutine, unless the window has closed.
	dispatch func(func())
	// tellOfSize and tellOfPlace pass on what the desktop has done, as far as to Fyne's own handlers.
	tellOfSize  glfw.SizeCallback
	tellOfPlace glfw.PosCallback
	// awaitsMaximising says that the desktop has been asked for that, and has not been seen to do it.
	awaitsMaximising bool
	lastTitleBar     int
}

// screens returns those that there are now.
func screens() (all placement.Screens) {
	for _, monitor := range glfw.GetMonitors() {
		x, y, width, height := monitor.GetWorkarea()
		all = append(all, image.Rect(x, y, x+width, y+height))
	}
	return all
}

// watch tells the tracker of each move from now on. resized is told of each new size, in Fyne's units, before Fyne is.
func (f *frame) watch(resized func(fyne.Size)) {
	tellFyneOfSize := f.under.SetSizeCallback(func(under *glfw.Window, width, height int) {
		f.tellOfSize(under, width, height)
		f.note()
	})
	f.tellOfSize = func(under *glfw.Window, width, height int) {
		if scale := f.native.Canvas().Scale(); width > 0 && height > 0 { // Windows gives a minimised window no size
			resized(fyne.NewSize(float32(width)/scale, float32(height)/scale))
		}
		tellFyneOfSize(under, width, height)
	}
	f.tellOfPlace = f.under.SetPosCallback(func(under *glfw.Window, x, y int) {
		f.tellOfPlace(under, x, y)
		f.note()
	})
	f.under.SetMaximizeCallback(func(*glfw.Window, bool) { f.note() })
}

func (f *frame) has(attribute glfw.Hint) bool { return f.under.GetAttrib(attribute) == glfw.True }

func (f *frame) bounds() image.Rectangle {
	corner := image.Pt(f.under.GetPos())
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(f.under.GetSize()))}
}

func (f *frame) note() {
	switch {
	case f.has(glfw.Iconified) || !f.has(glfw.Visible) || display.IsFullScreen(f.under):
	case display.IsMaximised(f.under):
		f.awaitsMaximising = false
		f.tracker.NoteMaximised()
	default:
		f.tracker.NoteBounds(f.bounds(), f.native.Canvas().Scale())
	}
}

// room returns the pixels that the content can have on the window's screen, or zero if that is unknown.
func (f *frame) room() fyne.Size {
	screen := screens().Under(f.bounds())
	if screen.Empty() {
		return fyne.Size{}
	}
	return fyne.NewSize(float32(screen.Dx()), float32(screen.Dy()-f.titleBar()))
}

// titleBar returns its height when the window was last in sight. For any other window GLFW would wait for an answer that may never come.
func (f *frame) titleBar() int {
	if f.has(glfw.Visible) {
		_, f.lastTitleBar, _, _ = f.under.GetFrameSize()
	}
	return f.lastTitleBar
}

// put gives the window a place and a size, as far as the screens allow. It leaves it unmaximised, and returns what it has asked for.
func (f *frame) put(p placement.Placement) image.Rectangle {
	if f.has(glfw.Maximized) && !f.has(glfw.Iconified) {
		f.under.Restore()
	}
	p.Width, p.Height = max(p.Width, leastSize.Width), max(p.Height, leastSize.Height)
	bounds := screens().Fit(p.Bounds(f.native.Canvas().Scale()), f.titleBar())
	f.under.SetSize(bounds.Dx(), bounds.Dy())
	f.under.SetPos(bounds.Min.X, bounds.Min.Y)
	return bounds
}

// putBack is put and maximising, for a window that is being watched.
func (f *frame) putBack(p placement.Placement) {
	bounds := f.put(p)
	// X11 answers later. Until then Fyne may ask again for the place and the size that it has last heard of, which must be these.
	f.tellOfPlace(f.under, bounds.Min.X, bounds.Min.Y)
	f.tellOfSize(f.under, bounds.Dx(), bounds.Dy())
	f.awaitsMaximising = p.IsMaximised
	if p.IsMaximised {
		f.under.Maximize()
	}
	const mostWaits = 10
	f.followUp(mostWaits)
}

// followUp looks at what has come of putBack, once the desktop has had time to answer and shows the window.
func (f *frame) followUp(waitsLeft int) {
	look := func() {
		if !f.has(glfw.Visible) && waitsLeft > 0 {
			f.followUp(waitsLeft - 1)
			return
		}
		// When a game ends at once, the desktop may still be tidying up after the hiding, and wipe the request away.
		if f.awaitsMaximising {
			f.awaitsMaximising = false
			f.under.Maximize()
		}
		// A refusal is no answer at all, so Fyne is told the size that there is.
		width, height := f.under.GetSize()
		f.tellOfSize(f.under, width, height)
	}
	const timeToAnswer = 300 * time.Millisecond
	time.AfterFunc(timeToAnswer, func() { f.dispatch(look) })
}

// prepareToReturn is for a window that Porthole has hidden.
// X11 has forgotten that it was maximised, and its screen may have gone meanwhile.
func (f *frame) prepareToReturn() {
	isStillMaximised := runtime.GOOS == "windows" && f.has(glfw.Maximized)
	if !isStillMaximised {
		f.putBack(f.tracker.Latest())
	}
}

// show brings the window back from being hidden, minimised or on another workspace, as far as the desktop allows.
func (f *frame) show() {
	display.SkipWaitForSight(f.under)
	f.native.Show()
	// Restoring a window that is not minimised would take a maximised one back to its usual size.
	if f.has(glfw.Iconified) {
		display.SkipWaitForSight(f.under)
		f.under.Restore()
	}
}

// keepPlaceThrough makes a change at which Fyne sizes the window anew, and then puts the window back.
func (f *frame) keepPlaceThrough(change func()) {
	before := f.tracker.Latest()
	change()
	f.putBack(before)
}

// minimiser returns what takes the place of hiding on a Mac, and nil elsewhere. A click in the
// Dock never reaches Fyne, so a hidden window could not be had back there.
func (f *frame) minimiser() func() {
	if runtime.GOOS != "darwin" {
		return nil
	}
	return f.under.Iconify
}

// watchMinimising tells changed whenever the window is minimised or restored, which Fyne does not.
func (f *frame) watchMinimising(changed func(isMinimised bool)) {
	f.under.SetIconifyCallback(func(_ *glfw.Window, isMinimised bool) { changed(isMinimised) })
}
