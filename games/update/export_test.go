package update

import "testing"

// SetCheckpoint has f called before each change to the disk, until undo.
func SetCheckpoint(f func() error) (undo func()) {
	before := checkpoint
	checkpoint = f
	return func() { checkpoint = before }
}

// SetMaxFileBytes lowers the limit on a file for one test.
func SetMaxFileBytes(tb testing.TB, n int64) {
	before := maxFileBytes
	maxFileBytes = n
	tb.Cleanup(func() { maxFileBytes = before })
}
