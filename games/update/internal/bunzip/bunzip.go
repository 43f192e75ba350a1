// Package bunzip decodes bzip2 on up to eight cores, and accepts what the bzip2 program does.
//
// On a fast connection, decoding is the slowest part of an install. Other decoders spend most of their
// time waiting for memory while they undo the Burrows-Wheeler transform. This one overlaps those
// waits: see unsort.
//
// An archive does not say where its blocks begin. So it is cut wherever the block magic occurs, and each
// segment is decoded ahead on the guess that it is a block. A Reader still goes through the archive from
// block to block. It takes a segment's result only if that begins where the last block ended, and where
// there is no such result it decodes the block itself. A wrong guess costs time, and changes nothing.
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

// longestTrailer bounds what is passed over after the last stream, in bytes.
const longestTrailer = 16 << 20

// Reader decodes one or more streams in a row.
type Reader struct {
	ahead lookahead
	// own decodes the blocks that were not decoded ahead, into ownBlock. It is not one of the budget's,
	// because it may have to wait for the source in the middle of a block.
	own      *blockDecoder
	ownBlock block

	err error
	// position is that of the bit after the current block, header or end of a stream.
	position int64
	// limit is the stream's largest block, or zero between streams.
	limit   int
	streams int

	inBlock                 bool
	runs                    expander
	crc, wantCRC, streamCRC uint32
}

// NewReader returns a reader of an archive, which must be closed. It reads from only during its own Read.
func (b *Budget) NewReader(from io.Reader) *Reader {
	b.countReaders(+1)
	return &Reader{ahead: lookahead{budget: b, splitter: splitter{from: from}}}
}

// Close gives the reader's share of the budget back. It must be called once, and no Read may follow it.
func (r *Reader) Close() {
	r.ahead.drop(len(r.ahead.segments))
	r.ahead.budget.countReaders(-1)
}

// Read implements io.Reader. A block's checksum is checked after its last byte is read.
func (r *Reader) Read(p []byte) (int, error) {
	for r.err == nil && len(p) > 0 {
		if n := r.runs.read(p); n > 0 {
			r.crc = updateCRC(r.crc, p[:n])
			return n, nil
		}
		r.err = r.advance()
	}
	return 0, r.err
}

// advance ends the current block, and reads what comes next: a stream's header, a block, or a stream's end.
func (r *Reader) advance() error {
	if r.inBlock && bits.Reverse32(r.crc) != r.wantCRC {
		return ErrCorrupt
	}
	r.inBlock = false
	if r.limit != 0 {
		if decoded := r.ahead.blockAt(r.position); decoded != nil {
			return r.beginBlock(decoded)
		}
	}
	in := readBitsAt(&r.ahead, r.position)
	var err error
	if r.limit == 0 {
		err = r.beginStream(in)
	} else {
		err = r.readBlockOrEnd(in)
	}
	if in.overrun() {
		return in.failure()
	}
	r.position = in.position()
	return err
}

func (r *Reader) readBlockOrEnd(in *bitReader) error {
	magic := in.takeMagic()
	if magic == endMagic && in.take(32) == r.streamCRC {
		in.align()
		r.limit = 0
		return nil
	}
	if magic != blockMagic {
		return ErrCorrupt
	}
	if r.own == nil {
		r.own = new(blockDecoder)
	}
	if isSound := r.own.decode(in, &r.ownBlock); !isSound {
		return ErrCorrupt
	}
	return r.beginBlock(&r.ownBlock)
}

func (r *Reader) beginBlock(b *block) error {
	if len(b.bytes) > r.limit {
		return ErrCorrupt
	}
	r.position = b.end
	r.inBlock = true
	r.runs = expander{unread: b.bytes}
	r.crc = 0
	r.wantCRC = b.crc
	r.streamCRC = bits.RotateLeft32(r.streamCRC, 1) ^ b.crc
	return nil
}

func (r *Reader) beginStream(in *bitReader) error {
	if r.streams > 0 && in.atEnd() {
		return in.err
	}
	const lowest, highest = "BZh1", "BZh9"
	var header [len(lowest)]byte
	for i := range header {
		header[i] = byte(in.take(8))
		if header[i] >= lowest[i] && header[i] <= highest[i] {
			continue
		}
		if r.streams == 0 || in.overrun() {
			return ErrCorrupt
		}
		return skipTrailer(in)
	}
	r.limit = int(header[3]-'0') * 100_000
	r.streamCRC = 0
	r.streams++
	return nil
}

// skipTrailer passes over what follows the last stream, as bzip2 does. It is read to its end,
// so that the caller's checksum of the archive covers all of it.
func skipTrailer(in *bitReader) error {
	for range longestTrailer {
		if in.atEnd() {
			return in.err
		}
		in.take(8)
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
