package config

import (
	"errors"
	"regexp"
	"strings"
	"unicode"

	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/text/pasted"
)

// Words is a command line, written as a list or as one string.
type Words struct {
	// List is nil unless a list was written.
	List []string
	Line string
}

// Program returns a program and its arguments. If the words are one string that names a file, by
// itself or from dir, the whole string is the program. Otherwise it is split. The program's path is
// as it was typed.
func (w Words) Program(dir string) ([]string, error) {
	meant, _ := pasted.Path(w.Line)
	for _, whole := range []string{home.Expand(w.Line), meant} {
		if disk.IsFileIn(dir, whole) {
			return []string{whole}, nil
		}
	}
	return w.Split()
}

// Split returns the words. In one string, quotes keep a word's spaces. A backslash is an
// ordinary character, as Windows paths need, which is why no shell-word library serves.
func (w Words) Split() ([]string, error) {
	list := append([]string(nil), w.List...)
	var word strings.Builder
	var quote rune
	inWord := false
	previous := ' '
	for _, r := range pasted.Text(w.Line) + " " {
		if (r == '“' || r == '”') && quote != '\'' { // a web page or a chat has curled them
			r = '"'
		}
		// An apostrophe inside a word, as in O'Neil, opens no quote.
		opens := r == '"' || r == '\'' && !unicode.IsLetter(previous)
		previous = r
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && opens:
			quote = r
			inWord = true
		case quote != 0 || !unicode.IsSpace(r):
			word.WriteRune(r)
			inWord = true
		case inWord:
			list = append(list, word.String())
			word.Reset()
			inWord = false
		}
	}
	if quote != 0 {
		return nil, errors.New("has a quote that is never closed")
	}
	return list, nil
}

// String returns the words as one string that splits into them again.
func (w Words) String() string {
	if w.List == nil {
		return w.Line
	}
	quoted := make([]string, len(w.List))
	for i, word := range w.List {
		quoted[i] = word
		if word == "" || strings.ContainsAny(word, `"'“”`) || strings.ContainsFunc(word, unicode.IsSpace) {
			quoted[i] = `"` + strings.NewReplacer(`"`, `"'"'"`, "“", `"'“'"`, "”", `"'”'"`).Replace(word) + `"`
		}
	}
	return strings.Join(quoted, " ")
}

// Retyped returns what a player has typed over w.String(). If they changed nothing, a list stays a list.
func (w Words) Retyped(typed string) Words {
	typed = strings.TrimSpace(typed)
	if typed != w.String() {
		return Words{Line: typed}
	}
	return w
}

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
