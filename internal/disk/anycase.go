package disk

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode"
)

// PathInAnyCase returns the path in dir that a name with slashes stands for. See Speller.Spell.
func PathInAnyCase(dir, name string) string {
	return filepath.Join(dir, filepath.FromSlash(NewSpeller(dir).Spell(name)))
}

// PatternInAnyCase returns a pattern of path.Match, which has no character class, as one that matches in any capitals.
func PatternInAnyCase(pattern string) string {
	var either strings.Builder
	for _, letter := range pattern {
		if unicode.IsLetter(letter) {
			fmt.Fprintf(&either, "[%c%c]", unicode.ToLower(letter), unicode.ToUpper(letter))
		} else {
			either.WriteRune(letter)
		}
	}
	return either.String()
}

// Speller spells many names in one folder, and lists each folder below it once at most. It is not safe for concurrent use.
type Speller struct {
	dir string
	// spellings has, for each folder that has been listed, its names by their upper case.
	spellings map[string]map[string]string
}

// NewSpeller returns the Speller at dir, which need not exist.
func NewSpeller(dir string) *Speller {
	return &Speller{dir: dir, spellings: map[string]map[string]string{}}
}

// Spell returns a name with slashes, with each of its parts in the letters that the disk has. If the
// disk has several spellings, the one that was given wins, as it does in Wine. A part that is not on
// the disk keeps the spelling in which the Speller was first asked for it, so that one folder is made and not two.
func (s *Speller) Spell(name string) string {
	spelt := ""
	for part := range strings.SplitSeq(name, "/") {
		spelt = path.Join(spelt, s.spellPart(spelt, part))
	}
	return spelt
}

func (s *Speller) spellPart(parent, part string) string {
	dir := filepath.Join(s.dir, filepath.FromSlash(parent))
	if IsTaken(filepath.Join(dir, part)) {
		return part
	}
	if s.spellings[parent] == nil {
		s.spellings[parent] = spellingsIn(dir)
	}
	key := strings.ToUpper(part)
	if s.spellings[parent][key] == "" {
		s.spellings[parent][key] = part
	}
	return s.spellings[parent][key]
}

func spellingsIn(dir string) map[string]string {
	entries, _ := os.ReadDir(dir) // a folder that is not there, or cannot be read, has no other spelling to offer
	spellings := map[string]string{}
	for _, entry := range entries {
		spellings[strings.ToUpper(entry.Name())] = entry.Name()
	}
	return spellings
}
