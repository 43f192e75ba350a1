package bunzip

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
