package display

import "golang.org/x/sys/windows"

var getKeyState = windows.NewLazySystemDLL("user32.dll").NewProc("GetKeyState")

// CapsLockIsOn implements input.Desktop.
func (System) CapsLockIsOn() bool {
	const isToggled = 1
	state, _, _ := getKeyState.Call(windows.VK_CAPITAL) // it cannot fail
	return state&isToggled != 0
}
