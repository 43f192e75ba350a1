package update

import (
	"bufio"
	"errors"
	"io"
	"sync"

	"github.com/dsnet/compress/bzip2"
)

var errCorrupt = errors.New("its download is corrupt or cut short. Try again later")

// An unpacker reads bzip2. This decoder takes little more than half the time of the standard
// library's, and decoding is what bounds an install on a fast line.
type unpacker struct {
	decoder  *bzip2.Reader
	input    *bufio.Reader
	finished bool
}

// unpackers are reused, since each holds some 10 MiB of tables.
var unpackers = sync.Pool{New: func() any {
	decoder, _ := bzip2.NewReader(nil, nil) // it fails only for a configuration
	return &unpacker{decoder: decoder, input: bufio.NewReaderSize(nil, 64<<10)}
}}

func newUnpacker(packed io.Reader) *unpacker {
	u := unpackers.Get().(*unpacker)
	u.finished = false
	u.input.Reset(packed)
	_ = u.decoder.Reset(u.input)
	return u
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	// The decoder reports bad input by panics of its own, and lets any other through.
	defer func() {
		if recover() != nil {
			n, err = 0, errCorrupt
		}
	}()
	n, err = u.decoder.Read(p)
	if u.finished = isEnd(err); err != nil && !u.finished {
		err = errCorrupt
	}
	return n, err
}

// Close offers the unpacker for reuse if it has reached its end. Reset does not clear a block
// that was left half-read, which would come out at the start of the next file.
func (u *unpacker) Close() {
	if u.finished {
		u.input.Reset(nil)
		unpackers.Put(u)
	}
}
