//go:build !linux

package display

import "github.com/go-gl/glfw/v3.3/glfw"

// Selection implements input.Desktop. Only X11 keeps one.
func (System) Selection() string { return "" }

// SetSelection implements input.Desktop.
func (System) SetSelection(string) {}

// SkipWaitForSight does nothing, since GLFW waits for a window only on X11.
func SkipWaitForSight(*glfw.Window) {}

// IsMaximised reports whether a window is maximised.
func IsMaximised(window *glfw.Window) bool { return window.GetAttrib(glfw.Maximized) == glfw.True }

// IsFullScreen is false, since only X11 is asked.
func IsFullScreen(*glfw.Window) bool { return false }

// Scale reports that there is no scale to add, since Fyne follows this system's by itself.
func Scale() (scale float64, isSet bool) { return 1, false }
