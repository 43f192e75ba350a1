// Package filekind tells an ordinary file from what only looks like one.
package filekind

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
