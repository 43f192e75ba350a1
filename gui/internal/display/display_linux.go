package display

/*
#cgo LDFLAGS: -lX11
#include <X11/Xatom.h>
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

static void pretendInSight(Window window) {
	XEvent event = {.xvisibility = {.type = VisibilityNotify, .display = glfwGetX11Display(), .window = window}};
	XPutBackEvent(glfwGetX11Display(), &event);
}

static int hasState(Window window, const char* name) {
	Display* display = glfwGetX11Display();
	Atom wanted = XInternAtom(display, name, False);
	Atom property = XInternAtom(display, "_NET_WM_STATE", False);
	Atom type;
	int format, isFound = 0;
	unsigned long count = 0, left;
	unsigned char* states = NULL;
	XGetWindowProperty(display, window, property, 0, 64, False, XA_ATOM, &type, &format, &count, &left, &states);
	if (states != NULL) {
		for (unsigned long i = 0; i < count; i++) {
			isFound |= ((Atom*)states)[i] == wanted;
		}
		XFree(states);
	}
	return isFound;
}

static int isMaximised(Window window) {
	return hasState(window, "_NET_WM_STATE_MAXIMIZED_VERT") && hasState(window, "_NET_WM_STATE_MAXIMIZED_HORZ");
}

static int isFullScreen(Window window) { return hasState(window, "_NET_WM_STATE_FULLSCREEN"); }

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

// SkipWaitForSight must come before each call that shows or restores a window. GLFW waits there until the window is in sight,
// and its time limit fails while any other event is queued. For a window on another workspace it would spin until the player went there.
func SkipWaitForSight(window *glfw.Window) { C.pretendInSight(C.Window(window.GetX11Window())) }

// IsMaximised reports whether a window is maximised both ways. GLFW says so also of one that is only snapped to a side.
func IsMaximised(window *glfw.Window) bool {
	return C.isMaximised(C.Window(window.GetX11Window())) != 0
}

// IsFullScreen reports whether the window manager has given a window the whole screen.
func IsFullScreen(window *glfw.Window) bool {
	return C.isFullScreen(C.Window(window.GetX11Window())) != 0
}

// Scale returns the scale that the desktop asks for, which Fyne ignores on X11, and whether it asks for one.
// GLFW has it too, but cannot tell a desktop that asks for 100 percent from one that says nothing.
func Scale() (scale float64, isSet bool) {
	const usualDPI = 96
	dpi, err := strconv.ParseFloat(strings.TrimSpace(C.GoString(C.readDPI())), 64)
	scale = dpi / usualDPI
	return scale, err == nil && scale >= 0.5 && scale <= 8
}
