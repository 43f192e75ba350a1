package gui

import (
	"log/slog"

	"fyne.io/fyne/v2"

	"porthole"
	"porthole/gui/internal/model"
	"porthole/gui/kit"
	"porthole/internal/desktop/pathdialog"
	"porthole/internal/home"
)

// An emptyWindow is on the screen, and has nothing in it yet.
type emptyWindow struct {
	app    fyne.App
	native fyne.Window
}

// openWindow shows the window, with nothing in it yet.
func openWindow(a fyne.App, _ home.Home) (opened *emptyWindow, err error) {
	defer func() {
		if cause := recover(); cause != nil { // GLFW panics at a display that does not answer
			slog.Error("no display", "cause", cause)
			err = errNoDisplay
		}
	}()
	native := a.NewWindow(porthole.App().Name)
	native.Resize(usualSize)
	native.CenterOnScreen()
	native.Show()
	// Without OpenGL, Fyne only logs that it could not make the window, and then runs on with nothing on screen.
	if handle, known := nativeHandle(native); known && handle == 0 {
		return nil, errNoOpenGL
	}
	return &emptyWindow{app: a, native: native}, nil
}

// fill gives the window its content, and joins it to the model and to the desktop.
func (e *emptyWindow) fill(theme *kit.Theme, m *model.Model) *window {
	w := newWindow(e.app, e.native, theme, m, platform{
		dispatch:   fyne.Do,
		minimise:   minimiser(e.native),
		restore:    restorer(e.native),
		choosePath: pathdialog.Choose,
		room:       screenRoom(),
	})
	watchMinimising(e.native, w.setMinimised)
	return w
}
