package update

import (
	"errors"
	"io"
	"sync"

	"porthole/internal/bunzip"
	"porthole/internal/fault"
)

var errCorrupt = fault.BadDownload.New("its download is corrupt or cut short. Try again later")

// An unpacker reads bzip2. They are reused, since a game may have thousands of small files.
type unpacker struct{ decoder bunzip.Reader }

var unpackers = sync.Pool{New: func() any { return new(unpacker) }}

func newUnpacker(packed io.Reader) *unpacker {
	u := unpackers.Get().(*unpacker)
	u.decoder.Reset(packed)
	return u
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.decoder.Read(p)
	if errors.Is(err, bunzip.ErrCorrupt) {
		err = errCorrupt
	}
	return n, err
}

func (u *unpacker) Close() {
	u.decoder.Reset(nil)
	unpackers.Put(u)
}
