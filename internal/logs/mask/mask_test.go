package mask

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestEveryFormIsMasked(t *testing.T) {
	var s Set
	s.Add(`p&ss "word"`, "cookie-1", "cookie-12345", "ab", "password")
	got := s.Text(`p&ss "word" p%26ss+%22word%22 p\u0026ss \"word\" p&ss \"word\" p&ss%20%22word%22 cookie-12345 ab password`)
	if want := "[hidden] [hidden] [hidden] [hidden] [hidden] [hidden] ab password"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	s.Add(" two  spaces ")
	if got := s.Text("two spaces, cooki…"); got != "[hidden], [hidden]…" {
		t.Errorf("a tidied and shortened message gave %q", got)
	}
	err := s.Error(fmt.Errorf("bad cookie-1: %w", io.EOF))
	if err.Error() != "bad [hidden]: EOF" || !errors.Is(err, io.EOF) {
		t.Errorf("masked error is %v", err)
	}
}

func TestCopyMasksAcrossReads(t *testing.T) {
	var s Set
	s.Add("abcabd")
	var out strings.Builder
	s.Copy(&out, iotest.OneByteReader(strings.NewReader("x abcabcabd y abc")))
	if want := "x abc[hidden] y abc"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestCopyDrainsWhenTheLogFails(t *testing.T) {
	closed, log := io.Pipe()
	closed.Close()
	src := strings.NewReader(strings.Repeat("x", 1<<20))
	new(Set).Copy(log, src)
	if src.Len() != 0 {
		t.Errorf("%d bytes left unread", src.Len())
	}
}

func TestCopyMasksWhatIsLabelledAsASecret(t *testing.T) {
	for printed, want := range map[string]string{
		":TCR: Successful login: a1b2c3d4e5\r\nnow a1b2c3d4e5.\n": ":TCR: Successful login: [hidden]\r\nnow [hidden].\n",
		"\x1b[1mSuccessful login:\x1b[0m a1b2c3d4e5\n":            "\x1b[1mSuccessful login:\x1b[0m [hidden]\n",
		"token: Bearer a1b2c3d4e5\n":                              "token: Bearer [hidden]\n",
		`{"token":"a b","playCookie": "c"}`:                       `{"token":[hidden],"playCookie": [hidden]}`,
		"\"token\":\n \"a\"\nEnter password:\nTraceback":          "\"token\":\n [hidden]\nEnter password:\nTraceback",
		"Bad token: connection refused. No connection":            "Bad token: [hidden] refused. No connection",
		"successful LOGIN:\t'a1b2c3d4e5'\na1b2c3d4e5":             "successful LOGIN:\t[hidden]\n[hidden]",
		"Successful login: a1b2c3d4e5":                            "Successful login: [hidden]",
		"token: none\nnone left\n":                                "token: [hidden]\nnone left\n",
		"PLAYCOOKIE=known-one and known-one\n":                    "PLAYCOOKIE=[hidden] and [hidden]\n",
		"password=two words!":                                     "password=[hidden]!",
		"no token was harmed\nloading":                            "no token was harmed\nloading",
	} {
		for _, src := range []io.Reader{strings.NewReader(printed), iotest.OneByteReader(strings.NewReader(printed))} {
			var s Set
			s.Add("known-one", "two words")
			var out strings.Builder
			s.Copy(&out, src)
			if out.String() != want {
				t.Errorf("got %q, want %q", out.String(), want)
			}
		}
	}
}
