package tachyon

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"porthole/internal/dev/sandbox"
)

func FuzzFrame(f *testing.F) {
	for _, seed := range []string{`{"cmd":"s.auth.login","msg_id":1,"reason":{"a":[1]}}`, "null", "aGVsbG8=", sandbox.Frame("{}")} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, wire := range []string{string(data) + "\n", sandbox.Frame(string(data))} {
			_, err := readFrame(bufio.NewReader(strings.NewReader(wire)))
			if _, bad := errors.AsType[badFrame](err); err != nil && !bad && !errors.Is(err, io.EOF) {
				t.Errorf("an error that names no cause: %v", err)
			}
		}
		m, err := readFrame(bufio.NewReader(bytes.NewReader(encodeFrame(map[string]any{"token": string(data)}))))
		if utf8.Valid(data) && (err != nil || string(m.Token) != string(data)) {
			t.Errorf("%q came back as %q, %v", data, m.Token, err)
		}
	})
}
