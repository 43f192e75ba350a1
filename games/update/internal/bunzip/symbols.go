package bunzip

const (
	longestCode = 20
	// quickBits is the length of the codes that one look-up finds. Longer ones are rare.
	quickBits = 10
	// groupSize is how many symbols in a row share a code.
	groupSize = 50
	// Symbols 0 and 1, which bzip2 calls RUNA and RUNB, are the digits of a run's length. The last
	// symbol ends the block.
	runB       = 1
	maxSymbols = 258
)

// A code is one canonical Huffman code.
type code struct {
	quick [1 << quickBits]uint16 // symbol<<5 | length, or zero
	// For each length: its first code, how many there are, and where their symbols start.
	first, count, offset [longestCode + 1]uint32
	symbols              [maxSymbols]uint16
}

func (c *code) read(in *bitReader, symbols int) bool {
	*c = code{}
	var lengths [maxSymbols]uint32
	length := in.take(5)
	for s := range symbols {
		for {
			if length < 1 || length > longestCode || in.overrun() {
				return false
			}
			if in.take(1) == 0 {
				break
			}
			length += 1 - 2*in.take(1)
		}
		lengths[s] = length
		c.count[length]++
	}
	for n := 1; n <= longestCode; n++ {
		c.first[n] = (c.first[n-1] + c.count[n-1]) << 1
		c.offset[n] = c.offset[n-1] + c.count[n-1]
	}
	var placed [longestCode + 1]uint32
	for s, n := range lengths[:symbols] {
		c.symbols[c.offset[n]+placed[n]] = uint16(s)
		// A code may have more words than its lengths have room for. The surplus can never be read.
		if word := c.first[n] + placed[n]; n <= quickBits && word < 1<<n {
			for i := word << (quickBits - n); i < (word+1)<<(quickBits-n); i++ {
				c.quick[i] = uint16(s)<<5 | uint16(n)
			}
		}
		placed[n]++
	}
	return true
}

// findLong decodes a code of more than quickBits at the top of window. It returns symbol<<5 | length,
// like an entry of quick, or zero if there is no such code.
func (c *code) findLong(window uint64) uint16 {
	for n := quickBits + 1; n <= longestCode; n++ {
		if i := uint32(window>>(64-n)) - c.first[n]; i < c.count[n] {
			return c.symbols[c.offset[n]+i]<<5 | uint16(n)
		}
	}
	return 0
}

// A symbolReader undoes a block's Huffman and move-to-front coding.
type symbolReader struct {
	codes     [6]code
	selectors []uint8 // which code each group has
	recent    recentList
}

// read fills in a sorted block, and reports whether its coding was sound.
func (s *symbolReader) read(in *bitReader, into *sortedBlock) bool {
	used := make([]byte, 0, 256)
	// A bitmap says which ranges of 16 byte values occur, and one more for each such range says which of its values do.
	ranges := in.take(16)
	for high := range 16 {
		if ranges>>(15-high)&1 == 0 {
			continue
		}
		members := in.take(16)
		for low := range 16 {
			if members>>(15-low)&1 != 0 {
				used = append(used, byte(high<<4|low))
			}
		}
	}
	if len(used) == 0 {
		return false
	}
	if ok := s.readCodes(in, len(used)+2); !ok {
		return false
	}
	s.recent.reset(used)
	return s.readSymbols(in, into, len(used)+1)
}

func (s *symbolReader) readCodes(in *bitReader, symbols int) bool {
	codes := int(in.take(3))
	groups := int(in.take(15))
	if codes < 2 || codes > len(s.codes) {
		return false
	}
	order := [...]uint8{0, 1, 2, 3, 4, 5}
	s.selectors = s.selectors[:0]
	for range groups {
		i := 0
		for in.take(1) == 1 {
			i++
			if i >= codes {
				return false
			}
		}
		selector := order[i]
		copy(order[1:], order[:i])
		order[0] = selector
		s.selectors = append(s.selectors, selector)
	}
	for i := range codes {
		if ok := s.codes[i].read(in, symbols); !ok {
			return false
		}
	}
	return true
}

//nolint:gocognit // half of all decoding time is this loop, where a call would cost for each symbol
func (s *symbolReader) readSymbols(in *bitReader, into *sortedBlock, end int) bool {
	clear(into.counts[:])
	n := 0     // how many words are filled
	run := 0   // the length of the run that is being read
	digit := 1 // the place value of that length's next digit
	for _, selector := range s.selectors {
		c := &s.codes[selector]
		s.recent.makeRoom()
		for range groupSize {
			if in.count < longestCode {
				in.fill()
			}
			found := c.quick[in.window>>(64-quickBits)]
			if found == 0 {
				found = c.findLong(in.window)
				if found == 0 {
					return false
				}
			}
			symbol, length := int(found>>5), int(found&31)
			in.window <<= uint(length)
			in.count -= length

			if symbol <= runB {
				run += digit << symbol
				digit <<= 1
				if run > largestBlock-n {
					return false
				}
				continue
			}
			if run > 0 {
				b := s.recent.first()
				word := into.counts[b]<<8 | uint32(b)
				into.counts[b] += uint32(run)
				for ; run > 0; run-- {
					into.words[n] = word
					word += 1 << 8
					n++
				}
				digit = 1
			}
			if symbol == end || n == largestBlock {
				into.length = n
				return symbol == end
			}
			b := s.recent.moveToFront(uint(symbol - 1))
			into.words[n] = into.counts[b]<<8 | uint32(b)
			into.counts[b]++
			n++
		}
	}
	return false
}

const (
	// half is half of the most bytes that a recentList holds.
	half = 128
	// listRoom is a power of two, so that masking a place in the list spares the check of its bounds.
	listRoom = 8192
	// firstFront is where a list begins at first. It leaves room for the list, and for a copy from its last byte.
	firstFront = listRoom - 3*half
)

// A recentList is the list of move-to-front coding: the bytes that a block uses, the latest first.
//
// Moving a byte to the front shifts all that were before it. A copy whose length changes each time costs
// the processor a wrong guess each time. So the list lies in a larger buffer, whose other bytes mean
// nothing, and every move copies the same length: what is before the byte, or else what is after it.
type recentList struct {
	buffer [listRoom + half]byte
	// front is where the list begins in buffer.
	front uint
}

func (l *recentList) reset(bytes []byte) {
	l.front = firstFront
	copy(l.buffer[firstFront:], bytes)
}

func (l *recentList) first() byte { return l.buffer[l.front%listRoom] }

// moveToFront returns the byte at index i, and makes it the first.
func (l *recentList) moveToFront(i uint) byte {
	at := l.front + i
	b := l.buffer[at%listRoom]
	// In the first half, the bytes before it move one place on. In the second, those after it move one place back,
	// and the list begins one place earlier. Which half it is in is as good as random, so this is done without an if.
	inSecondHalf := i / half
	from := (at - half + inSecondHalf*(half+1)) % listRoom
	to := (from + 1 - 2*inSecondHalf) % listRoom
	l.front -= inSecondHalf
	copy(l.buffer[to:], l.buffer[from:from+half])
	l.buffer[l.front%listRoom] = b
	return b
}

// makeRoom must be called before each group of symbols. It moves the list back if the group could take it out of its buffer.
func (l *recentList) makeRoom() {
	if l.front < half+groupSize {
		l.reset(l.buffer[l.front:][:2*half])
	}
}
