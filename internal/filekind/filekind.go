// Package filekind tells an ordinary file from what only looks like one.
package filekind

import "io/fs"

// IsFile reports whether a mode is that of a file with content. Unlike FileMode.IsRegular it takes
// in a file in OneDrive or another cloud folder on Windows, which Go reports as irregular.
func IsFile(mode fs.FileMode) bool { return mode.Type()&^fs.ModeIrregular == 0 }
