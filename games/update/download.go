package update

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"

	"porthole/internal/web"
)

// download fetches, unpacks and verifies one file in a single pass, going round the mirrors
// until one has it right or their credit is spent.
func (u *updater) download(ctx context.Context, d Download, to string, credit int) (entry, error) {
	mirrors := u.mirrors.rota(ctx, credit)
	for {
		s := &stream{ctx: ctx, u: u, remote: d.Remote, mirrors: mirrors, partPath: to + ".part"}
		e, err := u.unpack(ctx, s, d, to)
		s.close()
		_, onThisMachine := errors.AsType[*diskError](err)
		if s.err != nil || ctx.Err() != nil || onThisMachine {
			return entry{}, cmp.Or(ctx.Err(), s.err, err) // what has arrived stays, for the next run
		}
		removeErr := os.Remove(s.partPath)
		switch {
		case err == nil:
			return e, nil
		case errors.Is(err, errTooLarge), errors.Is(err, errWrongManifest):
			return entry{}, err
		case removeErr != nil:
			return entry{}, onDisk(removeErr)
		case s.asked:
			mirrors.failed(err, false)
			if s.resumed { // the fault may lie in what an earlier run left
				mirrors.pardon()
			}
		}
		u.meter.discard(s.offset)
	}
}

// errWrongManifest is a download that is exactly as promised and unpacks to something else, as it would from any mirror.
var errWrongManifest = fmt.Errorf("the download is intact, but %w", errWrongHash)

func (u *updater) unpack(ctx context.Context, s *stream, d Download, to string) (entry, error) {
	packedSum := u.manifest.NewHash()
	content := newUnpacker(io.TeeReader(s, packedSum))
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

// A stream reads as one unbroken download: first what an earlier run saved, then the rest from
// the mirrors, asking again from the same byte whenever a connection fails.
type stream struct {
	ctx      context.Context
	u        *updater
	remote   string
	mirrors  *rota
	partPath string

	part   *os.File // every byte so far
	body   io.ReadCloser
	offset int64
	began  int64 // the offset at which body began
	// asked says that a mirror has been asked, and resumed that an earlier run had left some bytes.
	asked, resumed, ended bool
	// err is why the stream failed. The decoder above would only call it corrupt.
	err error
}

func (s *stream) Read(p []byte) (int, error) {
	for s.err == nil && !s.ended {
		var n int
		if !s.asked {
			n, s.err = s.readPart(p)
		}
		if n == 0 && s.err == nil {
			n, s.err = s.readMirror(p)
		}
		if n > 0 {
			s.offset += int64(n)
			return n, nil
		}
	}
	return 0, cmp.Or(s.err, io.EOF)
}

func (s *stream) readPart(p []byte) (n int, err error) {
	if s.part == nil {
		if s.part, err = os.OpenFile(s.partPath, os.O_RDWR|os.O_CREATE, 0o644); err != nil {
			return 0, onDisk(err)
		}
	}
	if n, err = s.part.Read(p); isEnd(err) {
		return 0, nil
	}
	s.resumed = true
	s.u.meter.resumed(n)
	return n, onDisk(err)
}

// readMirror returns an error only when no further try could help.
func (s *stream) readMirror(p []byte) (int, error) {
	if s.body == nil {
		base, err := s.mirrors.next(s.ctx)
		if err != nil {
			return 0, err
		}
		if err := s.open(base); err != nil {
			s.mirrors.failed(err, false)
		}
		return 0, s.ctx.Err()
	}
	n, err := s.body.Read(p)
	if _, writeErr := (diskWriter{s.part}).Write(p[:n]); writeErr != nil {
		return 0, writeErr
	}
	s.u.meter.received(n)
	if s.ended = isEnd(err); err != nil && !s.ended {
		_ = s.body.Close()
		s.body = nil
		s.mirrors.failed(err, s.offset+int64(n) > s.began)
	}
	return n, s.ctx.Err()
}

func (s *stream) open(base string) error {
	header := http.Header{"Accept-Encoding": {"identity"}}
	if s.offset > 0 {
		header.Set("Range", fmt.Sprintf("bytes=%d-", s.offset))
	}
	s.asked = true
	response, err := s.u.Client.Open(s.ctx, web.Request{URL: strings.TrimRight(base, "/") + "/" + s.remote, Header: header})
	if err != nil {
		return err
	}
	body := bufio.NewReaderSize(limited{s.ctx, s.u.Limit, response.Body}, 64)
	if err := s.seek(response, body); err != nil || s.ended {
		_ = response.Body.Close()
		return err
	}
	s.began, s.body = s.offset, struct {
		io.Reader
		io.Closer
	}{body, response.Body}
	return nil
}

// seek brings a reply to the stream's offset, wherever the server chose to begin.
func (s *stream) seek(response *http.Response, body *bufio.Reader) error {
	var start int64
	switch reply := web.ReplyOf(response); response.StatusCode {
	case http.StatusRequestedRangeNotSatisfiable:
		if s.ended = s.offset > 0; !s.ended { // all of it is here, or the hash will say otherwise
			return reply.Unexpected()
		}
		return nil
	case http.StatusPartialContent:
		if _, err := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-", &start); err != nil || start < 0 || start > s.offset {
			return reply.Unexpected()
		}
	default:
		head, err := body.Peek(16)
		reply.Body = bytes.TrimSpace(bytes.TrimPrefix(head, []byte("\uFEFF")))
		if response.StatusCode != http.StatusOK || reply.IsHTML() || len(head) == 0 && isEnd(err) {
			return reply.Unexpected()
		}
	}
	if response.ContentLength >= 0 {
		s.u.meter.sized(s.partPath, start+response.ContentLength)
	}
	_, err := io.CopyN(io.Discard, body, s.offset-start)
	if s.ended = isEnd(err); s.ended {
		return nil
	}
	return err
}

func (s *stream) close() {
	if s.body != nil {
		_ = s.body.Close()
	}
	if s.part != nil {
		_ = s.part.Close()
	}
}
