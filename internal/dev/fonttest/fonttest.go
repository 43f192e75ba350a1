// Package fonttest builds sound and damaged fonts for tests, from Go Regular.
package fonttest

import (
	"bytes"
	"encoding/binary"
	"maps"
	"slices"

	"golang.org/x/image/font/gofont/goregular"
)

// Letter is a rare Chinese character. The fonts here draw it as a W, and have no other letter beyond ASCII.
const Letter = '\U0002A6D0'

// The kinds of damage that Damaged has.
const (
	BackwardRange      = "a range of letters points backwards"
	ReversedRange      = "a range of letters ends before it begins"
	OutlinesPastTheEnd = "the outlines are past the end of the file"
	VastTable          = "a table claims gigabytes"
	OutlinePastItsEnd  = "an outline ends outside its table"
	CircularOutline    = "an outline is made of itself"
	EndlessOutline     = "an outline takes hours"
	VastOutline        = "an outline takes gigabytes"
)

// Some glyphs of Go Regular.
const (
	spaceGlyph  = 3
	atSignGlyph = 35
	// glyph is the W, which Letter is given.
	glyph = 58
)

// tables are a font's, by their tags.
type tables map[string][]byte

// Sound returns a font that has Letter.
func Sound() []byte { return soundTables().file() }

// Damaged returns Sound with each kind of damage.
func Damaged() map[string][]byte {
	const offsetField, lengthField = 8, 12
	return map[string][]byte{
		BackwardRange:      changed(pointRangeBackwards),
		ReversedRange:      changed(reverseRange),
		OutlinesPastTheEnd: withEntry("glyf", offsetField, 1<<24),
		VastTable:          withEntry("name", lengthField, 1<<32-1),
		OutlinePastItsEnd:  changed(func(t tables) { copy(t["loca"][2*(glyph+1):], pack(uint16(0xffff))) }),
		CircularOutline:    changed(func(t tables) { makeComposite(t, glyph, glyph) }),
		EndlessOutline:     changed(func(t tables) { nestOutlines(t, spaceGlyph) }),
		VastOutline:        changed(func(t tables) { nestOutlines(t, atSignGlyph) }),
	}
}

func changed(change func(tables)) []byte {
	t := soundTables()
	change(t)
	return t.file()
}

// withEntry returns Sound with one number changed in its list of tables.
func withEntry(tag string, field int, value uint32) []byte {
	font := Sound()
	copy(font[bytes.Index(font, []byte(tag))+field:], pack(value))
	return font
}

func soundTables() tables {
	t := tables{}
	for i := range int(binary.BigEndian.Uint16(goregular.TTF[4:])) {
		entry := goregular.TTF[12+16*i:]
		offset, length := binary.BigEndian.Uint32(entry[8:]), binary.BigEndian.Uint32(entry[12:])
		t[string(entry[:4])] = slices.Clone(goregular.TTF[offset : offset+length])
	}
	t["cmap"] = characterMap([3]uint32{' ', '~', spaceGlyph}, [3]uint32{Letter, Letter, glyph})
	return t
}

// characterMap returns a table of format 12. Each range is a first letter, a last letter and the glyph of the first.
func characterMap(ranges ...[3]uint32) []byte {
	header := pack([]uint16{0, 1, 3, 10}, uint32(12))
	return append(header, pack([]uint16{12, 0}, []uint32{uint32(16 + 12*len(ranges)), 0, uint32(len(ranges))}, ranges)...)
}

// pointRangeBackwards writes a table of format 4, whose first range has its glyphs before the start of the list of glyphs.
func pointRangeBackwards(t tables) {
	ends, starts, deltas, offsets := []uint16{'~', 0xffff}, []uint16{' ', 0xffff}, []uint16{0, 1}, []uint16{2, 0}
	ranges := pack(ends, uint16(0), starts, deltas, offsets, make([]uint16, 100))
	t["cmap"] = pack([]uint16{0, 1, 3, 1}, uint32(12), []uint16{4, uint16(14 + len(ranges)), 0, 4, 4, 1, 0}, ranges)
}

func reverseRange(t tables) {
	t["cmap"] = characterMap([3]uint32{'~', ' ', spaceGlyph}, [3]uint32{Letter, Letter, glyph})
}

// nestOutlines makes the glyph of six copies of a second, that of six of a third, and so on, down to billions of copies of innermost.
func nestOutlines(t tables, innermost uint16) {
	const capitalA, depth = 36, 14
	outer := uint16(glyph)
	for inner := uint16(capitalA); inner < capitalA+depth; inner++ {
		makeComposite(t, outer, inner)
		outer = inner
	}
	makeComposite(t, outer, innermost)
}

func makeComposite(t tables, whole, part uint16) {
	const hasOffset, hasMore = 0x02, 0x20
	outline := pack([]int16{-1, 0, 0, 1000, 1000})
	outline = append(outline, bytes.Repeat(pack([]uint16{hasOffset | hasMore, part, 0}), 5)...)
	outline = append(outline, pack([]uint16{hasOffset, part, 0})...)
	start := 2 * int(binary.BigEndian.Uint16(t["loca"][2*whole:]))
	copy(t["glyf"][start:], outline)
}

func (t tables) file() []byte {
	list := pack(uint32(1<<16), []uint16{uint16(len(t)), 0, 0, 0})
	var content []byte
	for _, tag := range slices.Sorted(maps.Keys(t)) {
		offset := 12 + 16*len(t) + len(content)
		list = append(list, pack([]byte(tag), []uint32{0, uint32(offset), uint32(len(t[tag]))})...)
		content = append(content, t[tag]...)
	}
	return append(list, content...)
}

// pack returns numbers and slices of numbers as a font stores them.
func pack(values ...any) (packed []byte) {
	for _, value := range values {
		packed, _ = binary.Append(packed, binary.BigEndian, value) // it fails only for a type of no fixed size
	}
	return packed
}
