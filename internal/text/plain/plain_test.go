package plain

import (
	"strings"
	"testing"
	"time"
)

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{Text("a\x1b[31mred\x1b[0m\r\nb\x07"), "ared\nb"},
		{Text("\x1b]0;title\x07x\u009b2J\u202ey"), "xy"},
		{Text("Tele\x03marketer \xff"), "Telemarketer \uFFFD"},
		{Line(" one\n two\t"), "one two"},
		{Line(strings.Repeat("é", 700)), strings.Repeat("é", 599) + "…"},
		{Sentence("could not connect"), "Could not connect."},
		{Sentence("config.toml is broken"), "config.toml is broken."},
		{Sentence("Have fun!"), "Have fun!"},
		{Link("https://example.org/a?b=c"), "https://example.org/a?b=c"},
		{Link("http://example.org/"), ""},
		{Link("file:///bin/sh"), ""},
		{Link("https://bank.example@evil.example/"), ""},
		{Link(`https://example.org/?" --flag`), ""},
		{Number(1432), "1,432"},
		{Number(-100), "-100"},
		{Number(5000000), "5,000,000"},
		{Count(1, "file"), "1 file"},
		{Count(0, "file"), "0 files"},
		{Ordinal(1) + Ordinal(12) + Ordinal(23) + Ordinal(111) + Ordinal(40), "1st12th23rd111th40th"},
		{Bytes(660e6), "660.0 MB"},
		{Span(80 * time.Second), "1 min 20 s"},
		{Span(time.Hour), "1 h"},
		{Span(-time.Second), "0 s"},
		{Clock(2530 * time.Second), "0:42:10"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
