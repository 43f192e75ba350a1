package gui

import (
	"runtime"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// glfwWindow returns the window under Fyne's, for what Fyne has no call for. Fyne does not hand it
// out, but it does make it the current OpenGL context on request.
func glfwWindow(w fyne.Window) (under *glfw.Window) {
	if drawn, ok := w.(interface{ RunWithContext(func()) }); ok {
		drawn.RunWithContext(func() { under = glfw.GetCurrentContext() })
	}
	return under
}

// restorer returns what brings a minimised window back, which Show and RequestFocus do not on Windows.
func restorer(w fyne.Window) func() {
	return func() {
		// Restoring a window that is not minimised would take a maximised one back to its usual size.
		if under := glfwWindow(w); under != nil && under.GetAttrib(glfw.Iconified) == glfw.True {
			under.Restore()
		}
	}
}

// minimiser returns what takes the place of hiding on a Mac, and nil elsewhere. A click in the
// Dock never reaches Fyne, so a hidden window could not be had back there.
func minimiser(w fyne.Window) func() {
	if runtime.GOOS != "darwin" {
		return nil
	}
	return func() {
		if under := glfwWindow(w); under != nil {
			under.Iconify()
		}
	}
}
