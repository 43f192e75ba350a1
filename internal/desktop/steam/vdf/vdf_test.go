package vdf

import (
	"bytes"
	"strings"
	"testing"
)

// everyType has values that hold the bytes which end a string and a map.
const everyType = "\x00Outer\x00" +
	"\x01text\x00a\x08\xff\x00" +
	"\x02number\x00\x08\x00\x00\x80" +
	"\x03float\x00\x00\x00\x08\x3f" +
	"\x04pointer\x00\x08\x08\x08\x08" +
	"\x05wide\x00a\x00\x00\x08\x00\x00" +
	"\x06colour\x00\x00\x00\x00\x00" +
	"\x07unsigned\x00\x08\x00\x08\x00\x08\x00\x08\x00" +
	"\x0asigned\x00\x08\x00\x08\x00\x08\x00\x08\xff" +
	"\x00\x00\x08" +
	"\x08\x08"

func TestEveryTypeIsReadAndKept(t *testing.T) {
	file, err := Parse([]byte(everyType))
	if err != nil {
		t.Fatal(err)
	}
	outer, err := file.Get("OUTER").Map()
	if err != nil || len(outer) != 9 || outer.Get("Text").Text() != "a\x08\xff" || outer.Get("number").Number() != 0x80000008 {
		t.Fatalf("read %v, %v", outer, err)
	}
	if outer.Get("number").Text() != "" || outer.Get("text").Number() != 0 || outer.Get("absent").Text() != "" {
		t.Error("a value was read as another type")
	}
	outer.Set(Text("TEXT", "b"))
	file.Set(Nested("outer", outer))
	if want := strings.Replace(everyType, "a\x08\xff", "b", 1); string(file.Bytes()) != want {
		t.Errorf("wrote %q, want %q", file.Bytes(), want)
	}
}

func TestDamageIsRefused(t *testing.T) {
	damaged := []string{everyType + "\x08", "\x00a\x00\x09b\x00\x08\x08", strings.Repeat("\x01\x00\x00", mostItems+1) + "\x08"}
	for size := range len(everyType) {
		damaged = append(damaged, everyType[:size])
	}
	for _, data := range damaged {
		if _, err := Parse([]byte(data)); err == nil {
			t.Errorf("%.80q was accepted", data)
		}
	}
}

func TestAMillionLevelsAreKept(t *testing.T) {
	data := []byte(strings.Repeat("\x00\x00", 1e6) + strings.Repeat("\x08", 1e6+1))
	file, err := Parse(data)
	if err != nil || !bytes.Equal(file.Bytes(), data) {
		t.Errorf("it was changed or refused: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(everyType))
	f.Add([]byte("\x00shortcuts\x00\x08\x08"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := Parse(data); err == nil && !bytes.Equal(rebuild(t, file, 8).Bytes(), data) {
			t.Errorf("%q was written back as other bytes", data)
		}
	})
}

// rebuild takes a map apart, down to a depth, and makes it again from the values that it reads.
func rebuild(t *testing.T, m Map, depth int) Map {
	for i, item := range m {
		switch {
		case item.kind == typeText:
			m[i] = Text(item.Key, item.Text())
		case item.kind == typeNumber:
			m[i] = Number(item.Key, item.Number())
		case item.kind == typeMap && depth > 0:
			inner, err := item.Map()
			if err != nil {
				t.Fatalf("a map inside an accepted file was refused: %v", err)
			}
			m[i] = Nested(item.Key, rebuild(t, inner, depth-1))
		}
	}
	return m
}
