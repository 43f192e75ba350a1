package pasted

import "testing"

func TestLineEnds(t *testing.T) {
	for _, c := range []struct{ text, secret, line, lines string }{
		{"plum7\n", "plum7", "plum7", "plum7\n"},
		{"plum7\r\n\r\n", "plum7", "plum7", "plum7\n\n"},
		{"\rplum7\u2028", "plum7", "plum7", "\nplum7\n"},
		{" plum 7\t \n", " plum 7\t ", " plum 7\t ", " plum 7\t \n"},
		{"--one\r\n--two", "--one--two", "--one --two", "--one\n--two"},
		{"\n", "", "", "\n"},
	} {
		if secret, line, lines := Secret(c.text), Line(c.text), Lines(c.text); secret != c.secret || line != c.line || lines != c.lines {
			t.Errorf("%q is the secret %q, the line %q and the lines %q", c.text, secret, line, lines)
		}
	}
}
