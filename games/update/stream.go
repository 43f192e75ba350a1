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

	"porthole/games/update/internal/mirrors"
	"porthole/internal/disk/statefile"
	"porthole/internal/fault"
	"porthole/internal/web"
)

var errChanged = fault.BadDownload.New("it keeps changing on the server while it downloads. Try again later")

// A remoteVersion is what a mirror said of the file that it was sending.
type remoteVersion struct {
	Mirror string `json:"mirror"`
	// Tag is the value for If-Range, or "" if the mirror gave none.
	Tag      string `json:"tag"`
	Encoding string `json:"encoding"`
}

func versionOf(mirror string, header http.Header) remoteVersion {
	tag := header.Get("ETag")
	if tag == "" || strings.HasPrefix(tag, "W/") { // If-Range cannot take a weak one
		tag = header.Get("Last-Modified")
	}
	encoding := strings.TrimPrefix(header.Get("Content-Encoding"), "identity")
	return remoteVersion{Mirror: mirror, Tag: tag, Encoding: encoding}
}

// A stream reads as one unbroken download: first what an earlier run saved, then the rest from
// the mirrors, asking again from the same byte whenever a connection fails.
type stream struct {
	ctx      context.Context
	u        *updater
	remote   string
	rotation *mirrors.Rotation
	partPath string
	// fresh asks every cache on the way for a new copy.
	fresh bool
	// ignoreTags resumes the download even if the server's tag for the file has changed.
	ignoreTags bool

	// version is that of the bytes so far, if it is known.
	version remoteVersion
	part    *os.File // every byte so far
	body    io.ReadCloser
	offset  int64
	began   int64 // the offset at which body began
	asked   bool  // a mirror has been asked
	resumed bool  // an earlier run had left some bytes
	ended   bool  // the last byte has come
	// err is why the stream failed. It is kept because the decoder that reads the stream would only call it corrupt.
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
		s.part, err = os.OpenFile(s.partPath, os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return 0, asDiskError(err)
		}
		s.version, _ = s.versionFile().Load() // a run that was killed has left none
	}
	n, err = s.part.Read(p)
	if isEnd(err) {
		return 0, nil
	}
	s.resumed = true
	s.u.meter.addResumed(n)
	return n, asDiskError(err)
}

// readMirror returns an error only when no further try could help.
func (s *stream) readMirror(p []byte) (int, error) {
	if s.body == nil {
		base, err := s.rotation.Next(s.ctx)
		if err != nil {
			return 0, err
		}
		err = s.open(base)
		if errors.Is(err, errChanged) {
			return 0, err
		}
		if err != nil {
			s.rotation.Failed(err, false)
		}
		return 0, s.ctx.Err()
	}
	n, err := s.body.Read(p)
	if _, writeErr := (diskWriter{s.part}).Write(p[:n]); writeErr != nil {
		return 0, writeErr
	}
	s.u.meter.addReceived(n)
	s.ended = isEnd(err)
	if err != nil {
		s.closeConnection()
	}
	if err != nil && !s.ended {
		gotFurther := s.offset+int64(n) > s.began
		s.rotation.Failed(err, gotFurther)
	}
	return n, s.ctx.Err()
}

func (s *stream) open(base string) error {
	header := http.Header{"Accept-Encoding": {"identity"}}
	if s.offset > 0 {
		header.Set("Range", fmt.Sprintf("bytes=%d-", s.offset))
		if s.canCompareTag(base) {
			header.Set("If-Range", s.version.Tag)
		}
	}
	s.asked = true
	request := web.Request{URL: strings.TrimRight(base, "/") + "/" + s.remote, Header: header, Fresh: s.fresh}
	stopWaiting := s.u.meter.WaitForServer()
	response, err := s.u.Client.Open(s.ctx, request)
	stopWaiting()
	if err != nil {
		return err
	}
	watched := meteredReader{meter: s.u.meter, from: response.Body}
	paced := limitedReader{ctx: s.ctx, limit: s.u.Limit, from: watched}
	body := bufio.NewReaderSize(paced, 64)
	if err := s.seek(base, response, body); err != nil || s.ended {
		_ = response.Body.Close()
		return err
	}
	s.rotation.Accepted()
	s.began = s.offset
	s.body = readCloser{Reader: body, Closer: response.Body}
	return nil
}

type readCloser struct {
	io.Reader
	io.Closer
}

// canCompareTag reports whether a mirror's tag can show that the file has changed. Each mirror makes
// its own tags, so only the one that sent the bytes so far can.
func (s *stream) canCompareTag(mirror string) bool {
	return s.version.Mirror == mirror && s.version.Tag != "" && !s.ignoreTags
}

// continuesWith reports whether a reply's bytes can be joined to those so far.
func (s *stream) continuesWith(next remoteVersion) bool {
	if s.offset == 0 || s.version == (remoteVersion{}) {
		return true
	}
	retagged := s.canCompareTag(next.Mirror) && next.Tag != "" && next.Tag != s.version.Tag
	return !retagged && next.Encoding == s.version.Encoding
}

// seek brings a reply to the stream's offset, wherever the server chose to begin.
func (s *stream) seek(base string, response *http.Response, body *bufio.Reader) error {
	var start int64
	reply := web.ReplyOf(response)
	switch response.StatusCode {
	case http.StatusRequestedRangeNotSatisfiable:
		// Nothing lies beyond the offset, so the whole file should be here. The hash will show if it is not.
		s.ended = s.offset > 0
		if !s.ended {
			return reply.Unexpected()
		}
		return nil
	case http.StatusPartialContent:
		_, err := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-", &start)
		if err != nil || start < 0 || start > s.offset {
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
		s.u.meter.setSize(s.partPath, start+response.ContentLength)
	}
	_, err := io.CopyN(io.Discard, body, s.offset-start)
	s.ended = isEnd(err)
	if s.ended {
		return nil
	}
	return err
}

func (s *stream) closeConnection() {
	if s.body != nil {
		_ = s.body.Close()
		s.body = nil
	}
	s.rotation.Release()
}

func (s *stream) close() {
	s.closeConnection()
	if s.part != nil {
		_ = s.part.Close()
	}
}

func (s *stream) versionFile() statefile.File[remoteVersion] {
	return statefile.File[remoteVersion]{Path: s.partPath + ".version", Version: 1, IsShared: true}
}

// saveVersion lets the next run resume with If-Range. If that fails, the next run relies on the hash.
func (s *stream) saveVersion() {
	if s.offset > 0 && s.version != (remoteVersion{}) {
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

// meteredReader tells the meter while a read waits for the server.
type meteredReader struct {
	meter *meter
	from  io.Reader
}

func (a meteredReader) Read(p []byte) (int, error) {
	defer a.meter.WaitForServer()()
	return a.from.Read(p)
}
