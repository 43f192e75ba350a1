package cover

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
)

// endChunk is the last twelve bytes of every PNG file.
const endChunk = "\x00\x00\x00\x00IEND\xae\x42\x60\x82"

// IsOurs reports whether a file is a cover that Draw made, and that nobody has changed since.
func IsOurs(file []byte) bool {
	size := len(file) - len(ending(nil))
	return size > 0 && bytes.Equal(file[size:], ending(file[:size]))
}

// mark returns a PNG file with the comment that IsOurs looks for.
func mark(file []byte) []byte {
	picture := bytes.TrimSuffix(file, []byte(endChunk))
	return slices.Concat(picture, ending(picture))
}

// ending returns a comment chunk and the end of the file. The comment holds a checksum of the picture, because
// a paint program may keep a comment, and a cover that the player has painted on is the player's.
func ending(picture []byte) []byte {
	comment := fmt.Sprintf("Comment\x00Drawn by Porthole %08x", crc32.ChecksumIEEE(picture))
	chunk := binary.BigEndian.AppendUint32(nil, uint32(len(comment)))
	chunk = append(chunk, "tEXt"+comment...)
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	return append(chunk, endChunk...)
}
