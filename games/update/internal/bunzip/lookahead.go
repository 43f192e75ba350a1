package bunzip

import "slices"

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
