package mask

import (
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"porthole/internal/plain"
)

const (
	// shortestLearnt keeps a word such as the last in "token: none" from being masked everywhere.
	shortestLearnt = 8
	// longestWord does the same for a value of small letters alone, as in "Bad token: connection refused".
	longestWord = 16
	// mostLearnt bounds the work for a program that prints new tokens without end.
	mostLearnt = 64
	// longestLabel is how far back a label is looked for, and longestValue how much is held back after one.
	longestLabel, longestValue = 128, 8 << 10
)

// labelled matches a value that its label shows to be a secret. Toontown's engine prints a token
// of its own, which no launcher is given, after "Successful login:".
var labelled = sync.OnceValue(func() *regexp.Regexp {
	const (
		label = `(?:(?:cookie|token|passw(?:or)?d|passphrase|secret|successful login)\w*["']?\s*[=:]|bearer[ \t])`
		// Spaces, a terminal's colours and an HTTP header's scheme may stand between the two.
		gap = `(?:[ \t]|\x1b\[[0-9;]*m|bearer[ \t])*`
		// Only a value in quotes is looked for on the next line, as indented JSON may have it.
		value = `(?:\s*("[^"\n]*"?|'[^'\n]*'?)|(\[hidden\]|\S*))`
	)
	return regexp.MustCompile(`(?i)` + label + gap + value)
})

// labelWords are in everything that labelled matches, and are far quicker to look for.
var labelWords = []string{"cookie", "token", "pass", "secret", "login", "bearer"}

// Output returns a program's output with every secret blotted out, as Copy does.
func (s *Set) Output(text string) string {
	var masked strings.Builder
	s.Copy(&masked, strings.NewReader(text))
	return masked.String()
}

// Copy copies a program's output to dst until src ends, masking even a secret that arrives in
// pieces. A value that is labelled as a secret is masked too, there and wherever it comes again.
// Copy goes on reading when dst fails, since a program blocks on a pipe that nobody reads.
func (s *Set) Copy(dst io.Writer, src io.Reader) {
	var written, held string
	chunk := make([]byte, 32<<10)
	for {
		n, err := src.Read(chunk)
		ended := err != nil
		// Known secrets go first, since one may hold a space, at which a labelled value ends.
		text, openKnown := s.blotKnown(held+string(chunk[:n]), ended)
		text, openValue := s.blotLabelled(written, text, ended)
		text, openLearnt := s.blotKnown(text, ended)
		_, _ = io.WriteString(dst, text)
		if ended {
			return
		}
		held = openLearnt + openValue + openKnown
		written += text
		written = written[max(len(written)-longestLabel, 0):]
	}
}

// blotKnown blots out the set's secrets. Unless the output has ended, what may be the start of one is split off.
func (s *Set) blotKnown(text string, ended bool) (blotted, open string) {
	text = s.replace(text)
	ready := len(text)
	if !ended {
		ready -= s.unfinished([]byte(text))
	}
	return text[:ready], text[ready:]
}

// blotLabelled blots out the labelled values in text, whose first label may be in what was written
// before it. Unless the output has ended, a value that may go on is split off as openValue.
func (s *Set) blotLabelled(before, text string, ended bool) (blotted, openValue string) {
	all := before + text
	lower := strings.ToLower(all)
	if !slices.ContainsFunc(labelWords, func(word string) bool { return strings.Contains(lower, word) }) {
		return text, ""
	}
	var out strings.Builder
	done := len(before)
	for _, match := range labelled().FindAllStringSubmatchIndex(all, -1) {
		start, end := max(match[2], match[4], done), match[1]
		if start >= end {
			continue
		}
		out.WriteString(all[done:start])
		value := all[start:end]
		if end == len(all) && !ended && len(value) < longestValue {
			return out.String(), value
		}
		s.learn(value)
		out.WriteString(blot)
		done = end
	}
	return out.String() + all[done:], ""
}

func (s *Set) learn(value string) {
	value = strings.Trim(plain.Text(value), `"',.;(){}<>`)
	isWord := strings.Trim(value[min(len(value), 1):], "abcdefghijklmnopqrstuvwxyz") == ""
	if isWord && len(value) < longestWord {
		return
	}
	s.mu.Lock()
	isNew := !slices.Contains(s.forms, value) && !strings.Contains(value, blot)
	learns := isNew && len(value) >= shortestLearnt && s.learnt < mostLearnt
	if learns {
		s.learnt++
	}
	s.mu.Unlock()
	if learns {
		s.Add(value)
	}
}
