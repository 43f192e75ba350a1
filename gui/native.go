package gui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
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

// nativeHandle returns the system's own number for a window, which is 0 until the system has made
// it. known is false where the driver has no such number.
func nativeHandle(w fyne.Window) (handle uintptr, known bool) {
	native, ok := w.(driver.NativeWindow)
	if !ok {
		return 0, false
	}
	native.RunNative(func(context any) {
		switch c := context.(type) {
		case driver.X11WindowContext:
			handle, known = c.WindowHandle, true
		case driver.WindowsWindowContext:
			handle, known = c.HWND, true
		case driver.MacWindowContext:
			handle, known = c.NSWindow, true
		}
	})
	return handle, known
}
