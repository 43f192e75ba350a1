package main

import (
	"bytes"
	"debug/macho"
	"encoding/binary"
	"fmt"
	"os"
)

// universal joins macOS programs for several processors into one file, as lipo does.
func universal(paths []string) ([]byte, error) {
	const alignBits = 14 // Apple's own processors have pages of 16 KiB
	header := []uint32{macho.MagicFat, uint32(len(paths))}
	out := make([]byte, 1<<alignBits)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		program, err := macho.NewFile(bytes.NewReader(data))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		padding := -len(out) & (1<<alignBits - 1) // up to the start of the next page
		out = append(out, make([]byte, padding)...)
		header = append(header, uint32(program.Cpu), program.SubCpu, uint32(len(out)), uint32(len(data)), alignBits)
		out = append(out, data...)
	}
	_, err := binary.Encode(out, binary.BigEndian, header)
	return out, err
}
