package update

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"porthole/internal/fault"
	"porthole/internal/web"
)

var (
	errWrongHash = fault.BadDownload.New("it does not match the manifest (wrong hash). Try again later")
	errTooLarge  = errors.New("it unpacks to more than 4 GiB, which is too large")
)

// stageFile gets one file into the stage, by the cheapest way that gives the right content.
func (u *updater) stageFile(ctx context.Context, n neededFile) error {
	e := n.existing
	from := u.folder.path(n.Path)
	if !n.isCurrent() {
		var err error
		from = u.folder.stagePath(n.stageName())
		e, err = u.stageContent(ctx, n, from)
		// The copy of an unlisted file stays if it is the one that the server has, or until the server has one again.
		if n.canKeepOlderCopy() && (web.IsNotFound(err) || err == nil && e.Hash == n.existing.Hash) {
			n.existing.Behind = err != nil
			u.addToRecord(n.Path, n.existing)
			return nil
		}
		if n.Hash == "" && n.Optional && web.IsNotFound(err) {
			return nil
		}
		if n.canDoWithout(ctx, err) {
			return nil
		}
		if err != nil {
			return err
		}
		e.Ours = true
		e.Staged = n.stageName()
	}
	u.addToRecord(n.Path, e)
	if !n.Bundle {
		return nil
	}
	err := u.unzip(ctx, n, from)
	if n.canDoWithout(ctx, err) {
		u.skipBundle(n.Path)
		return nil
	}
	return err
}

// canDoWithout reports whether a failure is the fault of a bundle that has a fallback, and not of the network or the disk.
func (n neededFile) canDoWithout(ctx context.Context, err error) bool {
	return n.Fallback != "" && err != nil && !isDiskError(err) && !web.IsOutage(err) && ctx.Err() == nil
}

// stageContent puts a file's content at to. It tries in turn what an earlier run staged, the seed
// install, a delta and the whole download.
func (u *updater) stageContent(ctx context.Context, n neededFile, to string) (entry, error) {
	if n.Hash != "" {
		if left := hashFile(ctx, to, u.manifest.NewHash); strings.HasPrefix(left.Hash, n.Hash) {
			return left, nil
		}
		if e, err := u.copySeed(ctx, n, to); err == nil {
			return e, nil
		}
	}
	if delta, ok := n.Deltas[n.existing.Hash]; ok && n.existing.Hash != "" {
		if e, err := u.patch(ctx, n, delta, to); err == nil || ctx.Err() != nil {
			return e, err
		}
	}
	return u.download(ctx, n.Download, to, u.mirrors.ForFile(ctx))
}

func (u *updater) copySeed(ctx context.Context, n neededFile, to string) (entry, error) {
	if u.Seed == "" {
		return entry{}, fs.ErrNotExist
	}
	seed, err := os.Open(filepath.Join(u.Seed, filepath.FromSlash(u.spellingIn(u.Seed)(n.Path))))
	if err != nil {
		return entry{}, err
	}
	defer seed.Close()
	return u.write(ctx, to, seed, n.Hash)
}

// write stages content, and leaves no file unless its digest begins with want.
func (u *updater) write(ctx context.Context, to string, content io.Reader, want string) (e entry, err error) {
	// The first bytes are read before the file is created, so that nothing is written for a file that no mirror has.
	source := bufio.NewReaderSize(content, 16)
	head, err := source.Peek(4)
	if err != nil && !isEnd(err) {
		return entry{}, err
	}
	_ = os.Remove(to)
	file, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, modeFor(head))
	if err != nil {
		return entry{}, asDiskError(err)
	}
	out := newFlushingWriter(file)
	digest, err := copyHashed(ctx, out, source, u.manifest.NewHash())
	flushErr := out.wait()
	err = cmp.Or(err, flushErr)
	if err == nil && !strings.HasPrefix(digest, want) {
		err = errWrongHash
	}
	if err == nil {
		err = asDiskError(file.Sync()) // or a power cut could leave the rename without the content
	}
	closeErr := file.Close()
	if err == nil {
		err = asDiskError(closeErr)
	}
	if err != nil {
		_ = os.Remove(to)
		return entry{}, err
	}
	info, err := os.Stat(to)
	if err != nil {
		return entry{}, asDiskError(err)
	}
	return entryOf(info, digest), nil
}

