// Package plain makes text fit to show a player: it removes control characters from what a server
// sent, and puts numbers, times and errors into words.
package plain

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// maxLine keeps a runaway banner from filling the window.
const maxLine = 600

// escapes matches whole terminal sequences, so that none leaves its arguments behind.
var escapes = sync.OnceValue(func() *regexp.Regexp {
	const (
		// A control sequence sets a colour or moves the cursor, for example.
		controlSequence = `(?:\x1b\[|\x{9b})[0-?]*[ -/]*[@-~]`
		// A control string, such as a window's title, runs up to a terminator.
		controlString = `(?:\x1b[\]PX^_]|\x{9d})[^\x07\x1b\x{9c}]*(?:\x07|\x1b\\|\x{9c})`
		otherEscape   = `\x1b[ -/]*[0-~]`
	)
	return regexp.MustCompile(controlSequence + "|" + controlString + "|" + otherEscape)
})

// Text removes terminal escapes, control characters and direction overrides from s.
// Line breaks stay.
func Text(s string) string {
	s = strings.ToValidUTF8(s, "\uFFFD")
	if strings.ContainsAny(s, "\x1b\u009b\u009d") {
		s = escapes().ReplaceAllString(s, "")
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '\n':
			return r
		case r == '\t':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return -1
		}
		return r
	}, s))
}

// Line is Text on one line, of a bounded length.
func Line(s string) string {
	return Shorten(strings.Join(strings.Fields(Text(s)), " "), maxLine)
}

// Shorten cuts s to at most n characters, the last of them an ellipsis.
func Shorten(s string, n int) string {
	if utf8.RuneCountInString(s) <= n {
		return s
	}
	return string([]rune(s)[:n-1]) + "…"
}

// Join joins the parts that are not empty.
func Join(separator string, parts ...string) string {
	isEmpty := func(part string) bool { return part == "" }
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), isEmpty), separator)
}

// Sentence turns a message in Go's error style into one for a player, with a capital and a
// full stop. A first word that is a file's or a host's name keeps its case.
func Sentence(s string) string {
	s = Text(s)
	if s == "" {
		return ""
	}
	word, _, _ := strings.Cut(s, " ")
	if !strings.ContainsAny(strings.TrimRight(word, ".:,"), `./\_`) {
		first, size := utf8.DecodeRuneInString(s)
		s = string(unicode.ToUpper(first)) + s[size:]
	}
	last, _ := utf8.DecodeLastRuneInString(s)
	if !strings.ContainsRune(".!?…。！？/", last) && !strings.Contains(s, "\n") {
		s += "."
	}
	return s
}

// Link returns address if it is an https link that is safe to hand to a browser, or else "".
func Link(address string) string {
	u, err := url.Parse(strings.TrimSpace(address))
	if err != nil || u.Scheme != "https" || u.Hostname() == "" || u.User != nil {
		return ""
	}
	link := u.String()
	if strings.ContainsAny(link, "\" <>\\") || Text(link) != link {
		return ""
	}
	return link
}

// These tell of a game that quit without an error as soon as it started.
const (
	EndedAtOnce       = "The game closed as soon as it started."
	EndedAtOnceAdvice = "The game reported no error. If you did not close it yourself, its files may be damaged."
)
