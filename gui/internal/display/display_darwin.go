package display

/*
#cgo LDFLAGS: -framework CoreGraphics
#include <CoreGraphics/CoreGraphics.h>

static int capsLockIsOn(void) {
	return (CGEventSourceFlagsState(kCGEventSourceStateCombinedSessionState) & kCGEventFlagMaskAlphaShift) != 0;
}
*/
import "C"

// CapsLockIsOn implements input.Desktop.
func (System) CapsLockIsOn() bool { return C.capsLockIsOn() != 0 }
