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

// A badFrame is a line that is no frame.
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
	_ = json.NewEncoder(zipper).Encode(fields) // strings and numbers, to memory
	_ = zipper.Close()
	return append(base64.StdEncoding.AppendEncode(nil, packed.Bytes()), '\n')
}

// readFrame returns a badFrame, or the reader's error.
func readFrame(from *bufio.Reader) (message, error) {
	var line []byte
	for len(line) == 0 {
		var err error
		if line, err = readLine(from); err != nil {
			return message{}, err
		}
	}
	if line[0] != '{' {
		var err error
		if line, err = unpack(line); err != nil {
			return message{}, err
		}
	}
	if len(line) > maxFrame {
		return message{}, errTooLarge
	}
	var members map[string]json.RawMessage
	if json.Unmarshal(line, &members) != nil || members == nil {
		return message{}, badFrame("is not a JSON object")
	}
	// A push may give these names to objects of its own, which are of no interest.
	for name, value := range members {
		if value[0] == '{' || value[0] == '[' {
			delete(members, name)
		}
	}
	var m message
	scalars, _ := json.Marshal(members)
	return m, json.Unmarshal(scalars, &m)
}

func readLine(from *bufio.Reader) ([]byte, error) {
	var line []byte
	for {
		part, err := from.ReadSlice('\n')
		if line = append(line, part...); len(line) > maxLine {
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
