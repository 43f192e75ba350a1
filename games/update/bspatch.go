package update

import (
	"encoding/binary"
	"errors"
	"io"

	"porthole/games/update/internal/bunzip"
)

var errBadDelta = errors.New("the delta is damaged")

// maxIdleSteps bounds the steps that write nothing, of which a few bytes of bzip2 can hold billions.
const maxIdleSteps = 1 << 20

// A patcher reads as the file that a BSDIFF40 delta makes of an old one. It holds neither
// file in memory, and trusts none of the delta's lengths.
//
// A delta is a header and three bzip2 streams. Each step in the first says: add so many bytes
// of the second to the old file's, copy so many of the third, then seek in the old file.
type patcher struct {
	old                  io.ReaderAt
	steps, diffs, extras *bunzip.Reader
	scratch              []byte

	left  int64 // bytes of the new file that come after the current step
	add   int64 // bytes that the current step has still to add to the old file's
	copy  int64 // bytes that it has still to copy from extras
	seek  int64 // the seek in the old file that ends it
	oldAt int64 // the position in the old file
	idle  int   // steps so far that wrote nothing
}

func newPatcher(decoding *bunzip.Budget, old io.ReaderAt, delta *io.SectionReader) (*patcher, error) {
	var header [32]byte
	if _, err := delta.ReadAt(header[:], 0); err != nil || string(header[:8]) != "BSDIFF40" {
		return nil, errBadDelta
	}
	stepsLength := readSignMagnitude(header[8:])
	diffsLength := readSignMagnitude(header[16:])
	newSize := readSignMagnitude(header[24:])
	body := delta.Size() - 32
	if min(stepsLength, diffsLength, newSize) < 0 || stepsLength > body || diffsLength > body-stepsLength || newSize > maxFileBytes {
		return nil, errBadDelta
	}
	stream := func(at, length int64) *bunzip.Reader {
		return decoding.NewReader(io.NewSectionReader(delta, 32+at, length))
	}
	return &patcher{
		old:     old,
		left:    newSize,
		scratch: make([]byte, 128<<10),
		steps:   stream(0, stepsLength),
		diffs:   stream(stepsLength, diffsLength),
		extras:  stream(stepsLength+diffsLength, body-stepsLength-diffsLength),
	}, nil
}

// readSignMagnitude reads eight bytes of little-endian sign and magnitude.
func readSignMagnitude(b []byte) int64 {
	bits := binary.LittleEndian.Uint64(b)
	if magnitude := int64(bits &^ (1 << 63)); bits>>63 == 1 {
		return -magnitude
	}
	return int64(bits)
}

func (p *patcher) Close() {
	p.steps.Close()
	p.diffs.Close()
	p.extras.Close()
}

// Read fills all of out, since a step is often a few bytes and each Read becomes a write.
func (p *patcher) Read(out []byte) (n int, err error) {
	for n < len(out) && err == nil {
		part := out[n:]
		switch {
		case p.add > 0:
			part = part[:min(int64(len(part)), p.add, int64(len(p.scratch)))]
			err = p.addToOld(part)
			p.add -= int64(len(part))
		case p.copy > 0:
			part = part[:min(int64(len(part)), p.copy)]
			err = readFromDelta(p.extras, part)
			p.copy -= int64(len(part))
		case p.left == 0:
			return n, io.EOF
		default:
			part = nil
			err = p.nextStep()
		}
		n += len(part)
	}
	if err != nil {
		return 0, err
	}
	return n, nil
}

func readFromDelta(from io.Reader, part []byte) error {
	if _, err := io.ReadFull(from, part); err != nil {
		return errBadDelta
	}
	return nil
}

func (p *patcher) nextStep() error {
	step := p.scratch[:24]
	if err := readFromDelta(p.steps, step); err != nil {
		return err
	}
	p.oldAt += p.seek
	add := readSignMagnitude(step)
	extra := readSignMagnitude(step[8:])
	seek := readSignMagnitude(step[16:])
	if add == 0 && extra == 0 {
		p.idle++
	}
	tooFar := func(offset int64) bool { return offset > 4*maxFileBytes || offset < -4*maxFileBytes }
	badLengths := add < 0 || extra < 0 || add > p.left || extra > p.left-add
	if badLengths || tooFar(seek) || tooFar(p.oldAt) || p.idle > maxIdleSteps {
		return errBadDelta
	}
	p.add = add
	p.copy = extra
	p.seek = seek
	p.left -= add + extra
	return nil
}

// addToOld treats what lies outside the old file as zeros, as bspatch does.
func (p *patcher) addToOld(part []byte) error {
	if err := readFromDelta(p.diffs, part); err != nil {
		return err
	}
	skip := min(max(-p.oldAt, 0), int64(len(part)))
	n, err := p.old.ReadAt(p.scratch[:int64(len(part))-skip], max(p.oldAt, 0))
	if err != nil && !isEnd(err) {
		return err
	}
	for i, b := range p.scratch[:n] {
		part[skip+int64(i)] += b
	}
	p.oldAt += int64(len(part))
	return nil
}
