package packs

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strings"
)

const (
	// magic is what a multifile begins with, after any comment lines.
	magic = "pmf\x00\n\r"
	// longestComments keeps a large text file that begins with # from being read to its end.
	longestComments = 1 << 20
	mostEntries     = 1_000_000
)

// The flags of an index entry that matter to the check.
const (
	deletedFlag    = 0x01
	compressedFlag = 0x08
	encryptedFlag  = 0x10
)

// What can be wrong with a multifile.
const (
	emptyFile      flaw = "is empty. Download it again"
	notAPack       flaw = "is not a content pack"
	cutOff         flaw = "is cut off: its end is missing. Download it again"
	unknownVersion flaw = "is a pack of a version that Porthole does not know"
	damagedHeader  flaw = "is damaged: its header makes no sense. Download it again"
	indexLoops     flaw = "is damaged: its index of files loops back on itself. Download it again"
	tooManyEntries flaw = "has more than a million files in it, which is too many for a pack"
)

// A multifile is Panda3D's archive: a header, then an index whose entries each give the address of the next.
// Its numbers are little-endian. Offsets are unsigned, because an address times the scale can pass what int64 holds.
type multifile struct {
	file io.ReaderAt
	size uint64
	// scale turns a stored address into an offset in the file.
	scale uint64
	// timeSize is the size of the time in the header and in each entry, which version 1.0 does not have.
	timeSize uint64
}

// checkMultifile returns a flaw unless the file is a whole multifile, or else the error that kept it from being read.
// The format has no checksum, so all that can be checked is that the index ends, and points only at bytes that are there.
func checkMultifile(file io.ReaderAt, size int64) error {
	if size == 0 {
		return emptyFile
	}
	m := &multifile{file: file, size: uint64(size)}
	offset, err := m.readHeader()
	if err != nil {
		return err
	}
	for range mostEntries + 1 { // the mark that ends the index is read like an entry
		offset, err = m.checkEntry(offset)
		if err != nil || offset == 0 {
			return err
		}
	}
	return tooManyEntries
}

// mayBeMultifile reports whether a file's first bytes, however few, could begin a multifile.
func mayBeMultifile(start []byte) bool {
	return bytes.HasPrefix(start, []byte("#")) || strings.HasPrefix(magic, string(start))
}

// readHeader returns the offset of the first index entry.
func (m *multifile) readHeader() (uint64, error) {
	start, err := m.skipComments()
	if err != nil {
		return 0, err
	}
	found, err := m.read(start, min(uint64(len(magic)), m.size-start))
	if err != nil {
		return 0, err
	}
	if !strings.HasPrefix(magic, string(found)) {
		return 0, notAPack
	}
	const fieldsSize = 8
	fieldsStart := start + uint64(len(magic))
	fields, err := m.read(fieldsStart, fieldsSize)
	if err != nil {
		return 0, err
	}
	major := binary.LittleEndian.Uint16(fields)
	minor := binary.LittleEndian.Uint16(fields[2:])
	m.scale = uint64(binary.LittleEndian.Uint32(fields[4:]))
	if major != 1 || minor > 1 {
		return 0, unknownVersion
	}
	if m.scale == 0 {
		return 0, damagedHeader
	}
	if minor == 1 {
		m.timeSize = 4
	}
	end := fieldsStart + fieldsSize + m.timeSize
	padding := (m.scale - end%m.scale) % m.scale
	return end + padding, nil
}

// skipComments returns the offset of what follows the lines that begin with #, and the white space after each.
func (m *multifile) skipComments() (uint64, error) {
	text := bufio.NewReader(io.NewSectionReader(m.file, 0, int64(min(m.size, longestComments))))
	inComment := false
	for offset := uint64(0); ; offset++ {
		character, err := text.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return 0, notAPack
		case err != nil:
			return 0, err
		case inComment:
			inComment = character != '\n'
		case character == '#':
			inComment = true
		case offset == 0 || !strings.ContainsRune(" \t\n\v\f\r", rune(character)):
			return offset, nil
		}
	}
}

// checkEntry checks the index entry at an offset, and returns the offset of the next. That is zero at the end of the index.
func (m *multifile) checkEntry(offset uint64) (next uint64, err error) {
	const addressSize, fieldsSize, originalLengthSize, nameLengthSize = 4, 10, 4, 2
	address, err := m.read(offset, addressSize)
	if err != nil {
		return 0, err
	}
	next = m.offsetOf(address)
	if next == 0 {
		return 0, nil
	}
	fields, err := m.read(offset+addressSize, fieldsSize)
	if err != nil {
		return 0, err
	}
	dataStart := m.offsetOf(fields)
	dataLength := uint64(binary.LittleEndian.Uint32(fields[4:]))
	flags := binary.LittleEndian.Uint16(fields[8:])

	nameLengthStart := offset + addressSize + fieldsSize + m.timeSize
	if flags&(compressedFlag|encryptedFlag) != 0 {
		nameLengthStart += originalLengthSize
	}
	nameLength, err := m.read(nameLengthStart, nameLengthSize)
	if err != nil {
		return 0, err
	}
	end := nameLengthStart + nameLengthSize + uint64(binary.LittleEndian.Uint16(nameLength))
	switch {
	case end > m.size:
		return 0, cutOff
	case next < end:
		return 0, indexLoops
	case flags&deletedFlag == 0 && dataStart+dataLength > m.size:
		return 0, cutOff
	}
	return next, nil
}

// offsetOf returns the offset that the address at the start of field stands for.
func (m *multifile) offsetOf(field []byte) uint64 {
	return uint64(binary.LittleEndian.Uint32(field)) * m.scale
}

// read returns cutOff for bytes that lie past the end of the file.
func (m *multifile) read(offset, length uint64) ([]byte, error) {
	if offset+length > m.size {
		return nil, cutOff
	}
	data := make([]byte, length)
	_, err := io.ReadFull(io.NewSectionReader(m.file, int64(offset), int64(length)), data)
	return data, err
}
