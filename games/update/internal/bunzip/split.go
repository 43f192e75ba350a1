package bunzip

import (
	"encoding/binary"
	"io"
	"slices"
)

const (
	// longestSegment is more bytes than an encoder writes for one block, and bounds the memory for input that has no magic.
	longestSegment = 1 << 20
	readSize       = 64 << 10
	headerBytes    = len("BZh9")
)

// A segment is the part of an archive from one block magic up to the next. It is nearly always one
// whole block, but the magic can also occur inside a block's data, or after the last stream.
// Two kinds begin with no magic: the archive's header, and what follows a segment of longestSegment.
type segment struct {
	// start is the position of its first bit. packed begins with the byte that holds that bit.
	start  int64
	packed []byte

	// decoded is nil unless its decoding was started, and is closed when block and isSound may be read.
	decoded chan struct{}
	// unwanted is closed to call off a decoding that still waits for a core.
	unwanted chan struct{}
	block    block
	isSound  bool
}

// endOffset is the offset of the byte after its last.
func (s *segment) endOffset() int64 { return s.start/8 + int64(len(s.packed)) }

func (s *segment) bytesFrom(offset int64) ([]byte, error) {
	if offset >= s.endOffset() {
		return nil, io.EOF
	}
	return s.packed[offset-s.start/8:], nil
}

// A splitter cuts an archive into segments.
type splitter struct {
	from io.Reader
	// err is why from has no more to give.
	err error
	// start is the next segment's, and carried is what has been read of that.
	start   int64
	carried []byte
}

func (p *splitter) isAtEnd() bool { return p.err != nil && len(p.carried) == 0 }

// fill makes an empty segment the archive's next one.
func (p *splitter) fill(s *segment) {
	s.start = p.start
	if s.packed == nil {
		// slices.Grow would write the whole buffer, of which a small archive uses only the first pages.
		s.packed = make([]byte, 0, longestSegment+readSize)
	}
	s.packed = append(s.packed, p.carried...)
	cut := p.readToCut(s)
	p.start = s.start/8*8 + int64(cut)
	p.carried = append(p.carried[:0], s.packed[cut/8:]...)
	s.packed = s.packed[:(cut+7)/8] // a byte in which one segment ends and the next begins is in both
}

// readToCut reads into a segment until it holds its own end, and returns the bit of packed at which the next one begins.
func (p *splitter) readToCut(s *segment) int {
	for searched := int(s.start%8) + 1; ; {
		length := len(s.packed)
		// The header is a segment of its own, so that a download which is no archive at all is refused at once.
		if s.start == 0 && length >= headerBytes {
			return 8 * headerBytes
		}
		if cut, found := findMagic(s.packed, searched); found {
			return cut
		}
		if p.err != nil || length >= longestSegment {
			return 8 * length
		}
		searched = max(searched, 8*length-magicBits+1)
		var n int
		n, p.err = p.from.Read(s.packed[length : length+readSize])
		s.packed = s.packed[:length+n]
	}
}

// pairStride is how far apart the pairs of bytes are that findMagic looks at. At whichever bit
// the magic begins, it covers five whole bytes, and so one such pair.
const pairStride = 4

// isPairOfMagic marks each 16 bits that occur in the magic.
var isPairOfMagic = func() (marks [1 << 16]bool) {
	for shift := range magicBits - 16 + 1 {
		marks[uint16(uint64(blockMagic)>>shift)] = true
	}
	return marks
}()

// findMagic returns the first bit of data, from first on, at which a whole block magic begins.
func findMagic(data []byte, first int) (bit int, found bool) {
	for i := first / 8; i+2 <= len(data); i += pairStride {
		if !isPairOfMagic[binary.BigEndian.Uint16(data[i:])] {
			continue
		}
		earliest := max(8*i+16-magicBits, first)
		latest := min(8*i, 8*len(data)-magicBits)
		for bit = earliest; bit <= latest; bit++ {
			var word [8]byte
			copy(word[:], data[bit/8:])
			if binary.BigEndian.Uint64(word[:])<<(bit%8)>>(64-magicBits) == blockMagic {
				return bit, true
			}
		}
	}
	return 0, false
}

// keptBehind is how many bytes before the last that was asked for may still be wanted, since a bitReader asks a few early.
const keptBehind = 16

// A lookahead reads an archive ahead of its Reader, and has the budget's cores decode what may be its blocks.
// Only the Reader's goroutine uses it.
type lookahead struct {
	budget   *Budget
	splitter splitter
	// segments are in the archive's order.
	segments []*segment
}

func (l *lookahead) bytesFrom(offset int64) ([]byte, error) {
	s := l.segmentHolding(offset)
	if s == nil {
		return nil, l.splitter.err
	}
	return s.bytesFrom(offset)
}

// blockAt returns the block whose magic is at position, if it could be decoded from its own segment, and otherwise nil.
// The block is good until the next call of any method.
func (l *lookahead) blockAt(position int64) *block {
	s := l.segmentHolding(position/8 + 1) // the byte before this one may be in the segment before as well
	if s == nil || s.start != position || s.decoded == nil {
		return nil
	}
	l.drop(slices.Index(l.segments, s))
	for !l.splitter.isAtEnd() && l.budget.allowsReadingAhead(len(l.segments)) {
		l.readSegment()
	}
	<-s.decoded
	if !s.isSound {
		return nil
	}
	return &s.block
}

// segmentHolding reads as far as offset, and drops what lies behind. It returns nil if the archive ends before that.
func (l *lookahead) segmentHolding(offset int64) *segment {
	for len(l.segments) > 0 && l.segments[0].endOffset() <= offset-keptBehind {
		l.drop(1)
	}
	for {
		if i := slices.IndexFunc(l.segments, func(s *segment) bool { return offset < s.endOffset() }); i >= 0 {
			return l.segments[i]
		}
		if l.splitter.isAtEnd() {
			return nil
		}
		l.readSegment()
	}
}

func (l *lookahead) readSegment() {
	s := l.budget.lendSegment()
	l.splitter.fill(s)
	l.segments = append(l.segments, s)
	if readBitsAt(s, s.start).takeMagic() == blockMagic {
		l.budget.startDecoding(s)
	}
}

// drop gives the first count segments back. The last goes first, so that none is decoded while an earlier one is waited for.
func (l *lookahead) drop(count int) {
	for _, s := range slices.Backward(l.segments[:count]) {
		l.budget.takeBack(s)
	}
	l.segments = slices.Delete(l.segments, 0, count)
}
