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

// AddLastWrapper makes program the wrapper that comes just before the game. Its name must need no quotes.
func (g *Game) AddLastWrapper(program string) {
	if g.Args.HasPlaceholder() { // what the arguments have before it comes after the wrapper
		g.Args = g.Args.withLast(program)
	} else {
		g.Wrapper = g.Wrapper.withLast(program)
	}
}

// withLast adds a word before the Placeholder if there is one, and otherwise at the end.
func (w Words) withLast(word string) Words {
	line := w.String()
	if len(w.List) == 1 { // a whole line may have been pasted between the brackets
		line = w.List[0]
	}
	if match := placeholderPattern.FindStringIndex(line); match != nil {
		start := match[0]
		return Words{Line: line[:start] + word + " " + line[start:]}
	}
	words, _ := w.Split() // a quote that is never closed is reported when the entry is loaded
	return Words{List: append(words, word)}
}
