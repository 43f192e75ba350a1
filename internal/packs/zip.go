package packs

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"porthole/internal/disk"
)

const (
	mostUnpacked    = 4 << 30
	mostPacksInAZip = 1000
	// zipEncryptedFlag is set for each kind of encryption that a zip can have.
	zipEncryptedFlag = 0x01
)

// What can be wrong with a zip, or with a pack in one.
const (
	notAZip           flaw = "is not a zip file"
	zipCutOff         flaw = "is cut off or damaged. Download it again"
	zipTooLarge       flaw = "is too large: it unpacks to more than 4 GiB"
	noPacks           flaw = "has no content pack in it. A pack's name ends in .mf"
	tooManyPacks      flaw = "has more than 1,000 packs in it, which is too many"
	nameTwice         flaw = "is there twice. Unpack the zip yourself, then add the one that you want"
	needsPassword     flaw = "is encrypted with a password. Unpack the zip yourself, then add the pack"
	unknownMethod     flaw = "is packed in a way that Porthole cannot unpack. Unpack the zip yourself, then add the pack"
	largerThanClaimed flaw = "is damaged: it unpacks to more than the zip says, and could pass the limit of 4 GiB"
	damagedInZip      flaw = "is damaged. Download the zip again"
)

// packsInZip returns the packs in a zip, whichever of its folders they are in. It unpacks nothing.
func packsInZip(zipName string, file io.ReaderAt, size int64) ([]candidate, error) {
	archive, err := zip.NewReader(file, size)
	// A path that leads out of the zip does no harm, since only the last part of a path is used.
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, refuse(quote(zipName), explainUnopenedZip(file))
	}
	if claimsTooMuch(archive) {
		return nil, refuse(quote(zipName), zipTooLarge)
	}
	var candidates []candidate
	taken := map[string]bool{}
	for _, entry := range archive.File {
		name, isPack := packNameOf(entry)
		if !isPack {
			continue
		}
		subject := quote(name) + " in " + quote(zipName)
		switch {
		case !isSafeName(name):
			return nil, refuse(subject, badName)
		case taken[nameKey(name)]:
			return nil, refuse(subject, nameTwice)
		case entry.Flags&zipEncryptedFlag != 0:
			return nil, refuse(subject, needsPassword)
		case len(candidates) == mostPacksInAZip:
			return nil, refuse(quote(zipName), tooManyPacks)
		}
		taken[nameKey(name)] = true
		candidates = append(candidates, candidate{
			name:    name,
			subject: subject,
			open:    func() (io.ReadCloser, error) { return openEntry(entry) },
			explain: explainUnpacking,
		})
	}
	if len(candidates) == 0 {
		return nil, explainLackOfPacks(zipName, archive)
	}
	return candidates, nil
}

// explainLackOfPacks names an archive inside the zip if there is one, since the pack is then likely to be in that.
func explainLackOfPacks(zipName string, archive *zip.Reader) error {
	for _, entry := range archive.File {
		name, _ := packNameOf(entry)
		if hasArchivesName(name) {
			return refuse(quote(name)+" in "+quote(zipName), packedOtherwise)
		}
	}
	return refuse(quote(zipName), noPacks)
}

// claimsTooMuch reports whether the sizes in a zip's headers add up to more than the limit. A zip whose headers
// understate its size cannot pass the limit either, because archive/zip fails at the first byte beyond an entry's stated size.
func claimsTooMuch(archive *zip.Reader) bool {
	left := uint64(mostUnpacked)
	for _, entry := range archive.File {
		if entry.UncompressedSize64 > left {
			return true
		}
		left -= entry.UncompressedSize64
	}
	return false
}

// packNameOf returns the last part of an entry's path, and whether the entry is a pack.
func packNameOf(entry *zip.File) (name string, isPack bool) {
	path := entry.Name
	if !utf8.ValidString(path) {
		// The format's own encoding is the one of DOS, in which every byte is a character, so this cannot fail.
		path, _ = charmap.CodePage437.NewDecoder().String(path)
	}
	// Some Windows programs write a path with backslashes.
	parts := strings.Split(strings.ReplaceAll(path, `\`, "/"), "/")
	name = parts[len(parts)-1]
	return name, isPackName(name) && disk.IsFile(entry.Mode()) && !slices.Contains(parts, "__MACOSX")
}

// explainUnopenedZip tells a download that stopped early from another kind of file. A zip's index is at its end, so both have none.
func explainUnopenedZip(file io.ReaderAt) flaw {
	start := make([]byte, len("PK"))
	_, _ = file.ReadAt(start, 0) // a file too short to fill it is no zip
	if string(start) == "PK" {
		return zipCutOff
	}
	return notAZip
}

// openEntry starts to unpack an entry.
func openEntry(entry *zip.File) (io.ReadCloser, error) {
	data, err := entry.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, unknownMethod
	}
	if err != nil {
		return nil, damagedInZip
	}
	return data, nil
}

// explainUnpacking puts an error from reading an entry into a player's words.
func explainUnpacking(err error) flaw {
	_, fromDisk := errors.AsType[*fs.PathError](err)
	switch {
	case fromDisk:
		return unreadable
	case errors.Is(err, zip.ErrFormat): // once an entry is open, this is given only for passing its stated size
		return largerThanClaimed
	}
	return damagedInZip
}
