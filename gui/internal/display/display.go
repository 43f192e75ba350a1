// Package display asks the window system what neither Fyne nor GLFW can tell. It works only
// while GLFW is running, and only on Fyne's goroutine.
package display

// System is the real desktop. It implements input.Desktop.
type System struct{}
