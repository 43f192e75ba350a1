package pathdialog

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// The shell is called directly because github.com/sqweek/dialog, which serves macOS, gives its
// Windows dialogs no owner, so that they can fall behind the window, and cannot close them.
var (
	fileOpenDialogClass = windows.GUID{
		Data1: 0xDC1C5A9C, Data2: 0xE88A, Data3: 0x4DDE, Data4: [8]byte{0xA5, 0xA1, 0x60, 0xF8, 0x2A, 0x20, 0xAE, 0xF7},
	}
	fileOpenDialogInterface = windows.GUID{
		Data1: 0xD57C7288, Data2: 0xD4AD, Data3: 0x4768, Data4: [8]byte{0xBE, 0x02, 0x9D, 0x96, 0x95, 0x32, 0xD9, 0x60},
	}

	coCreateInstance  = windows.NewLazySystemDLL("ole32.dll").NewProc("CoCreateInstance")
	enumThreadWindows = windows.NewLazySystemDLL("user32.dll").NewProc("EnumThreadWindows")
	postMessage       = windows.NewLazySystemDLL("user32.dll").NewProc("PostMessageW")

	// A program can make only so many callbacks, so this one is made once.
	closeWindowCallback = windows.NewCallback(closeWindow)
)

// The places of methods in their interfaces, as shobjidl.h lists them.
const (
	methodRelease        = 2  // IUnknown
	methodShow           = 3  // IFileOpenDialog
	methodSetOptions     = 9  // IFileOpenDialog
	methodSetTitle       = 17 // IFileOpenDialog
	methodGetResult      = 20 // IFileOpenDialog
	methodGetDisplayName = 5  // IShellItem
)

const (
	optionKeepWorkingFolder = 0x8    // FOS_NOCHANGEDIR
	optionPickFolders       = 0x20   // FOS_PICKFOLDERS
	optionOnlyRealPaths     = 0x40   // FOS_FORCEFILESYSTEM
	optionPathMustExist     = 0x800  // FOS_PATHMUSTEXIST
	optionFileMustExist     = 0x1000 // FOS_FILEMUSTEXIST

	nameAsPath   = 0x80058000 // SIGDN_FILESYSPATH
	messageClose = 0x10       // WM_CLOSE

	errCancelled = comError(0x800704C7) // ERROR_CANCELLED
)

func showDialog(ctx context.Context, request Request) (string, error) {
	// COM ties the dialog to the thread that made it. The thread is never unlocked, so that it
	// ends with this goroutine, and nothing that the shell left on it reaches other code.
	runtime.LockOSThread()
	const alreadyInitialised = syscall.Errno(1)
	err := windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE)
	if err != nil && !errors.Is(err, alreadyInitialised) {
		return "", fmt.Errorf("%w: starting COM: %w", ErrUnavailable, err)
	}
	defer windows.CoUninitialize()

	dialog, err := newFileOpenDialog(request)
	if err != nil {
		return "", fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	defer dialog.release()

	closed := make(chan struct{})
	thread := windows.GetCurrentThreadId()
	keepOpen := context.AfterFunc(ctx, func() { closeThreadWindows(thread, closed) })
	err = dialog.call(methodShow, request.Parent)
	keepOpen()
	close(closed)
	if errors.Is(err, errCancelled) {
		return "", nil
	}
	if err != nil {
		return "", fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	return chosenPath(dialog)
}

// newFileOpenDialog returns an IFileOpenDialog that is ready to show.
func newFileOpenDialog(request Request) (*comObject, error) {
	title, err := windows.UTF16PtrFromString(request.Title)
	if err != nil {
		return nil, err
	}
	var dialog *comObject
	result, _, _ := coCreateInstance.Call(
		uintptr(unsafe.Pointer(&fileOpenDialogClass)),
		0,
		windows.CLSCTX_INPROC_SERVER,
		uintptr(unsafe.Pointer(&fileOpenDialogInterface)),
		uintptr(unsafe.Pointer(&dialog)),
	)
	err = resultError(result)
	if err != nil {
		return nil, err
	}

	var options uintptr = optionKeepWorkingFolder | optionOnlyRealPaths | optionPathMustExist | optionFileMustExist
	if request.Folder {
		options |= optionPickFolders
	}
	err = dialog.call(methodSetOptions, options)
	if err == nil {
		err = dialog.call(methodSetTitle, uintptr(unsafe.Pointer(title)))
	}
	if err != nil {
		dialog.release()
		return nil, err
	}
	return dialog, nil
}

// chosenPath returns what the player chose in a dialog that has closed.
func chosenPath(dialog *comObject) (string, error) {
	var item *comObject
	err := dialog.call(methodGetResult, uintptr(unsafe.Pointer(&item)))
	if err != nil {
		return "", fmt.Errorf("reading the choice: %w", err)
	}
	defer item.release()

	var path *uint16
	err = item.call(methodGetDisplayName, nameAsPath, uintptr(unsafe.Pointer(&path)))
	if err != nil {
		return "", fmt.Errorf("reading the chosen path: %w", err)
	}
	defer windows.CoTaskMemFree(unsafe.Pointer(path))
	return windows.UTF16PtrToString(path), nil
}

// closeThreadWindows closes the dialog from outside its thread, which its own Close method cannot.
// It keeps trying until closed, since the dialog may not be up yet, or may have a question over it.
func closeThreadWindows(thread uint32, closed <-chan struct{}) {
	for {
		select {
		case <-closed:
			return
		case <-time.After(100 * time.Millisecond):
			_, _, _ = enumThreadWindows.Call(uintptr(thread), closeWindowCallback, 0)
		}
	}
}

// closeWindow spares hidden windows, since COM keeps one of its own on the thread.
func closeWindow(window windows.HWND, _ uintptr) uintptr {
	if windows.IsWindowVisible(window) {
		_, _, _ = postMessage.Call(uintptr(window), messageClose, 0, 0)
	}
	const goOnToNextWindow = 1
	return goOnToNextWindow
}

// A comObject is the start of any COM object: a pointer to its table of methods.
type comObject struct{ methods *[32]uintptr }

// call calls a method. The directive keeps in place whatever a caller passes as uintptr(unsafe.Pointer(...)).
//
//go:uintptrescapes
func (o *comObject) call(method int, arguments ...uintptr) error {
	arguments = append([]uintptr{uintptr(unsafe.Pointer(o))}, arguments...)
	result, _, _ := syscall.SyscallN(o.methods[method], arguments...)
	return resultError(result)
}

func (o *comObject) release() {
	_ = o.call(methodRelease)
}

// A comError is an HRESULT that means failure.
type comError uint32

// Error implements error.
func (e comError) Error() string {
	return fmt.Sprintf("the shell failed with %#x", uint32(e))
}

func resultError(result uintptr) error {
	if int32(result) < 0 {
		return comError(result)
	}
	return nil
}
