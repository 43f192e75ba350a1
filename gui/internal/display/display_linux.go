package display

/*
#cgo LDFLAGS: -lX11
#include <X11/XKBlib.h>

// These are GLFW's, which its Go package links into the program without offering its header.
typedef void (*ErrorCallback)(int, const char*);
ErrorCallback glfwSetErrorCallback(ErrorCallback);
const char* glfwGetX11SelectionString(void);
Display* glfwGetX11Display(void);

// To GLFW it is an error that nothing is selected, and its Go package would panic over that at its next call.
static const char* readSelection(void) {
	ErrorCallback callback = glfwSetErrorCallback(NULL);
	const char* text = glfwGetX11SelectionString();
	glfwSetErrorCallback(callback);
	return text;
}

static int capsLockIsOn(void) {
	XkbStateRec state;
	if (XkbGetState(glfwGetX11Display(), XkbUseCoreKbd, &state) != Success) {
		return 0;
	}
	return (state.locked_mods & LockMask) != 0;
}

static const char* readDPI(void) { return XGetDefault(glfwGetX11Display(), "Xft", "dpi"); }
*/
import "C"

import (
	"strconv"
	"strings"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// CapsLockIsOn implements input.Desktop.
func (System) CapsLockIsOn() bool { return C.capsLockIsOn() != 0 }

// Selection implements input.Desktop.
func (System) Selection() string { return C.GoString(C.readSelection()) }

// SetSelection implements input.Desktop.
func (System) SetSelection(text string) { glfw.SetX11SelectionString(text) }

// Scale returns the scale that the desktop asks for, which Fyne ignores on X11, and whether it asks for one.
// GLFW has it too, but cannot tell a desktop that asks for 100 percent from one that says nothing.
func Scale() (scale float64, isSet bool) {
	const usualDPI = 96
	dpi, err := strconv.ParseFloat(strings.TrimSpace(C.GoString(C.readDPI())), 64)
	scale = dpi / usualDPI
	return scale, err == nil && scale >= 0.5 && scale <= 8
}
