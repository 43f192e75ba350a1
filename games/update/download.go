package update

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"

	"porthole/games/update/internal/bunzip"
	"porthole/games/update/internal/mirrors"
	"porthole/internal/fault"
)

// download fetches, unpacks and verifies one file in a single pass, going round the mirrors
// until one has it right or their credit is spent.
func (u *updater) download(ctx context.Context, d Download, to string, rotation *mirrors.Rotation) (entry, error) {
	// A file without a hash is always asked for past caches, since nothing would show that a cached copy is old.
	bypassCaches := d.Hash == ""
	changedOnce := false
	for {
		s := &stream{ctx: ctx, u: u, remote: d.Remote, rotation: rotation, partPath: to + ".part", fresh: bypassCaches}
		// Servers that share an address may each tag a file differently. So where a hash will
		// check the result, a changed tag restarts the download only once, and tags are ignored after that.
		s.ignoreTags = changedOnce && d.Hash != ""
		e, err := u.unpack(ctx, s, d, to)
		s.close()
		if s.err != nil && !errors.Is(s.err, errChanged) || ctx.Err() != nil || isDiskError(err) {
			s.saveVersion() // what has arrived stays, for the next run
			return entry{}, cmp.Or(ctx.Err(), s.err, err)
		}
		removeErr := s.discard()
		switch {
		case err == nil:
			return e, nil
		case errors.Is(err, errTooLarge), errors.Is(err, errWrongManifest):
			return entry{}, err
		case removeErr != nil:
			return entry{}, asDiskError(removeErr)
		case s.err != nil && !changedOnce: // s.err can only be errChanged here
			changedOnce = true
		case s.asked:
			rotation.Failed(cmp.Or(s.err, err), false)
			if s.resumed { // the bad bytes may be those that an earlier run left, and not the mirror's
				rotation.AllowOneMoreTry()
			}
		}
		bypassCaches = true // the bad bytes may have been a cache's old copy
		u.meter.subtractBytes(s.offset)
	}
}

// errWrongManifest is for a download that matches its own hash, while its unpacked content does not.
// Every mirror would give the same, so no other is tried.
var errWrongManifest = fmt.Errorf("the download is intact, but %w", errWrongHash)

func (u *updater) unpack(ctx context.Context, s *stream, d Download, to string) (entry, error) {
	packed, err := withoutGzip(s)
	if err != nil {
		return entry{}, err
	}
	packedSum := u.manifest.NewHash()
	content := unpacker{u.decoding.NewReader(io.TeeReader(packed, packedSum))}
	defer content.Close()
	e, err := u.write(ctx, to, content, d.Hash)
	asPromised := hex.EncodeToString(packedSum.Sum(nil)) == d.PackedHash
	switch {
	case errors.Is(err, errWrongHash) && asPromised:
		return entry{}, errWrongManifest
	case err == nil && d.PackedHash != "" && !asPromised:
		_ = os.Remove(to)
		return entry{}, errWrongHash
	}
	return e, err
}

// withoutGzip takes off the gzip that some servers put on a download unasked. The bytes decide,
// and not Content-Encoding, which other servers send with a file that they have left as it is.
func withoutGzip(download io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(download)
	if head, _ := buffered.Peek(2); string(head) != "\x1f\x8b" {
		return buffered, nil
	}
	unzipped, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, errCorrupt
	}
	return corruptOnError{unzipped}, nil
}

// corruptOnError reports gzip's failures as errCorrupt, as the unpacker does bzip2's.
type corruptOnError struct{ io.Reader }

func (r corruptOnError) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != nil && !isEnd(err) {
		err = errCorrupt
	}
	return n, err
}

var errCorrupt = fault.BadDownload.New("its download is corrupt or cut short. Try again later")

// An unpacker reads bzip2, and words a corrupt archive for the player.
type unpacker struct{ *bunzip.Reader }

func (u unpacker) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if errors.Is(err, bunzip.ErrCorrupt) {
		err = errCorrupt
	}
	return n, err
}
