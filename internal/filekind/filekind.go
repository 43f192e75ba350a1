// Package filekind tells an ordinary file from what only looks like one.
package filekind

import (
	"io/fs"
	"os"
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
