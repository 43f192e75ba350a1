package bunzip

import (
	"encoding/binary"
	"io"
)

// A byteSource gives an archive's bytes. It returns at least one from offset on, or else why there is none.
type byteSource interface {
	bytesFrom(offset int64) ([]byte, error)
}

// A bitReader reads from the highest bit down. Past the end of its input it gives zeros, and
// remembers having done so: that spares the inner loops an error check for every symbol.
type bitReader struct {
	from   byteSource
	err    error
	unread []byte
	offset int64 // of the byte after unread

	window  uint64 // the next bits, at the top
	count   int    // how many bits the window holds
	padding int    // how many zero bits have been added past the end of the input
}

// readBitsAt returns a reader whose next bit is the one at position, counted from the start of the archive.
func readBitsAt(from byteSource, position int64) *bitReader {
	b := &bitReader{from: from, offset: position / 8}
	b.take(int(position % 8))
	return b
}

// position is that of the next bit.
func (b *bitReader) position() int64 {
	return 8*(b.offset-int64(len(b.unread))) - int64(b.count-b.padding)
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
		if len(b.unread) == 0 && b.err == nil {
			b.unread, b.err = b.from.bytesFrom(b.offset)
			b.offset += int64(len(b.unread))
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

func (b *bitReader) takeMagic() uint64 {
	high := uint64(b.take(magicBits / 2))
	return high<<(magicBits/2) | uint64(b.take(magicBits/2))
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
