// Package phrase finds an English name in a text, whatever its case, its punctuation and its number.
package phrase

import (
	"slices"
	"strings"
	"unicode"

	"porthole/internal/text/plain"
)

// Word is one word of a text.
type Word struct {
	// Stem is in lower case, and is the same for a singular and its plural. It need not be a real word.
	Stem     string
	IsPlural bool
}

// Phrase is the words of a text.
type Phrase []Word

// Of splits a text at all that is neither a letter nor a digit. It leaves out "the", and reads "&" as "and".
func Of(text string) Phrase {
	text = strings.ToLower(plain.Line(text)) // a game may hide a control character inside a name, where a line can break
	text = strings.ReplaceAll(text, "&", " and ")
	isBetweenWords := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	var words Phrase
	for written := range strings.FieldsFuncSeq(text, isBetweenWords) {
		if written != "the" {
			stem := singular(written)
			words = append(words, Word{Stem: stem, IsPlural: stem != written})
		}
	}
	return words
}

// endings are those of plurals, each with its singular's. The first that fits counts.
var endings = []struct{ plural, singular string }{
	{"men", "man"},
	{"ies", "y"},
	{"sses", "ss"},
	{"ches", "ch"},
	{"shes", "sh"},
	{"xes", "x"},
	{"ss", "ss"},
	{"s", ""},
}

func singular(word string) string {
	for _, ending := range endings {
		if start, found := strings.CutSuffix(word, ending.plural); found && start != "" {
			return start + ending.singular
		}
	}
	return word
}

// Contains reports whether a phrase holds a name. No phrase holds a name that has no words.
func (p Phrase) Contains(name Phrase) bool {
	haveOneStem := func(a, b Word) bool { return a.Stem == b.Stem }
	for start := 0; len(name) > 0 && start+len(name) <= len(p); start++ {
		if slices.EqualFunc(p[start:start+len(name)], name, haveOneStem) {
			return true
		}
	}
	return false
}
