//go:build unix

package steam

import "strings"

// Steam joins an entry's program and its options, and gives that line to sh. These are the characters that
// sh still reads between double quotes.
const specialInQuotes = "\"\\$`"

// quoteProgram puts double quotes around every path, as Steam itself does.
func quoteProgram(path string) string {
	quoted := []byte{'"'}
	for _, c := range []byte(path) {
		if strings.IndexByte(specialInQuotes, c) >= 0 {
			quoted = append(quoted, '\\')
		}
		quoted = append(quoted, c)
	}
	return string(quoted) + `"`
}

// quoteWord leaves a simple word as it is, so that the options are easy to read in Steam.
func quoteWord(word string) string {
	const simple = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./@"
	if word != "" && strings.Trim(word, simple) == "" {
		return word
	}
	return quoteProgram(word)
}

// readProgram undoes quoteProgram. It also takes a path that the player has typed without quotes.
func readProgram(exe string) string {
	if words := splitWords(exe); len(words) == 1 {
		return words[0]
	}
	return exe
}

// splitWords splits a line and removes its quotes as sh does. It expands nothing, and takes
// a line that sh would refuse, because the player may have typed anything in Steam.
func splitWords(line string) []string {
	var words []string
	var word []byte
	var quote byte
	inWord := false
	for i := 0; i < len(line); i++ {
		c := line[i]
		switch {
		case quote == 0 && strings.IndexByte(" \t\n;&|<>", c) >= 0:
			if inWord {
				words = append(words, string(word))
			}
			word = nil
			inWord = false
			continue
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote != 0 && c == quote:
			quote = 0
		case c == '\\' && i+1 < len(line) && isEscapable(line[i+1], quote):
			i++
			word = append(word, line[i])
		default:
			word = append(word, c)
		}
		inWord = true
	}
	if inWord {
		words = append(words, string(word))
	}
	return words
}

// isEscapable reports whether a backslash acts on a character inside that kind of quote, or with 0 outside any.
func isEscapable(c, quote byte) bool {
	return quote == 0 || quote == '"' && strings.IndexByte(specialInQuotes, c) >= 0
}
