// Package bunzip decodes bzip2, and accepts what the bzip2 program does.
//
// On a fast connection, decoding is the slowest part of an install. Other decoders spend most of their
// time waiting for memory while they undo the Burrows-Wheeler transform. This one overlaps those
// waits: see unsort.
package bunzip

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/bits"
)

// ErrCorrupt is the error for input that is not whole, sound bzip2.
var ErrCorrupt = errors.New("corrupt bzip2 data")

const (
	blockMagic = 0x314159265359
	endMagic   = 0x177245385090
	// longestTrailer bounds what is passed over after the last stream, in bytes.
	longestTrailer = 16 << 20
)

// Reader decodes one or more streams in a row. Its zero value is ready for Reset, and one
// that is used again keeps its buffers, which come to 7 MB.
type Reader struct {
	in      bitReader
	symbols symbolReader
	sorter  unsorter

	decodeState
}

// decodeState is the part of a Reader that Reset clears. The rest is buffers, which are kept.
type decodeState struct {
	err error
	// limit is the stream's largest block, or zero between streams.
	limit   int
	streams int

	// block is the unread part of the current block, whose runs are not yet expanded.
	block   []byte
	inBlock bool
	last    byte
	same    int // how many of last have come in a row
	repeat  int // how many more of last are still to be written

	crc, wantCRC, streamCRC uint32
}

// Reset makes the reader decode from.
func (r *Reader) Reset(from io.Reader) {
	r.in.reset(from)
	r.decodeState = decodeState{}
}

// Read implements io.Reader. A block's checksum is checked after its last byte is read.
func (r *Reader) Read(p []byte) (int, error) {
	for r.err == nil && len(p) > 0 {
		if n := r.expandRuns(p); n > 0 {
			r.crc = updateCRC(r.crc, p[:n])
			return n, nil
		}
		r.err = r.nextBlock()
		if r.in.overrun() {
			r.err = r.in.failure()
		}
	}
	return 0, r.err
}

// expandRuns undoes the first stage of compression, in which four equal bytes are followed by a count of more.
func (r *Reader) expandRuns(p []byte) int {
	// The loop works on local copies, which the compiler can keep in registers.
	block, last, same, repeat := r.block, r.last, r.same, r.repeat
	n, i := 0, 0
	for n < len(p) && (repeat > 0 || i < len(block)) {
		if repeat > 0 {
			p[n] = last
			n++
			repeat--
			continue
		}
		b := block[i]
		i++
		if same == 4 {
			repeat = int(b)
			same = 0
			continue
		}
		same++
		if b != last {
			same = 1
		}
		p[n] = b
		last = b
		n++
	}
	r.block, r.last, r.same, r.repeat = block[i:], last, same, repeat
	return n
}

func (r *Reader) nextBlock() error {
	if r.inBlock && bits.Reverse32(r.crc) != r.wantCRC {
		return ErrCorrupt
	}
	r.inBlock = false
	if r.limit == 0 {
		return r.beginStream()
	}
	magic := uint64(r.in.take(24)) << 24
	magic |= uint64(r.in.take(24))
	crc := r.in.take(32)
	if magic == endMagic && crc == r.streamCRC {
		r.in.align()
		r.limit = 0
		return nil
	}
	if magic != blockMagic {
		return ErrCorrupt
	}
	randomised := r.in.take(1) != 0
	origin := int(r.in.take(24))
	sorted, ok := r.symbols.read(&r.in, r.limit)
	if !ok || origin >= len(sorted) {
		return ErrCorrupt
	}
	r.block = r.sorter.unsort(sorted, origin)
	r.inBlock = true
	r.same = 0
	if randomised {
		derandomise(r.block)
	}
	r.crc = 0
	r.wantCRC = crc
	r.streamCRC = bits.RotateLeft32(r.streamCRC, 1) ^ crc
	return nil
}

func (r *Reader) beginStream() error {
	if r.streams > 0 && r.in.atEnd() {
		return r.in.err
	}
	const lowest, highest = "BZh1", "BZh9"
	var header [len(lowest)]byte
	for i := range header {
		header[i] = byte(r.in.take(8))
		if header[i] >= lowest[i] && header[i] <= highest[i] {
			continue
		}
		if r.streams == 0 || r.in.overrun() {
			return ErrCorrupt
		}
		return r.skipTrailer()
	}
	r.limit = int(header[3]-'0') * 100_000
	r.streamCRC = 0
	r.streams++
	return nil
}

// skipTrailer passes over what follows the last stream, as bzip2 does. It is read to its end,
// so that the caller's checksum of the archive covers all of it.
func (r *Reader) skipTrailer() error {
	for range longestTrailer {
		if r.in.atEnd() {
			return r.in.err
		}
		r.in.take(8)
	}
	return ErrCorrupt
}

// updateCRC returns bzip2's checksum with its bits in reverse order. That equals the usual CRC-32 of
// the data with each byte's bits reversed, which the processor computes far faster than a table could.
// So the data is reversed in place, summed, and reversed back.
func updateCRC(crc uint32, data []byte) uint32 {
	reverseBits := func(chunk []byte) {
		for ; len(chunk) >= 8; chunk = chunk[8:] {
			binary.BigEndian.PutUint64(chunk, bits.Reverse64(binary.LittleEndian.Uint64(chunk)))
		}
		for i, b := range chunk {
			chunk[i] = bits.Reverse8(b)
		}
	}
	reverseBits(data)
	crc = crc32.Update(crc, crc32.IEEETable, data)
	reverseBits(data)
	return crc
}
