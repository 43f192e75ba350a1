package fonts

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"porthole/internal/disk"
)

// indexVersion is that of fontscan's index, whose format is not part of its interface. A test fails if it changes.
//
// Under gzip, the index has the version in 2 bytes and a count in 4, and then each entry after its length in 4. An entry has
// a path after its length in 2, the file's time in 8, and then the fonts that are in the file.
const indexVersion = 5

const indexLimit = 256 * disk.MiB

func indexPath(dir string) string {
	return filepath.Join(dir, fmt.Sprintf("font_index_v%d.cache", indexVersion))
}

// checkIndexIsWritable is needed because fontscan gives up all the fonts when it cannot save its index.
func checkIndexIsWritable(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	index, err := os.OpenFile(indexPath(dir), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	return index.Close()
}

// reviseIndex has fontscan read the tried files afresh, and take the damaged ones to hold no font.
func reviseIndex(dir string, tried, damaged []result) error {
	entries := readIndex(dir)
	for _, f := range tried {
		delete(entries, f.Path)
	}
	for _, f := range damaged {
		entry := binary.BigEndian.AppendUint16(nil, uint16(len(f.Path)))
		entry = append(entry, f.Path...)
		entries[f.Path] = binary.BigEndian.AppendUint64(entry, uint64(f.Modified))
	}
	return writeIndex(dir, entries)
}

// readIndex returns the index's entries by their paths. It has none if it is missing or damaged.
func readIndex(dir string) map[string][]byte {
	const headerLength = 6
	entries := map[string][]byte{}
	packed, _ := disk.Read(indexPath(dir), indexLimit)
	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return entries
	}
	index, err := io.ReadAll(io.LimitReader(unpacker, indexLimit))
	if err != nil || len(index) < headerLength {
		return entries
	}
	for rest := index[headerLength:]; len(rest) > 0; {
		var entry []byte
		entry, rest = cutCounted(rest, 4)
		if path, _ := cutCounted(entry, 2); len(path) > 0 {
			entries[string(path)] = entry
		}
	}
	return entries
}

// cutCounted takes a field, whose length is in the width bytes before it, from the front of data. Both results are nil if data is short.
func cutCounted(data []byte, width int) (field, rest []byte) {
	if len(data) < width {
		return nil, nil
	}
	var length uint64
	for _, digit := range data[:width] {
		length = length<<8 | uint64(digit)
	}
	data = data[width:]
	if length > uint64(len(data)) {
		return nil, nil
	}
	return data[:length], data[length:]
}

func writeIndex(dir string, entries map[string][]byte) error {
	index := binary.BigEndian.AppendUint16(nil, indexVersion)
	index = binary.BigEndian.AppendUint32(index, uint32(len(entries)))
	for _, entry := range entries {
		index = binary.BigEndian.AppendUint32(index, uint32(len(entry)))
		index = append(index, entry...)
	}
	// It is left uncompressed, since fontscan writes it again in a moment. None of this can fail, in memory and at a valid level.
	var packed bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&packed, gzip.NoCompression)
	_, _ = packer.Write(index)
	_ = packer.Close()
	return disk.Write(indexPath(dir), packed.Bytes(), 0o600)
}
