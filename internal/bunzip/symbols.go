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
	recent    [256]byte
	out       []uint32
}

// read returns the block's bytes in sorted order, each in the low byte of a word whose other bits unsort uses.
func (s *symbolReader) read(in *bitReader, limit int) ([]uint32, bool) {
	used := 0
	// A bitmap says which ranges of 16 byte values occur, and one more for each such range says which of its values do.
	ranges := in.take(16)
	for high := range 16 {
		if ranges>>(15-high)&1 == 0 {
			continue
		}
		members := in.take(16)
		for low := range 16 {
			if members>>(15-low)&1 != 0 {
				s.recent[used] = byte(high<<4 | low)
				used++
			}
		}
	}
	if used == 0 {
		return nil, false
	}
	if ok := s.readCodes(in, used+2); !ok {
		return nil, false
	}
	if cap(s.out) < limit {
		s.out = make([]uint32, limit)
	}
	return s.readSymbols(in, s.out[:limit], used+1)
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
		s.selectors = append(s.selectors, moveToFront(order[:], i))
	}
	for i := range codes {
		if ok := s.codes[i].read(in, symbols); !ok {
			return false
		}
	}
	return true
}

func moveToFront(list []byte, i int) byte {
	b := list[i]
	copy(list[1:i+1], list)
	list[0] = b
	return b
}

//nolint:gocognit // half of all decoding time is this loop, where a call would cost for each symbol
func (s *symbolReader) readSymbols(in *bitReader, out []uint32, end int) ([]uint32, bool) {
	n := 0     // how much of out is filled
	run := 0   // the length of the run that is being read
	digit := 1 // the place value of that length's next digit
	for _, selector := range s.selectors {
		c := &s.codes[selector]
		for range groupSize {
			if in.count < longestCode {
				in.fill()
			}
			found := c.quick[in.window>>(64-quickBits)]
			if found == 0 {
				found = c.findLong(in.window)
				if found == 0 {
					return nil, false
				}
			}
			symbol, length := int(found>>5), int(found&31)
			in.window <<= length
			in.count -= length

			if symbol <= runB {
				run += digit << symbol
				digit <<= 1
				if run > len(out)-n {
					return nil, false
				}
				continue
			}
			digit = 1
			for ; run > 0; run-- {
				out[n] = uint32(s.recent[0])
				n++
			}
			if symbol == end || n == len(out) {
				return out[:n], symbol == end
			}
			out[n] = uint32(moveToFront(s.recent[:], symbol-1))
			n++
		}
	}
	return nil, false
}
