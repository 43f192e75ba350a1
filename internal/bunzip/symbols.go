package bunzip

const (
	longestCode = 20
	// quickBits is the length of the codes that one look-up finds. Longer ones are rare.
	quickBits = 10
	// groupSize is how many symbols in a row share a code.
	groupSize = 50
	// The first two symbols are the digits of a run's length, and the last ends the block.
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
		c.first[n], c.offset[n] = (c.first[n-1]+c.count[n-1])<<1, c.offset[n-1]+c.count[n-1]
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

// find returns the long code at the top of window in the form of quick, or zero if there is none.
func (c *code) find(window uint64) uint16 {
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
	recent    [256]byte
	out       []uint32
}

// read returns the block's bytes in sorted order, each in a word that unsort will fill up.
func (s *symbolReader) read(in *bitReader, limit int) ([]uint32, bool) {
	used := 0
	for ranges, high := in.take(16), 0; high < 16; high++ {
		if ranges>>(15-high)&1 == 0 {
			continue
		}
		for members, low := in.take(16), 0; low < 16; low++ {
			if members>>(15-low)&1 != 0 {
				s.recent[used] = byte(high<<4 | low)
				used++
			}
		}
	}
	if used == 0 || !s.readCodes(in, used+2) {
		return nil, false
	}
	if cap(s.out) < limit {
		s.out = make([]uint32, limit)
	}
	return s.readSymbols(in, s.out[:limit], used+1)
}

func (s *symbolReader) readCodes(in *bitReader, symbols int) bool {
	codes, groups := int(in.take(3)), int(in.take(15))
	if codes < 2 || codes > len(s.codes) {
		return false
	}
	order := [...]uint8{0, 1, 2, 3, 4, 5}
	s.selectors = s.selectors[:0]
	for range groups {
		i := 0
		for in.take(1) == 1 {
			if i++; i >= codes {
				return false
			}
		}
		s.selectors = append(s.selectors, toFront(order[:], i))
	}
	for i := range codes {
		if !s.codes[i].read(in, symbols) {
			return false
		}
	}
	return true
}

func toFront(list []byte, i int) byte {
	b := list[i]
	copy(list[1:i+1], list)
	list[0] = b
	return b
}

//nolint:gocognit // half of all decoding time is this loop, where a call would cost for each symbol
func (s *symbolReader) readSymbols(in *bitReader, out []uint32, end int) ([]uint32, bool) {
	n, run, digit := 0, 0, 1
	for _, selector := range s.selectors {
		c := &s.codes[selector]
		for range groupSize {
			if in.count < longestCode {
				in.fill()
			}
			found := c.quick[in.window>>(64-quickBits)]
			if found == 0 {
				if found = c.find(in.window); found == 0 {
					return nil, false
				}
			}
			symbol, length := int(found>>5), int(found&31)
			in.window, in.count = in.window<<length, in.count-length

			if symbol <= runB {
				if run, digit = run+digit<<symbol, digit<<1; run > len(out)-n {
					return nil, false
				}
				continue
			}
			for digit = 1; run > 0; run, n = run-1, n+1 {
				out[n] = uint32(s.recent[0])
			}
			if symbol == end || n == len(out) {
				return out[:n], symbol == end
			}
			out[n] = uint32(toFront(s.recent[:], symbol-1))
			n++
		}
	}
	return nil, false
}
