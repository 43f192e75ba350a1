package bunzip

import "slices"

const (
	// lanes is how many walks are under way at once: about as many reads as a core can have outstanding.
	lanes = 12
	// stride is the distance between the places where a piece begins.
	stride = 1024
	// mark is set in a word at which a piece begins. Below it, a word holds the index of the next
	// word, and in its lowest 8 bits one byte of the block.
	mark = 1 << 31
)

// A piece is the bytes from one marked word up to the next on the chain.
type piece struct {
	bytes []byte
	next  uint32
}

// An unsorter undoes the Burrows-Wheeler transform.
type unsorter struct {
	pieces     []piece
	walked     [lanes][]byte
	tails, out []byte
}

// unsort returns a block's bytes in their original order.
//
// That order is a chain of words through the whole block, 3.6 MB, in which each step misses the cache
// and must end before the next can begin. So the chain is cut at marked words, several pieces
// are walked in step, and the pieces are joined afterwards.
func (u *unsorter) unsort(words []uint32, origin int) []byte {
	link(words)
	first := words[origin] >> 8
	starts := make([]uint32, 0, len(words)/stride+2)
	for at := 0; at < len(words); at += stride {
		starts = append(starts, uint32(at))
	}
	if first%stride != 0 {
		starts = append(starts, first)
	}
	for _, at := range starts {
		words[at] |= mark
	}
	u.pieces = slices.Grow(u.pieces[:0], len(starts))[:len(starts)]
	u.walk(words, starts)

	// In a block that repeats itself the chain is a short loop, which is gone round until the block is full.
	u.out = slices.Grow(u.out[:0], len(words))
	for at := first; len(u.out) < len(words); {
		p := u.pieces[len(starts)-1]
		if at%stride == 0 {
			p = u.pieces[at/stride]
		}
		room := len(words) - len(u.out)
		u.out = append(u.out, p.bytes[:min(len(p.bytes), room)]...)
		at = p.next
	}
	return u.out
}

// link gives each word the index of the one that follows it.
func link(words []uint32) {
	var place [256]uint32
	for _, word := range words {
		place[byte(word)]++
	}
	var sum uint32
	for b, count := range place {
		place[b] = sum
		sum += count
	}
	for i := range words {
		b := byte(words[i])
		words[place[b]] |= uint32(i) << 8
		place[b]++
	}
}

// walk fills in u.pieces, one for each start. No word is in two pieces, so the buffers that are
// sized here from len(words) cannot overflow.
func (u *unsorter) walk(words, starts []uint32) {
	var at [lanes]uint32 // the word that each lane reads next
	var which [lanes]int // the piece that it is walking
	var began [lanes]int // the step at which it began that piece
	busy, step := 0, 0
	for ; busy < min(lanes, len(starts)); busy++ {
		at[busy] = starts[busy]
		which[busy] = busy
		u.walked[busy] = slices.Grow(u.walked[busy][:0], len(words)/lanes+2)[:len(words)/lanes+2]
	}

	// The lanes go in step only while a start is waiting for every one of them, so a lane that ends its
	// piece always has another to take. finish walks what is left.
	waiting := busy
	for ; waiting+lanes <= len(starts); step++ {
		for lane := range lanes {
			word := words[at[lane]]
			if word&mark != 0 && step > 0 {
				u.pieces[which[lane]] = piece{bytes: u.walked[lane][began[lane]:step], next: at[lane]}
				which[lane] = waiting
				began[lane] = step
				word = words[starts[waiting]]
				waiting++
			}
			u.walked[lane][step] = byte(word)
			at[lane] = (word &^ mark) >> 8
		}
	}

	u.tails = slices.Grow(u.tails[:0], len(words))
	for lane := range busy {
		u.finish(words, which[lane], u.walked[lane][began[lane]:step], at[lane])
	}
	for ; waiting < len(starts); waiting++ {
		u.finish(words, waiting, nil, starts[waiting])
	}
}

// finish walks the rest of one piece on its own.
func (u *unsorter) finish(words []uint32, which int, soFar []byte, at uint32) {
	began := len(u.tails)
	u.tails = append(u.tails, soFar...)
	// A mark ends the piece, except for the mark on the piece's own first word.
	for words[at]&mark == 0 || len(u.tails) == began {
		u.tails = append(u.tails, byte(words[at]))
		at = (words[at] &^ mark) >> 8
	}
	u.pieces[which] = piece{bytes: u.tails[began:], next: at}
}
