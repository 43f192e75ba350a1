package packs

import (
	"bytes"
	"io"
	"slices"
)

// packedOtherwise is for a download that players meet as often as a zip.
const packedOtherwise flaw = "is an archive that Porthole cannot open. Unpack it, then add the .mf file that is inside"

// hasArchivesName reports whether a name is that of an archive of any common kind.
func hasArchivesName(name string) bool {
	extensions := []string{".zip", ".rar", ".7z", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".zst"}
	return slices.ContainsFunc(extensions, func(extension string) bool { return hasExtension(name, extension) })
}

// beginsAsOtherArchive reports whether a file is a RAR or a 7-Zip archive. Players rename those in the hope that they will then work.
func beginsAsOtherArchive(file io.ReaderAt) bool {
	start := make([]byte, 6)
	_, _ = file.ReadAt(start, 0) // a file too short to fill it is neither
	return bytes.Equal(start, []byte("Rar!\x1a\x07")) || bytes.Equal(start, []byte("7z\xbc\xaf\x27\x1c"))
}
