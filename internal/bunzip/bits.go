package bunzip

import (
	"encoding/binary"
	"io"
)

// A bitReader reads from the highest bit down. Past the end of its input it gives zeros, and
// remembers having done so: that spares the inner loops an error check for every symbol.
type bitReader struct {
	from   io.Reader
	err    error
	buffer [64 << 10]byte
	unread []byte

	window  uint64 // the next bits, at the top
	count   int    // how many bits the window holds
	padding int    // how many zero bits have been added past the end of the input
}

func (b *bitReader) reset(from io.Reader) {
	b.from = from
	b.err = nil
	b.unread = nil
	b.window = 0
	b.count = 0
	b.padding = 0
}

// fill tops the window up to at least 32 bits.
func (b *bitReader) fill() {
	if len(b.unread) >= 4 {
		b.window |= uint64(binary.BigEndian.Uint32(b.unread)) << (32 - b.count)
		b.unread = b.unread[4:]
		b.count += 32
		return
	}
	for ; b.count < 32; b.count += 8 {
		for len(b.unread) == 0 && b.err == nil {
			var n int
			n, b.err = b.from.Read(b.buffer[:])
			b.unread = b.buffer[:n]
		}
		if len(b.unread) == 0 {
			b.padding += 8
			continue
		}
		b.window |= uint64(b.unread[0]) << (56 - b.count)
		b.unread = b.unread[1:]
	}
}

// take returns the next n bits, at most 32.
func (b *bitReader) take(n int) uint32 {
	if b.count < n {
		b.fill()
	}
	value := uint32(b.window >> (64 - n))
	b.window <<= n
	b.count -= n
	return value
}

// align skips to the next byte boundary.
func (b *bitReader) align() { b.take(b.count % 8) }

func (b *bitReader) atEnd() bool {
	if b.count == 0 {
		b.fill()
	}
	return b.count == b.padding
}

// overrun reports whether bits were taken that the input did not have.
func (b *bitReader) overrun() bool { return b.count < b.padding }

// failure is why the input ended early.
func (b *bitReader) failure() error {
	if b.err == io.EOF { //nolint:errorlint // a wrapped EOF is the source's own failure
		return ErrCorrupt
	}
	return b.err
}
