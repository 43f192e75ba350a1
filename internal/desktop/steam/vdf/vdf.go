// Package vdf reads and writes Valve's binary KeyValues, the format of Steam's list of shortcuts.
// It reads one level at a time and keeps each value as its bytes, so what is not changed is written back exactly.
package vdf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The byte that starts an item gives its type. One more such byte ends a map.
const (
	typeMap      = 0x00
	typeText     = 0x01
	typeNumber   = 0x02
	typeFloat    = 0x03
	typePointer  = 0x04
	typeWideText = 0x05
	typeColour   = 0x06
	typeUint64   = 0x07
	endOfMap     = 0x08
	typeInt64    = 0x0a
)

// mostItems bounds the memory that one map takes, since an item of three bytes takes twenty times that once it is read.
const mostItems = 200_000

var errCutOff = errors.New("it ends too soon")

// Item is a key and its value.
type Item struct {
	Key string

	kind byte
	// value is as it stands in the file, with the bytes that end it.
	value []byte
}

// Map is items in the order of the file. Keys are matched in any letter case, as Steam matches them.
type Map []Item

// Text returns an item that holds a string, which must have no NUL in it.
func Text(key, text string) Item {
	return Item{Key: key, kind: typeText, value: []byte(text + "\x00")}
}

// Number returns an item that holds a 32-bit integer.
func Number(key string, number uint32) Item {
	return Item{Key: key, kind: typeNumber, value: binary.LittleEndian.AppendUint32(nil, number)}
}

// Nested returns an item that holds a map.
func Nested(key string, m Map) Item {
	return Item{Key: key, kind: typeMap, value: m.Bytes()}
}

// Parse reads a whole file, and checks it to its full depth.
func Parse(data []byte) (Map, error) {
	var m Map
	for len(data) > 0 && data[0] != endOfMap {
		if len(m) == mostItems {
			return nil, fmt.Errorf("a map has more than %d items", mostItems)
		}
		kind := data[0]
		key, rest, _ := bytes.Cut(data[1:], []byte{0})
		size, err := valueSize(kind, rest)
		if err != nil {
			return nil, err
		}
		m = append(m, Item{Key: string(key), kind: kind, value: rest[:size]})
		data = rest[size:]
	}
	switch {
	case len(data) == 0:
		return nil, errCutOff
	case len(data) > 1:
		return nil, errors.New("it goes on after its end")
	}
	return m, nil
}

// valueSize returns how many bytes at the start of data are a value of that type.
func valueSize(kind byte, data []byte) (int, error) {
	var size int
	switch kind {
	case typeMap:
		return mapSize(data)
	case typeText:
		size = bytes.IndexByte(data, 0) + 1
	case typeWideText:
		size = wideTextSize(data)
	case typeNumber, typeFloat, typePointer, typeColour:
		size = 4
	case typeUint64, typeInt64:
		size = 8
	default:
		return 0, fmt.Errorf("it has an item of the unknown type %d", kind)
	}
	if size == 0 || size > len(data) {
		return 0, errCutOff
	}
	return size, nil
}

// mapSize counts the maps that are open and does not call itself, so that no depth of nesting can exhaust the stack.
func mapSize(data []byte) (int, error) {
	rest := data
	for open := 1; open > 0; {
		if len(rest) == 0 {
			return 0, errCutOff
		}
		kind := rest[0]
		rest = rest[1:]
		if kind == endOfMap {
			open--
			continue
		}
		_, rest, _ = bytes.Cut(rest, []byte{0})
		if kind == typeMap {
			open++
			continue
		}
		size, err := valueSize(kind, rest)
		if err != nil {
			return 0, err
		}
		rest = rest[size:]
	}
	return len(data) - len(rest), nil
}

// wideTextSize returns the size of a UTF-16 string with its final zero, or 0 if it has none.
func wideTextSize(data []byte) int {
	for i := 0; i+1 < len(data); i += 2 {
		if data[i] == 0 && data[i+1] == 0 {
			return i + 2
		}
	}
	return 0
}

// Bytes returns the map as a file.
func (m Map) Bytes() []byte {
	var data []byte
	for _, item := range m {
		data = append(data, item.kind)
		data = append(data, item.Key...)
		data = append(data, 0)
		data = append(data, item.value...)
	}
	return append(data, endOfMap)
}

// Get returns the first item with a key. Without one, it returns an item that holds nothing.
func (m Map) Get(key string) Item {
	if i := m.index(key); i >= 0 {
		return m[i]
	}
	return Item{}
}

// Set gives the first item with the same key a new value, and keeps that key's spelling. Without one, it adds the item.
func (m *Map) Set(item Item) {
	i := m.index(item.Key)
	if i < 0 {
		*m = append(*m, item)
		return
	}
	item.Key = (*m)[i].Key
	(*m)[i] = item
}

func (m Map) index(key string) int {
	return slices.IndexFunc(m, func(item Item) bool { return strings.EqualFold(item.Key, key) })
}

// Text returns the item's string, or "" if it holds something else.
func (i Item) Text() string {
	if i.kind != typeText {
		return ""
	}
	return string(i.value[:len(i.value)-1])
}

// Number returns the item's 32-bit integer, or 0 if it holds something else.
func (i Item) Number() uint32 {
	if i.kind != typeNumber {
		return 0
	}
	return binary.LittleEndian.Uint32(i.value)
}

// Map returns the items of the map that the item holds.
func (i Item) Map() (Map, error) {
	if i.kind != typeMap || i.value == nil {
		return nil, errors.New("a map is missing")
	}
	return Parse(i.value)
}
