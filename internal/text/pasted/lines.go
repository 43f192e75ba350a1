package pasted

import "strings"

// Secret removes every line end from a password, and keeps its spaces.
func Secret(text string) string { return strings.Join(strings.FieldsFunc(text, isLineEnd), "") }

// Line removes the line ends around a text, and keeps its spaces. One between two words becomes a space, so that they stay two.
func Line(text string) string { return strings.Join(strings.FieldsFunc(text, isLineEnd), " ") }

// Lines makes each line end a newline.
func Lines(text string) string {
	return strings.Map(func(r rune) rune {
		if isLineEnd(r) {
			return '\n'
		}
		return r
	}, strings.ReplaceAll(text, "\r\n", "\n"))
}

// isLineEnd takes in Unicode's own too, which word processors and a Mac's notes put on the clipboard.
func isLineEnd(r rune) bool { return strings.ContainsRune("\n\r\v\f\u0085\u2028\u2029", r) }
