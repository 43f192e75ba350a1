// Package pasted reads paths and other values as people copy them from a file manager, a
// terminal or a web page.
package pasted

import (
	"strings"
	"unicode"
)

// Text removes the spaces around a value, and the invisible marks that come with copying, such as
// the one that Windows puts before a path in a file's Properties.
func Text(typed string) string {
	return strings.TrimFunc(typed, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// Unquoted is Text without one pair of quotes or angle brackets around the whole value.
func Unquoted(typed string) string {
	text := Text(typed)
	for _, pair := range [][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"`", "`"}, {"<", ">"}} {
		inner, opens := strings.CutPrefix(text, pair[0])
		inner, closes := strings.CutSuffix(inner, pair[1])
		if opens && closes {
			return Text(inner)
		}
	}
	return text
}
