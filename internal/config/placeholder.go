package config

import (
	"regexp"
	"strings"
)

// Placeholder stands for the game in a line of Steam's launch options. It may be typed in any letter case.
const Placeholder = "%command%"

var placeholderPattern = regexp.MustCompile("(?i)" + Placeholder)

// IsPlaceholder reports whether a word is the Placeholder and nothing more.
func IsPlaceholder(word string) bool { return strings.EqualFold(word, Placeholder) }

// HasPlaceholder reports whether the Placeholder is anywhere in the words, even inside a longer one.
func (w Words) HasPlaceholder() bool { return placeholderPattern.MatchString(w.String()) }

// WithLastWrapper returns a wrapper's words with program added just before the game: before the
// Placeholder if there is one, and otherwise at the end. The program's name must need no quotes.
func (w Words) WithLastWrapper(program string) Words {
	line := w.String()
	if match := placeholderPattern.FindStringIndex(line); match != nil {
		start := match[0]
		return Words{Line: line[:start] + program + " " + line[start:]}
	}
	words, _ := w.Split() // a quote that is never closed is reported when the entry is loaded
	return Words{List: append(words, program)}
}
