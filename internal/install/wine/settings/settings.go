// Package settings reads the files in which other programs keep their settings, each format into the same kind of tree.
//
// A file may be damaged or vast, so each is held to limits of size and nesting. docs/wine.md states them.
package settings

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"syscall"

	"porthole/internal/disk"
)

const (
	largestFile = 8 * disk.MiB
	// largestYAML is lower because that parser builds its whole tree, of some hundred times the size, before anything can be counted.
	largestYAML = 256 * disk.KiB
	maxDepth    = 64
	maxItems    = 100_000
)

var (
	errTooDeep = fmt.Errorf("it is nested more than %d deep", maxDepth)
	errTooMany = fmt.Errorf("it holds more than %d values", maxItems)
)

// Item is a text, or a group of further items. The items of a list have no keys.
type Item struct {
	Key, Text string
	Items     []Item
}

// At returns the item at the end of some keys, in any letter case. One that is not there is empty.
// Of a key that is given twice the last counts, as it does for the programs that are written in Python.
func (item Item) At(keys ...string) Item {
	if len(keys) == 0 {
		return item
	}
	for _, inner := range slices.Backward(item.Items) {
		if strings.EqualFold(inner.Key, keys[0]) {
			return inner.At(keys[1:]...)
		}
	}
	return Item{}
}

// Error says why a file was not read.
type Error struct {
	Path  string
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("%s cannot be read: %v", e.Path, e.Cause) }
func (e *Error) Unwrap() error { return e.Cause }

// Reader reads files, and notes those that it must refuse. It returns nothing for such a file, nor for one that is not there.
type Reader struct {
	// Refused has an *Error for each file, in the order of reading.
	Refused []error
}

// Text returns the content of a file.
func (r *Reader) Text(path string) []byte {
	text, err := disk.Read(path, largestFile)
	r.note(path, err)
	return text
}

func (r *Reader) tree(path string, limit int64, parse func([]byte) (Item, error)) Item {
	text, err := disk.Read(path, limit)
	if err != nil || len(text) == 0 {
		r.note(path, err)
		return Item{}
	}
	top, err := parse(text)
	if err != nil {
		r.note(path, err)
		return Item{}
	}
	return top
}

func (r *Reader) note(path string, err error) {
	if err == nil || errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return
	}
	withPath, hasPath := errors.AsType[*fs.PathError](err)
	if hasPath {
		err = withPath.Err
	}
	unfit, isUnfit := errors.AsType[*disk.UnfitError](err)
	if isUnfit {
		err = errors.New("it " + unfit.Why)
	}
	refusal := &Error{Path: path, Cause: err}
	isNoted := slices.ContainsFunc(r.Refused, func(noted error) bool { return noted.Error() == refusal.Error() })
	if !isNoted {
		r.Refused = append(r.Refused, refusal)
	}
}

// A tally counts the items of one file.
type tally int

// add counts an item that lies inside depth groups, and says if the file is then past a limit.
func (t *tally) add(depth int) error {
	*t++
	switch {
	case depth > maxDepth:
		return errTooDeep
	case *t > maxItems:
		return errTooMany
	}
	return nil
}
