package config

import (
	"fmt"
	"regexp"
	"strings"

	"porthole/internal/disk"
)

// The limits of config.toml. The TOML library's time and memory grow with the square of a
// key's depth, and its stack with the depth of brackets, so they are checked before it sees the file.
const (
	largestFile = disk.MiB
	deepest     = 32
	longestKey  = 256
	longestText = 64 * disk.KiB
	mostValues  = 20_000
	mostGames   = 1000
)

// findExcess returns the first line that passes a limit, and which limit that is, or zero.
func findExcess(text string) (line int, excess string) {
	// Strings become as many letters, and comments go, so that the punctuation which is left is all TOML's own.
	outline := regexp.MustCompile(tokenPattern).ReplaceAllStringFunc(text, func(token string) string {
		if token[0] == '#' {
			return ""
		}
		lineEnds := strings.Count(token, "\n")
		return strings.Repeat("x", len(token)-lineEnds) + strings.Repeat("\n", lineEnds)
	})
	var m measure
	for i, lineText := range strings.Split(outline, "\n") {
		excess = m.addLine(strings.TrimSpace(lineText))
		if excess != "" {
			return i + 1, excess
		}
	}
	return 0, ""
}

// A measure follows the depth and the size of a file's outline, line by line.
type measure struct {
	// heading is the depth of the latest [heading].
	heading int
	// open has the depth inside each bracket that is open.
	open   []int
	values int
}

// addLine returns the limit that the line passes, or "".
func (m *measure) addLine(line string) (excess string) {
	isHeading := len(m.open) == 0 && strings.HasPrefix(line, "[")
	if isHeading {
		m.heading = 1 + strings.Count(line, ".")
	}
	dots, wordLength := 0, 0
	for _, mark := range []byte(line) {
		wordLength++
		isLongKey := (mark == '=' || isHeading) && wordLength > longestKey
		switch mark {
		case '.':
			dots++
			m.values++
		case '[', '{':
			m.open = append(m.open, m.depth()+dots+1)
			m.values++
			dots, wordLength = 0, 0
		case ']', '}':
			m.open = m.open[:max(len(m.open)-1, 0)]
		case ',':
			m.values++
			dots, wordLength = 0, 0
		case '=':
			m.values++
			wordLength = 0
		}
		depth := m.depth() + dots
		if isHeading {
			depth = max(m.heading, len(m.open))
		}
		switch {
		case depth > deepest:
			return fmt.Sprintf("tables and lists are nested more than %d deep", deepest)
		case isLongKey:
			return fmt.Sprintf("a key or a heading is longer than %d bytes", longestKey)
		case wordLength > longestText:
			return fmt.Sprintf("a value is longer than %d KiB", longestText/disk.KiB)
		case m.values > mostValues:
			return "the file has more than 20,000 keys and values"
		}
	}
	return ""
}

func (m *measure) depth() int {
	if len(m.open) == 0 {
		return m.heading
	}
	return m.open[len(m.open)-1]
}