// modeFor makes a program executable. It goes by the file's first bytes, since no manifest gives a mode.
// The player's umask decides who else may read or change a game's files.
func modeFor(head []byte) fs.FileMode {
	for _, magic := range []string{"\x7fELF", "#!", "\xcf\xfa\xed\xfe", "\xca\xfe\xba\xbe"} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return 0o777
		}
	}
	return 0o666
}

// isEnd tells the end of a stream from a cut connection, whose error may wrap io.EOF.
func isEnd(err error) bool { return err == io.EOF } //nolint:errorlint // a wrapped io.EOF must not match

var buffers = sync.Pool{New: func() any { return new([256 << 10]byte) }}

// copyHashed copies within the limit on a file's size, and returns the content's digest.
func copyHashed(ctx context.Context, to io.Writer, from io.Reader, sum hash.Hash) (string, error) {
	buffer := buffers.Get().(*[256 << 10]byte)
	defer buffers.Put(buffer)
	for total := int64(0); ctx.Err() == nil; {
		n, readErr := from.Read(buffer[:])
		total += int64(n)
		if total > maxFileBytes {
			return "", errTooLarge
		}
		if n > 0 {
			sum.Write(buffer[:n])
			if _, err := to.Write(buffer[:n]); err != nil {
				return "", err
			}
		}
		if isEnd(readErr) {
			return hex.EncodeToString(sum.Sum(nil)), nil
		}
		if readErr != nil {
			return "", readErr
		}
	}
	return "", ctx.Err()
}

func (u *updater) patch(ctx context.Context, n neededFile, delta Download, to string) (entry, error) {
	path := fmt.Sprintf("%s.%.12s.delta", to, n.existing.Hash)
	fetched, err := u.download(ctx, delta, path, u.mirrors.ForDelta(ctx))
	if err != nil {
		return entry{}, err
	}
	defer os.Remove(path)
	select {
	case u.patching <- struct{}{}:
		defer func() { <-u.patching }()
	case <-ctx.Done():
		return entry{}, ctx.Err()
	}

	old, err := os.Open(u.folder.path(n.Path))
	if err != nil {
		return entry{}, err
	}
	defer old.Close()
	file, err := os.Open(path)
	if err != nil {
		return entry{}, err
	}
	defer file.Close()
	patched, err := newPatcher(u.decoding, old, io.NewSectionReader(file, 0, fetched.Size))
	if err != nil {
		return entry{}, err
	}
	defer patched.Close()
	return u.write(ctx, to, patched, n.Hash)
}

// flushEvery is how many bytes are written to a file before the disk is asked to take them.
const flushEvery = 8 << 20

// A flushingWriter has the disk take a large file while the rest is still being unpacked.
// Otherwise every core would wait at the end, while the disk took all of it.
type flushingWriter struct {
	file      *os.File
	unflushed int
	flushing  errgroup.Group
}

func newFlushingWriter(file *os.File) *flushingWriter {
	w := &flushingWriter{file: file}
	w.flushing.SetLimit(1)
	return w
}

func (w *flushingWriter) Write(p []byte) (int, error) {
	n, err := diskWriter{w.file}.Write(p)
	w.unflushed += n
	if w.unflushed >= flushEvery && w.flushing.TryGo(w.file.Sync) {
		w.unflushed = 0
	}
	return n, err
}

// wait returns when no flush is under way. Its error counts even if a later flush works, since Linux reports a lost write only once.
func (w *flushingWriter) wait() error { return asDiskError(w.flushing.Wait()) }
