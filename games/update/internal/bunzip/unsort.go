package bunzip

import (
	"encoding/binary"
	"slices"
)

const (
	// lanes is how many walks are under way at once: about as many reads as a core can have outstanding.
	lanes = 16
	// stride is the distance between the places where a piece begins.
	stride = 512
	// mostWords is largestBlock rounded up to a power of two, so that masking an index spares the check of its bounds.
	mostWords = 1 << 20
)

// A sortedBlock is a block as the Burrows-Wheeler transform left it.
type sortedBlock struct {
	// Each word has a byte in its lowest 8 bits, and above them how often that byte has come before.
	words  [mostWords]uint32
	length int
	// counts is how often each byte occurs.
	counts [256]uint32
}

// A piece is the bytes from one start on the chain up to the next.
type piece struct {
	bytes []byte
	// next is the place of that next start.
	next uint32
}

// An unsorter undoes the Burrows-Wheeler transform.
type unsorter struct {
	// smaller is, for each byte, how many of the block's bytes are smaller.
	smaller [256]uint32
	// A piece starts at each place that leaves this remainder when divided by stride.
	remainder uint32
	pieces    []piece
	walked    [lanes][largestBlock/lanes + 1]byte
	tails     []byte
}

// unsort returns a block's bytes in their original order, in the buffer of out, which is empty.
//
// That order is a chain of words through the whole block, 3.6 MB, in which each step misses the cache
// and must end before the next can begin. So the chain is cut into pieces, several of which are walked
// in step, and the pieces are joined afterwards. It is walked from the last byte to the first, because
// in that direction a word alone says which is next, and no pass is needed to link them.
func (u *unsorter) unsort(out []byte, block *sortedBlock, origin int) []byte {
	var sum uint32
	for b, count := range block.counts {
		u.smaller[b] = sum
		sum += count
	}
	u.remainder = uint32(origin % stride)
	pieceCount := (block.length-1-origin%stride)/stride + 1
	u.pieces = slices.Grow(u.pieces[:0], pieceCount)[:pieceCount]
	u.walk(block)

	out = slices.Grow(out, block.length)
	for at := uint32(origin); len(out) == 0 || at != uint32(origin); {
		p := u.pieces[at/stride]
		out = append(out, p.bytes...)
		at = p.next
	}
	reverse(out)
	// In a block that repeats itself the chain is a short loop, which is gone round until the block is full.
	for len(out) < block.length {
		out = append(out, out[:min(len(out), block.length-len(out))]...)
	}
	return out
}

// following returns the place of the word that comes after one on the chain.
func (u *unsorter) following(word uint32) uint32 { return u.smaller[byte(word)] + word>>8 }

func (u *unsorter) startOf(piece int) uint32 { return uint32(piece)*stride + u.remainder }

// walk fills in u.pieces. No word is in two pieces, so the lanes together take no more steps than the block has bytes.
func (u *unsorter) walk(block *sortedBlock) {
	var at [lanes]uint32 // the place that each lane reads next
	var which [lanes]int // the piece that it is walking
	var began [lanes]int // the step at which it began that piece
	busy := min(lanes, len(u.pieces))
	for lane := range busy {
		at[lane] = u.startOf(lane)
		which[lane] = lane
	}

	// The lanes go in step only while a piece is waiting for every one of them, so a lane that ends its
	// piece always has another to take. finish walks what is left.
	waiting, step := busy, 0
	for ; waiting+lanes <= len(u.pieces); step++ {
		for lane := range lanes {
			word := block.words[at[lane]%mostWords]
			u.walked[lane][step] = byte(word)
			next := u.following(word)
			if next%stride == u.remainder {
				u.pieces[which[lane]] = piece{bytes: u.walked[lane][began[lane] : step+1], next: next}
				which[lane] = waiting
				began[lane] = step + 1
				next = u.startOf(waiting)
				waiting++
			}
			at[lane] = next
		}
	}

	u.tails = slices.Grow(u.tails[:0], block.length)
	for lane := range busy {
		u.finish(block, which[lane], u.walked[lane][began[lane]:step], at[lane])
	}
	for ; waiting < len(u.pieces); waiting++ {
		u.finish(block, waiting, nil, u.startOf(waiting))
	}
}

// finish walks the rest of one piece on its own, which is at least the word at the given place.
func (u *unsorter) finish(block *sortedBlock, which int, soFar []byte, at uint32) {
	began := len(u.tails)
	u.tails = append(u.tails, soFar...)
	for ended := false; !ended; ended = at%stride == u.remainder {
		word := block.words[at]
		u.tails = append(u.tails, byte(word))
		at = u.following(word)
	}
	u.pieces[which] = piece{bytes: u.tails[began:], next: at}
}

// reverse is slices.Reverse, eight bytes at a time.
func reverse(data []byte) {
	for ; len(data) >= 16; data = data[8 : len(data)-8] {
		last := data[len(data)-8:]
		first := binary.LittleEndian.Uint64(data)
		binary.BigEndian.PutUint64(data, binary.LittleEndian.Uint64(last))
		binary.BigEndian.PutUint64(last, first)
	}
	slices.Reverse(data)
}
