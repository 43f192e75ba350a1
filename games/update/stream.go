package update

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"

	"porthole/internal/fault"
	"porthole/internal/statefile"
	"porthole/internal/web"
)

var errChanged = fault.BadDownload.New("it keeps changing on the server while it downloads. Try again later")

// A version is what a mirror said of the file that it was sending.
type version struct {
	Mirror string `json:"mirror"`
	// Tag is the value for If-Range, or "" if the mirror gave none.
	Tag      string `json:"tag"`
	Encoding string `json:"encoding"`
}

func versionOf(mirror string, header http.Header) version {
	tag := header.Get("ETag")
	if tag == "" || strings.HasPrefix(tag, "W/") { // If-Range cannot take a weak one
		tag = header.Get("Last-Modified")
	}
	return version{mirror, tag, strings.TrimPrefix(header.Get("Content-Encoding"), "identity")}
}

// A stream reads as one unbroken download: first what an earlier run saved, then the rest from
// the mirrors, asking again from the same byte whenever a connection fails.
type stream struct {
	ctx      context.Context
	u        *updater
	remote   string
	mirrors  *rota
	partPath string
	// fresh asks past every cache. ignoreTags resumes whatever the server's tag for the file has become.
	fresh, ignoreTags bool

	// version is that of the bytes so far, if it is known.
	version version
	part    *os.File // every byte so far
	body    io.ReadCloser
	offset  int64
	began   int64 // the offset at which body began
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
		s.version, _ = s.versionFile().Load() // a run that was killed has left none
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
		if err := s.open(base); errors.Is(err, errChanged) {
			return 0, err
		} else if err != nil {
			s.mirrors.failed(err, false)
		}
		return 0, s.ctx.Err()
	}
	n, err := s.body.Read(p)
	if _, writeErr := (diskWriter{s.part}).Write(p[:n]); writeErr != nil {
		return 0, writeErr
	}
	s.u.meter.received(n)
	if s.ended = isEnd(err); err != nil {
		s.hangUp()
	}
	if err != nil && !s.ended {
		s.mirrors.failed(err, s.offset+int64(n) > s.began)
	}
	return n, s.ctx.Err()
}

func (s *stream) open(base string) error {
	header := http.Header{"Accept-Encoding": {"identity"}}
	if s.offset > 0 {
		header.Set("Range", fmt.Sprintf("bytes=%d-", s.offset))
		if s.heedsTagOf(base) {
			header.Set("If-Range", s.version.Tag)
		}
	}
	s.asked = true
	stopWaiting := s.u.meter.waitForServer()
	response, err := s.u.Client.Open(s.ctx, web.Request{URL: strings.TrimRight(base, "/") + "/" + s.remote, Header: header, Fresh: s.fresh})
	stopWaiting()
	if err != nil {
		return err
	}
	body := bufio.NewReaderSize(limited{s.ctx, s.u.Limit, awaited{s.u.meter, response.Body}}, 64)
	if err := s.seek(base, response, body); err != nil || s.ended {
		_ = response.Body.Close()
		return err
	}
	s.mirrors.accepted()
	s.began, s.body = s.offset, struct {
		io.Reader
		io.Closer
	}{body, response.Body}
	return nil
}

// heedsTagOf reports whether a mirror's tag can show that the file has changed. Another mirror's cannot.
func (s *stream) heedsTagOf(mirror string) bool {
	return s.version.Mirror == mirror && s.version.Tag != "" && !s.ignoreTags
}

// continuesWith reports whether a reply's bytes can be joined to those so far.
func (s *stream) continuesWith(next version) bool {
	if s.offset == 0 || s.version == (version{}) {
		return true
	}
	retagged := s.heedsTagOf(next.Mirror) && next.Tag != "" && next.Tag != s.version.Tag
	return !retagged && next.Encoding == s.version.Encoding
}

// seek brings a reply to the stream's offset, wherever the server chose to begin.
func (s *stream) seek(base string, response *http.Response, body *bufio.Reader) error {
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
	next := versionOf(base, response.Header)
	if !s.continuesWith(next) {
		return errChanged
	}
	s.version = next
	if response.ContentLength >= 0 {
		s.u.meter.sized(s.partPath, start+response.ContentLength)
	}
	_, err := io.CopyN(io.Discard, body, s.offset-start)
	if s.ended = isEnd(err); s.ended {
		return nil
	}
	return err
}

func (s *stream) hangUp() {
	if s.body != nil {
		_ = s.body.Close()
		s.body = nil
	}
	s.mirrors.release()
}

func (s *stream) close() {
	s.hangUp()
	if s.part != nil {
		_ = s.part.Close()
	}
}

func (s *stream) versionFile() statefile.File[version] {
	return statefile.File[version]{Path: s.partPath + ".version", Version: 1}
}

// noteVersion lets the next run resume with If-Range. Without the note, it relies on the hash.
func (s *stream) noteVersion() {
	if s.offset > 0 && s.version != (version{}) {
		_ = s.versionFile().Save(s.version)
	}
}

// discard deletes the bytes so far.
func (s *stream) discard() error {
	if s.resumed {
		_ = os.Remove(s.versionFile().Path)
	}
	return os.Remove(s.partPath)
}

// awaited tells the meter while a read waits for the server.
type awaited struct {
	meter *meter
	from  io.Reader
}

func (a awaited) Read(p []byte) (int, error) {
	defer a.meter.waitForServer()()
	return a.from.Read(p)
}
