package gui

import (
	"cmp"
	"log/slog"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"

	"porthole"
	"porthole/gui/internal/display"
	"porthole/gui/internal/input"
	"porthole/gui/internal/model"
	"porthole/gui/kit"
	"porthole/internal/desktop/pathdialog"
	"porthole/internal/desktop/placement"
	"porthole/internal/home"
)

// An openedWindow is on the screen. It is empty until fill.
type openedWindow struct {
	app   fyne.App
	frame *frame
	zoom  *zoom
}

// openWindow shows the window where it was left, or else in the middle of the screen.
func openWindow(a fyne.App, h home.Home) (opened *openedWindow, err error) {
	defer func() {
		if cause := recover(); cause != nil { // GLFW panics at a display that does not answer
			slog.Error("no display", "cause", cause)
			err = errNoDisplay
		}
	}()
	memory := placement.Memory{State: h.State}
	left := memory.Load()
	isNew := !left.HasPlace()
	if isNew {
		left.Width, left.Height = usualSize.Components()
	}

	native := a.NewWindow(porthole.App().Name)
	native.CenterOnScreen()
	zoom := newZoom(display.Scale())
	zoom.set(cmp.Or(left.Zoom, zoom.usual))
	native.Resize(fyne.NewSize(left.Width, left.Height))
	native.SetContent(&fyne.Container{Layout: &placeholder{native: native}})
	native.Show()
	// Without OpenGL, Fyne only logs that it could not make the window, and then runs on with nothing on screen.
	if handle, known := nativeHandle(native); known && handle == 0 {
		return nil, errNoOpenGL
	}
	input.Current = display.System{}

	f := &frame{native: native, under: glfwWindow(native)}
	if isNew {
		left.X, left.Y = screens().CornerForMiddle(left.Bounds(native.Canvas().Scale()).Size())
	}
	f.tracker = placement.NewTracker(left, memory.Save)
	f.put(left)
	return &openedWindow{app: a, frame: f, zoom: zoom}, nil
}

// A placeholder lays out an empty window. Fyne asks it for its size between making the window and first showing it,
// and that is the only moment at which the wait in that showing can be skipped.
type placeholder struct {
	native fyne.Window
	// under is looked for only until it is there. Later calls come while Fyne paints, and looking would take away its OpenGL context.
	under *glfw.Window
}

func (p *placeholder) MinSize([]kit.Object) fyne.Size {
	if p.under == nil {
		p.under = glfwWindow(p.native)
		if p.under != nil {
			display.SkipWaitForSight(p.under)
		}
	}
	return fyne.NewSquareSize(1)
}

func (*placeholder) Layout([]kit.Object, fyne.Size) {}

// fill gives the window its content, and joins it to the model and to the desktop.
func (o *openedWindow) fill(theme *kit.Theme, m *model.Model, request Request) *window {
	// A script or a shortcut that names no game means the first, and not whichever was looked at last.
	if request != (Request{}) {
		o.frame.tracker.NoteTab("")
	}
	outline := &outline{least: leastSize}
	o.frame.watch(outline.follow)
	left := o.frame.tracker.Latest()
	w := newWindow(o.app, o.frame.native, theme, m, platform{
		dispatch:   fyne.Do,
		minimise:   o.frame.minimiser(),
		restore:    o.frame.show,
		choosePath: pathdialog.Choose,
		frame:      o.frame,
		outline:    outline,
		zoom:       o.zoom,
		memory:     o.frame.tracker,
	})
	o.frame.dispatch = w.dispatch
	o.frame.putBack(left) // Fyne sizes a window anew when it gets content, so only now can it be maximised
	o.frame.watchMinimising(w.setMinimised)
	return w
}

// close saves the window's place. It is for when Fyne has stopped.
func (o *openedWindow) close() {
	o.frame.tracker.Close()
	o.zoom.undo()
}
