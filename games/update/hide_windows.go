package update

import "syscall"

// hide does what the leading dot does elsewhere.
func hide(dir string) {
	if name, err := syscall.UTF16PtrFromString(dir); err == nil {
		_ = syscall.SetFileAttributes(name, syscall.FILE_ATTRIBUTE_HIDDEN)
	}
}
