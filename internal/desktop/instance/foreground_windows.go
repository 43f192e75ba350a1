package instance

import "golang.org/x/sys/windows"

// allowFirstWindowToFront lets the first window come to the front. Windows gives that right only to
// the program that the player has just started, which is this one.
func allowFirstWindowToFront() {
	const anyProcess = 0xFFFFFFFF
	_, _, _ = windows.NewLazySystemDLL("user32.dll").NewProc("AllowSetForegroundWindow").Call(anyProcess)
}
