package bunzip

import (
	"encoding/binary"
	"math/bits"
)

// runLength is how many equal bytes in a row are followed by a count of more.
const runLength = 4

// An expander undoes the first stage of compression, which shortens runs of equal bytes.
type expander struct {
	// unread is the rest of the block.
	unread []byte
	// plain is how many bytes at its start are known to stand for themselves. If endsInRun, a count follows them.
	plain     int
	endsInRun bool
	// repeat is how many more of last are still to be written.
	repeat int
	last   byte
}

// read returns zero at the end of the block.
func (e *expander) read(p []byte) (n int) {
	for n < len(p) {
		switch {
		case e.plain > 0:
			copied := copy(p[n:], e.unread[:e.plain])
			e.last = e.unread[copied-1]
			e.unread = e.unread[copied:]
			e.plain -= copied
			n += copied
		case e.repeat > 0:
			run := p[n:min(n+e.repeat, len(p))]
			for i := range run {
				run[i] = e.last
			}
			e.repeat -= len(run)
			n += len(run)
		case len(e.unread) == 0:
			return n
		case e.endsInRun:
			e.repeat = int(e.unread[0])
			e.unread = e.unread[1:]
			e.endsInRun = false
		default:
			e.plain, e.endsInRun = findRun(e.unread)
		}
	}
	return n
}

// findRun returns where the first run of runLength ends, or the length of data if it has none.
func findRun(data []byte) (end int, found bool) {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	i := 0
	// Eight places are tried at once. A byte of differences is zero where the next three bytes equal the one there.
	for ; i+8+runLength <= len(data); i += 8 {
		part := data[i : i+8+runLength]
		here := binary.LittleEndian.Uint64(part)
		differences := here ^ binary.LittleEndian.Uint64(part[1:])
		differences |= here ^ binary.LittleEndian.Uint64(part[2:])
		differences |= here ^ binary.LittleEndian.Uint64(part[3:])
		if zeros := (differences - ones) &^ differences & highs; zeros != 0 {
			return i + bits.TrailingZeros64(zeros)/8 + runLength, true
		}
	}
	for ; i+runLength <= len(data); i++ {
		if b := data[i]; data[i+1] == b && data[i+2] == b && data[i+3] == b {
			return i + runLength, true
		}
	}
	return len(data), false
}
