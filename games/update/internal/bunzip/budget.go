package bunzip

import "sync"

const (
	// mostCores bounds a budget's memory. More would gain nothing, since one core must hash and write all that these decode.
	mostCores = 8
	// aheadPerCore is how many segments may be read ahead for each core: one to decode, and one to go on with.
	aheadPerCore = 2
)

// Budget is the cores and the memory that several Readers share. Each core costs 10 MB, and each open Reader 2 MB.
type Budget struct {
	// decoders are those that no block has now. There is one for each core, which is nil until it is first used.
	decoders chan *blockDecoder

	mu      sync.Mutex
	readers int
	// lent counts the segments that readers hold, and spare are those that they have given back.
	lent  int
	spare []*segment
}

// NewBudget returns a budget that decodes as many blocks at once as it has cores.
// With none, each Reader decodes its own blocks, one after the other.
func NewBudget(cores int) *Budget {
	b := &Budget{decoders: make(chan *blockDecoder, min(cores, mostCores))}
	for range cap(b.decoders) {
		b.decoders <- nil
	}
	return b
}

func (b *Budget) countReaders(change int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.readers += change
}

// allowsReadingAhead reports whether a reader that holds so many segments may read another before it needs it.
// Each reader has an equal share, so the last file of an update gets every core. No reader ever waits for
// memory, because one whose download has stalled could then hold up all the others.
func (b *Budget) allowsReadingAhead(held int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	mostAhead := aheadPerCore * cap(b.decoders)
	return held <= mostAhead/b.readers && b.lent < mostAhead+b.readers
}

// lendSegment returns an empty segment, with the buffers of an earlier one if it can.
func (b *Budget) lendSegment() *segment {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.lent++
	if len(b.spare) == 0 {
		return new(segment)
	}
	s := b.spare[len(b.spare)-1]
	b.spare = b.spare[:len(b.spare)-1]
	*s = segment{packed: s.packed[:0], block: block{bytes: s.block.bytes[:0]}}
	return s
}

// takeBack first waits for the segment's decoding to end, if it has begun.
func (b *Budget) takeBack(s *segment) {
	if s.decoded != nil {
		close(s.unwanted)
		<-s.decoded
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.lent--
	b.spare = append(b.spare, s)
}

// startDecoding decodes a segment's block as soon as a core is free. It reads only memory, so a core never waits for a server.
func (b *Budget) startDecoding(s *segment) {
	if cap(b.decoders) == 0 {
		return
	}
	s.decoded = make(chan struct{})
	s.unwanted = make(chan struct{})
	go func() {
		defer close(s.decoded)
		select {
		case decoder := <-b.decoders:
			if decoder == nil {
				decoder = new(blockDecoder)
			}
			s.isSound = decoder.decode(readBitsAt(s, s.start+magicBits), &s.block)
			b.decoders <- decoder
		case <-s.unwanted:
		}
	}()
}
