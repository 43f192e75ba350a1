package packs

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"slices"
	"strings"
	"testing"

	"porthole/internal/dev/sandbox"
)

var (
	// noFiles is the empty multifile of Panda3D's own tests.
	noFiles = fromHex("706d66000a0d0100010001000000db9d375c00000000")
	// oneFile has phase_3/a.txt, which holds "hi".
	oneFile = fromHex("706d66000a0d0100010001000000000000003300000037000000020000000000000000000d00" +
		"8f979e8c9aa0ccd09ed18b878b000000006869")
)

// The offsets of fields in oneFile.
const (
	majorAt, minorAt, scaleAt                           = 6, 8, 10
	nextAt, dataAt, lengthAt, flagsAt, nameLengthAt int = 18, 22, 26, 30, 36
)

func fromHex(text string) []byte {
	data, err := hex.DecodeString(text)
	if err != nil {
		panic(err)
	}
	return data
}

func check(data []byte) error { return checkMultifile(bytes.NewReader(data), int64(len(data))) }

// patched returns a copy of data with other bytes at an offset.
func patched(data []byte, offset int, replacement ...byte) []byte {
	data = slices.Clone(data)
	copy(data[offset:], replacement)
	return data
}

// A layout describes a multifile with one entry for each of flags. Each has a name of one letter, and all share the last byte as data.
type layout struct {
	comments string
	minor    uint16
	scale    int
	flags    []uint16
}

func (l layout) build() []byte {
	data := []byte(l.comments + magic)
	add16 := func(n uint16) { data = binary.LittleEndian.AppendUint16(data, n) }
	add32 := func(n int) { data = binary.LittleEndian.AppendUint32(data, uint32(n)) }
	addTime := func() { data = append(data, make([]byte, 4*l.minor)...) }
	pad := func() { data = append(data, make([]byte, (l.scale-len(data)%l.scale)%l.scale)...) }
	pointHere := func(field int) { binary.LittleEndian.PutUint32(data[field:], uint32(len(data)/l.scale)) }
	add16(1)
	add16(l.minor)
	add32(l.scale)
	addTime()
	pad()
	var entries []int
	for _, flags := range l.flags {
		start := len(data)
		entries = append(entries, start)
		add32(0)
		add32(0)
		add32(1)
		add16(flags)
		if flags&0x18 != 0 {
			add32(0xffff)
		}
		addTime()
		add16(1)
		data = append(data, ^byte('a'))
		pad()
		pointHere(start)
	}
	add32(0)
	pad()
	for _, start := range entries {
		pointHere(start + 4)
	}
	return append(data, 'x')
}

var wholeMultifiles = map[string][]byte{
	"no files":     noFiles,
	"one file":     oneFile,
	"version 1.0":  layout{scale: 1, flags: []uint16{0, 0x08}}.build(),
	"every flag":   layout{minor: 1, scale: 1, flags: []uint16{0x01, 0x08, 0x10, 0x18, 0x20, 0x40}}.build(),
	"a scale":      layout{minor: 1, scale: 16, flags: []uint16{0, 0}}.build(),
	"comments":     layout{comments: "#! /usr/bin/env panda3d\n\r\n # more\n\t", minor: 1, scale: 7, flags: []uint16{0}}.build(),
	"deleted data": patched(patched(oneFile, flagsAt, 0x01), lengthAt, 0xff, 0xff),
}

func TestWholeMultifilesPass(t *testing.T) {
	for name, data := range wholeMultifiles {
		if err := check(data); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTheSandboxBuildsTheKnownPack(t *testing.T) {
	if got := sandbox.ContentPack("hi"); !bytes.Equal(got, oneFile) {
		t.Errorf("it built %x", got)
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	signed := layout{minor: 1, scale: 4, flags: []uint16{0x20}}.build()
	for _, data := range [][]byte{noFiles, oneFile, signed, wholeMultifiles["version 1.0"], wholeMultifiles["every flag"]} {
		for size := 1; size < len(data); size++ {
			if err := check(data[:size]); !errors.Is(err, cutOff) {
				t.Errorf("%x gave %v", data[:size], err)
			}
		}
	}
}

func TestEachFlawIsNamed(t *testing.T) {
	huge := []byte{0xff, 0xff, 0xff, 0xff}
	twoFiles := layout{minor: 1, scale: 1, flags: []uint16{0, 0}}.build()
	for name, c := range map[string]struct {
		data []byte
		want flaw
	}{
		"no bytes":             {nil, emptyFile},
		"a web page":           {[]byte("<html>Not found</html>"), notAPack},
		"Disney's game's pack": {[]byte("CPC\x00 and more"), notAPack},
		"only comments":        {[]byte("# Read me\n\n"), notAPack},
		"endless comments":     {append([]byte(strings.Repeat("#\n", longestComments)), noFiles...), notAPack},
		"space first":          {append([]byte(" "), noFiles...), notAPack},
		"version 2.1":          {patched(oneFile, majorAt, 2), unknownVersion},
		"version 1.2":          {patched(oneFile, minorAt, 2), unknownVersion},
		"no scale":             {patched(oneFile, scaleAt, 0), damagedHeader},
		"a huge scale":         {patched(oneFile, scaleAt, huge...), cutOff},
		"its own next":         {patched(oneFile, nextAt, byte(nextAt)), indexLoops},
		"a next inside itself": {patched(oneFile, nextAt, byte(nextAt+1)), indexLoops},
		"back to the first":    {patched(twoFiles, int(twoFiles[nextAt]), byte(nextAt)), indexLoops},
		"a next past the end":  {patched(oneFile, nextAt, huge...), cutOff},
		"data past the end":    {patched(oneFile, dataAt, huge...), cutOff},
		"a huge length":        {patched(oneFile, lengthAt, huge...), cutOff},
		"a huge name":          {patched(oneFile, nameLengthAt, 0xff, 0xff), cutOff},
		"too many files":       {layout{scale: 1, flags: make([]uint16, mostEntries+1)}.build(), tooManyEntries},
	} {
		if err := check(c.data); !errors.Is(err, c.want) {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func FuzzMultifile(f *testing.F) {
	for _, data := range wholeMultifiles {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		err := check(data)
		if err != nil {
			if _, isFlaw := errors.AsType[flaw](err); !isFlaw {
				t.Fatalf("it read outside the file: %v", err)
			}
			return
		}
		if !bytes.Contains(data, []byte(magic)) || !mayBeMultifile(data[:len(magic)]) {
			t.Fatal("it passed a file that does not begin as a multifile")
		}
		if err := check(append(slices.Clone(data), "more"...)); err != nil {
			t.Fatalf("with bytes after its end it gave %v", err)
		}
	})
}
