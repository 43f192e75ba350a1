package packs

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"porthole/internal/disk"
)

const copyBufferSize = 256 << 10

// What can be wrong with the file that the player chose.
const (
	notFound   flaw = "was not found"
	unreadable flaw = "cannot be read. Copy it to another folder, then add it from there"
	isFolder   flaw = "is a folder. Add the .mf files that are in it"
	wrongType  flaw = "is not a content pack. Choose a .mf file, or a .zip that holds one"
)

// A candidate is a pack that is to be added, and has not been checked yet.
type candidate struct {
	name string
	// subject names it in an error, along with its zip if it is in one.
	subject string
	// open fails only with a flaw.
	open func() (io.ReadCloser, error)
	// explain puts an error from reading into a player's words.
	explain func(error) flaw
}

// openSource opens the file that the player chose, and returns the packs that it offers. They can be read until it is closed.
func openSource(path string) (source io.Closer, candidates []candidate, err error) {
	name := filepath.Base(path)
	// The file is looked at before it is opened, because opening a named pipe would wait for ever.
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil, refuse(quote(name), notFound)
	case err != nil:
		return nil, nil, refuse(quote(name), unreadable)
	case info.IsDir():
		return nil, nil, refuse(quote(name), isFolder)
	case !disk.IsFile(info.Mode()):
		return nil, nil, refuse(quote(name), wrongType)
	case info.Size() == 0:
		return nil, nil, refuse(quote(name), emptyFile)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, refuse(quote(name), unreadable)
	}
	switch {
	case beginsAsOtherArchive(file):
		err = refuse(quote(name), packedOtherwise)
	case isPackName(name):
		candidates, err = singlePack(name, file)
	case hasExtension(name, ".zip"):
		candidates, err = packsInZip(name, file, info.Size())
	case hasArchivesName(name):
		err = refuse(quote(name), packedOtherwise)
	default:
		err = refuse(quote(name), wrongType)
	}
	if err != nil {
		_ = file.Close()
		return nil, nil, err
	}
	return file, candidates, nil
}

func singlePack(name string, file io.Reader) ([]candidate, error) {
	if !isSafeName(name) {
		return nil, refuse(quote(name), badName)
	}
	return []candidate{{
		name:    name,
		subject: quote(name),
		open:    func() (io.ReadCloser, error) { return io.NopCloser(file), nil },
		explain: func(error) flaw { return unreadable },
	}}, nil
}

// copyTo writes the pack to a new file, and checks that copy, since the source could change between a check and a copy.
// What is wrong with the pack comes as a flaw.
func (c candidate) copyTo(ctx context.Context, path string) error {
	source, err := c.open()
	if err != nil {
		return err
	}
	defer source.Close()
	data := bufio.NewReaderSize(sourceReader{ctx: ctx, source: source, explain: c.explain}, copyBufferSize)
	// Most wrong files show it in their first bytes, and so are refused without a long copy.
	start, err := data.Peek(len(magic))
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if !mayBeMultifile(start) {
		return notAPack
	}
	if err := writeNewFile(path, data); err != nil {
		return err
	}
	return checkFile(path)
}

func checkFile(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	return checkMultifile(file, info.Size())
}

// A sourceReader stops when its context ends. It gives a failure to read as a flaw, which tells that from a failure to write.
type sourceReader struct {
	ctx     context.Context
	source  io.Reader
	explain func(error) flaw
}

func (r sourceReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := r.source.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		return n, r.explain(err)
	}
	return n, err
}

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
