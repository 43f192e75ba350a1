package bunzip

const (
	// blockMagic begins a block, and endMagic ends a stream. Both have magicBits, and may begin at any bit of a byte.
	blockMagic = 0x314159265359
	endMagic   = 0x177245385090
	magicBits  = 48
	// largestBlock is the most bytes that a block of any stream holds, before its runs are expanded.
	largestBlock = 900_000
)

// A block is a decoded block, whose runs are not yet expanded.
type block struct {
	bytes []byte
	crc   uint32
	// end is the position of the bit after it.
	end int64
}

// A blockDecoder is the memory in which one block is decoded, which comes to 6 MB.
type blockDecoder struct {
	symbols symbolReader
	sorted  sortedBlock
	sorter  unsorter
}

// decode reads the block that follows a block magic, and reports whether it is sound. It reuses the buffer of into.
func (d *blockDecoder) decode(in *bitReader, into *block) bool {
	into.crc = in.take(32)
	randomised := in.take(1) != 0
	origin := int(in.take(24))
	ok := d.symbols.read(in, &d.sorted)
	if !ok || in.overrun() || origin >= d.sorted.length {
		return false
	}
	into.end = in.position()
	into.bytes = d.sorter.unsort(into.bytes[:0], &d.sorted, origin)
	if randomised {
		derandomise(into.bytes)
	}
	return true
}
