package update

import (
	"os"

	"golang.org/x/sync/errgroup"
)

// flushEvery is how many bytes are written to a file before the disk is asked to take them.
const flushEvery = 8 << 20

// A flushingWriter has the disk take a large file while the rest is still being unpacked.
// Otherwise every core would wait at the end, while the disk took all of it.
type flushingWriter struct {
	file      *os.File
	unflushed int
	flushing  errgroup.Group
}

func newFlushingWriter(file *os.File) *flushingWriter {
	w := &flushingWriter{file: file}
	w.flushing.SetLimit(1)
	return w
}

func (w *flushingWriter) Write(p []byte) (int, error) {
	n, err := diskWriter{w.file}.Write(p)
	w.unflushed += n
	if w.unflushed >= flushEvery && w.flushing.TryGo(w.file.Sync) {
		w.unflushed = 0
	}
	return n, err
}

// wait returns when no flush is under way. Its error counts even if a later flush works, since Linux reports a lost write only once.
func (w *flushingWriter) wait() error { return asDiskError(w.flushing.Wait()) }
