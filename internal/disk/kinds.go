// Package disk is the safe ways to look at, read and write a file.
//
// A write leaves the whole old file or the whole new one, even after a crash. A read has a limit. A name
// can be looked up in any capitals, because a Windows game under Wine does so on a disk that tells them apart.
package disk

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"
)

// IsFile reports whether a mode is that of a file with content. Unlike FileMode.IsRegular it takes
// in a file in OneDrive or another cloud folder on Windows, which Go reports as irregular.
func IsFile(mode fs.FileMode) bool { return mode.Type()&^fs.ModeIrregular == 0 }

// AreSame reports whether two paths lead to one file or folder.
func AreSame(one, other string) bool {
	oneInfo, oneErr := os.Stat(one)
	otherInfo, otherErr := os.Stat(other)
	return oneErr == nil && otherErr == nil && os.SameFile(oneInfo, otherInfo)
}

// IsWindowsDevice reports whether Windows takes a name for a device, which it does whatever the extension is.
func IsWindowsDevice(name string) bool {
	stem, _, _ := strings.Cut(strings.ToUpper(name), ".")
	stem = strings.TrimRight(stem, " ")
	if strings.HasPrefix(stem, "COM") || strings.HasPrefix(stem, "LPT") {
		number := stem[len("COM"):]
		return utf8.RuneCountInString(number) == 1 && strings.ContainsAny(number, "0123456789¹²³")
	}
	return slices.Contains([]string{"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"}, stem)
}

// IsWindowsProgram reports whether a name is that of a Windows program.
func IsWindowsProgram(name string) bool { return strings.EqualFold(filepath.Ext(name), ".exe") }

// IsFileAt reports whether a path leads to a file with content.
func IsFileAt(path string) bool {
	info, err := os.Stat(path)
	return err == nil && IsFile(info.Mode())
}

// MakeExecutable lets whoever may read a file run it.
func MakeExecutable(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	readBits := info.Mode() & 0o444
	return os.Chmod(path, info.Mode()|readBits>>2)
}

// Exists reports whether a path leads to anything.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// IsTaken reports whether anything has a path as its name, even a link that leads nowhere.
func IsTaken(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// IsFileIn reports whether path names a file, as it stands or from dir. A Windows program in dir may be in any capitals.
func IsFileIn(dir, path string) bool {
	switch {
	case path == "", filepath.IsAbs(path):
	case IsWindowsProgram(path):
		path = PathInAnyCase(dir, filepath.ToSlash(path))
	default:
		path = filepath.Join(dir, path)
	}
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// IsWithin reports whether a path is dir, or lies below it. It compares only their names.
func IsWithin(path, dir string) bool {
	below, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(below)
}
