package tachyon

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"

	"porthole/internal/web"
)

const (
	maxFrame = 4 * web.MiB
	// maxLine is a frame that does not compress at all, in base64, with room to spare.
	maxLine = maxFrame * 3 / 2
)

// A badFrame is the error for a line that is not a valid frame. Its text completes "a frame that ...".
type badFrame string

func (e badFrame) Error() string { return string(e) }

const errTooLarge badFrame = "is too large (over 4 MiB)"

// A message is what a client reads of any frame.
type message struct {
	Cmd       web.Value
	ID        web.Value `json:"msg_id"`
	Result    web.Value
	Reason    web.Value
	Error     web.Value
	Location  web.Value
	Token     web.Value
	Agreement web.Value
}

// encodeFrame returns a whole line, since a frame must go in one write.
func encodeFrame(fields map[string]any) []byte {
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	_ = json.NewEncoder(zipper).Encode(fields) // writing strings and numbers to memory cannot fail
	_ = zipper.Close()
	return append(base64.StdEncoding.AppendEncode(nil, packed.Bytes()), '\n')
}

// readFrame reads the next frame, which is a line of JSON, either plain or gzipped and in base64.
// Its error is a badFrame, or the reader's own.
func readFrame(from *bufio.Reader) (message, error) {
	var line []byte
	var err error
	for len(line) == 0 {
		line, err = readLine(from)
		if err != nil {
			return message{}, err
		}
	}
	if line[0] != '{' {
		line, err = unpack(line)
		if err != nil {
			return message{}, err
		}
	}
	if len(line) > maxFrame {
		return message{}, errTooLarge
	}
	var members map[string]json.RawMessage
	if err := json.Unmarshal(line, &members); err != nil || members == nil {
		return message{}, badFrame("is not a JSON object")
	}
	// A frame that the server sends unasked may have an object or an array under a name that message
	// uses. That would fail to decode, and is of no interest, so only single values are kept.
	for name, value := range members {
		if value[0] == '{' || value[0] == '[' {
			delete(members, name)
		}
	}
	var m message
	scalars, _ := json.Marshal(members)
	err = json.Unmarshal(scalars, &m)
	return m, err
}

func readLine(from *bufio.Reader) ([]byte, error) {
	var line []byte
	for {
		part, err := from.ReadSlice('\n')
		line = append(line, part...)
		if len(line) > maxLine {
			return nil, errTooLarge
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return bytes.TrimSpace(line), err
		}
	}
}

func unpack(line []byte) ([]byte, error) {
	packed, err := base64.StdEncoding.AppendDecode(nil, line)
	if err != nil {
		return nil, badFrame("is not base64")
	}
	unzipper, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		line, err = io.ReadAll(io.LimitReader(unzipper, maxFrame+1))
	}
	if err != nil {
		return nil, badFrame("is not gzip")
	}
	return line, nil
}
