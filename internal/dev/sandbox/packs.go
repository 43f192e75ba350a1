package sandbox

import "encoding/binary"

// ContentPack returns a content pack: a Panda3D multifile whose one file, phase_3/a.txt, holds text.
func ContentPack(text string) []byte {
	const (
		name       = "phase_3/a.txt"
		headerSize = 18
		entrySize  = 20 + len(name)
		// The index ends with an address of zero, and the data follows that.
		endOfIndex = headerSize + entrySize
		dataStart  = endOfIndex + 4
	)
	pack := []byte{'p', 'm', 'f', 0, '\n', '\r'}
	add16 := func(n int) { pack = binary.LittleEndian.AppendUint16(pack, uint16(n)) }
	add32 := func(n int) { pack = binary.LittleEndian.AppendUint32(pack, uint32(n)) }

	add16(1) // the major version
	add16(1) // the minor version
	add32(1) // the scale of addresses
	add32(0) // the pack's time

	add32(endOfIndex) // the next entry
	add32(dataStart)
	add32(len(text))
	add16(0) // the flags
	add32(0) // the file's time
	add16(len(name))
	for _, letter := range []byte(name) {
		pack = append(pack, letter^0xff)
	}

	add32(0)
	return append(pack, text...)
}
