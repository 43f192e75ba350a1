package mask

import (
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"porthole/internal/text/plain"
)

const (
	// A value that is found after a label is learnt: it joins the set, and is masked wherever it comes again.
	// shortestLearnt is the least length for that, so that "none" in "token: none" is not masked everywhere.
	shortestLearnt = 8
	// longestWord is the least length for a value that looks like a word, as in "Bad token: connection refused".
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
		// Spaces, a terminal's colours and an HTTP header's scheme may stand between the label and the value.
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
		// Known secrets are masked first. One may hold a space, and a labelled value is masked only up to a space.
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

// blotKnown blots out the set's secrets. If text ends in what may be the start of one, and more output
// is to come, that end is returned apart as open, to be held back until the next read.
func (s *Set) blotKnown(text string, ended bool) (blotted, open string) {
	text = s.replace(text)
	ready := len(text)
	if !ended {
		ready -= s.partialSecretLength([]byte(text))
	}
	return text[:ready], text[ready:]
}

// blotLabelled blots out the labelled values in text. before is the output just ahead of text, where the
// first label may be. If a value runs to the end of text, and more output is to come, that value is
// returned apart as openValue, to be held back until the next read.
func (s *Set) blotLabelled(before, text string, ended bool) (blotted, openValue string) {
	all := before + text
	lower := strings.ToLower(all)
	if !slices.ContainsFunc(labelWords, func(word string) bool { return strings.Contains(lower, word) }) {
		return text, ""
	}
	var out strings.Builder
	done := len(before)
	for _, match := range labelled().FindAllStringSubmatchIndex(all, -1) {
		// The value is in the first group if it is in quotes, and otherwise in the second. The other is at -1.
		start := max(match[2], match[4], done)
		end := match[1]
		if start >= end {
			continue
		}
		out.WriteString(all[done:start])
		value := all[start:end]
		if end == len(all) && !ended && len(value) < longestValue {
			return out.String(), value
		}
		s.learn(value)
		out.WriteString(placeholder)
		done = end
	}
	return out.String() + all[done:], ""
}

// learn adds a labelled value to the set, unless it is short, looks like a word or is known already.
func (s *Set) learn(value string) {
	value = strings.Trim(plain.Text(value), `"',.;(){}<>`)
	isWord := strings.Trim(value[min(len(value), 1):], "abcdefghijklmnopqrstuvwxyz") == ""
	if isWord && len(value) < longestWord {
		return
	}
	s.mu.Lock()
	isNew := !slices.Contains(s.forms, value) && !strings.Contains(value, placeholder)
	learns := isNew && len(value) >= shortestLearnt && s.learnt < mostLearnt
	if learns {
		s.learnt++
	}
	s.mu.Unlock()
	if learns {
		s.Add(value)
	}
}
