package config

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// decode returns the text of a file in UTF-8, UTF-16 or a code page, with LF line ends.
// For a file that mixes UTF-8 with a code page, it returns the line of the first byte that is not UTF-8.
func (d *document) decode() (text string, mixedAt int) {
	raw := d.raw
	from := func(e encoding.Encoding) string {
		decoded, _ := e.NewDecoder().Bytes(raw) // these decoders replace what they cannot read
		return string(decoded)
	}
	switch {
	case bytes.HasPrefix(raw, []byte{0xFF, 0xFE}), len(raw) > 1 && raw[0] != 0 && raw[1] == 0:
		text = from(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))
	case bytes.HasPrefix(raw, []byte{0xFE, 0xFF}), len(raw) > 1 && raw[0] == 0 && raw[1] != 0:
		text = from(unicode.UTF16(unicode.BigEndian, unicode.UseBOM))
	case utf8.Valid(raw):
		text = from(unicode.UTF8BOM)
	case isMostlyUTF8(raw):
		firstStray := bytes.IndexRune(raw, utf8.RuneError)
		return "", 1 + bytes.Count(raw[:firstStray], []byte("\n"))
	default:
		var known bool
		text, known = inSystemCodePage(raw)
		if !known {
			text = from(charmap.Windows1252)
			d.guessedEncoding = true
		}
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), 0
}

// isMostlyUTF8 tells UTF-8 with a stray byte from a code page, in which a few pairs of letters are UTF-8 by chance.
func isMostlyUTF8(raw []byte) bool {
	sound, stray := 0, 0
	for _, r := range string(raw) {
		if r == utf8.RuneError {
			stray++
		} else if r >= utf8.RuneSelf {
			sound++
		}
	}
	return sound >= stray || bytes.HasPrefix(raw, []byte("\uFEFF"))
}
