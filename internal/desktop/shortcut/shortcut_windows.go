package shortcut

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// The .lnk file is written by the Windows shell's own COM object, because the format has more to it
// than its document says. These identify that object and its two interfaces.
var (
	shellLinkClass = windows.GUID{Data1: 0x00021401, Data4: [8]byte{0xC0, 7: 0x46}}
	iShellLinkW    = windows.GUID{Data1: 0x000214F9, Data4: [8]byte{0xC0, 7: 0x46}}
	iPersistFile   = windows.GUID{Data1: 0x0000010B, Data4: [8]byte{0xC0, 7: 0x46}}

	coCreateInstance = windows.NewLazySystemDLL("ole32.dll").NewProc("CoCreateInstance")
)

// The index of each method in its COM interface's table.
const (
	queryInterface = 0
	release        = 2
	save           = 6
	setArguments   = 11
	setPath        = 20
)

type comObject struct{ methods *[32]uintptr }

func (o *comObject) call(method int, first, second unsafe.Pointer) error {
	result, _, _ := syscall.SyscallN(o.methods[method], uintptr(unsafe.Pointer(o)), uintptr(first), uintptr(second))
	return resultError(result)
}

func (o *comObject) callWithText(method int, text string) error {
	wide, err := windows.UTF16PtrFromString(text)
	if err != nil {
		return err
	}
	return o.call(method, unsafe.Pointer(wide), nil)
}

func (o *comObject) close() { _ = o.call(release, nil, nil) }

func resultError(result uintptr) error {
	if int32(result) < 0 {
		return fmt.Errorf("the shell failed with %#x", uint32(result))
	}
	return nil
}

// Create writes the shortcut, and returns where.
func (s Shortcut) Create() (string, error) {
	desktop, err := windows.KnownFolderPath(windows.FOLDERID_Desktop, windows.KF_FLAG_CREATE)
	if err != nil {
		return "", err
	}
	path := filepath.Join(desktop, s.fileName()+".lnk")
	return path, s.writeLink(path)
}

// CheckProgram returns nil. Only macOS runs a program from a disk image, whose path will not last.
func (s Shortcut) CheckProgram() error { return nil }

func (s Shortcut) writeLink(path string) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	const alreadyInitialised = syscall.Errno(1)
	err := windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED)
	if err == nil || errors.Is(err, alreadyInitialised) {
		defer windows.CoUninitialize()
	}

	var link, file *comObject
	result, _, _ := coCreateInstance.Call(uintptr(unsafe.Pointer(&shellLinkClass)), 0, windows.CLSCTX_INPROC_SERVER,
		uintptr(unsafe.Pointer(&iShellLinkW)), uintptr(unsafe.Pointer(&link)))
	if err := resultError(result); err != nil {
		return err
	}
	defer link.close()
	if err := link.call(queryInterface, unsafe.Pointer(&iPersistFile), unsafe.Pointer(&file)); err != nil {
		return err
	}
	defer file.close()

	arguments := ""
	for _, arg := range s.Args {
		arguments += " " + windows.EscapeArg(arg)
	}
	pathErr := link.callWithText(setPath, s.Program)
	argumentsErr := link.callWithText(setArguments, arguments)
	saveErr := file.callWithText(save, path)
	return errors.Join(pathErr, argumentsErr, saveErr)
}
