// Package anycase finds files as a Windows program does, for which names have no letter case.
// Under Wine that holds on a disk that does tell capitals apart, and Porthole must mean the same file as the game.
package anycase

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode"
)

// Path returns the path in dir that a name with slashes stands for. See Folder.Spell.
func Path(dir, name string) string {
	return filepath.Join(dir, filepath.FromSlash(In(dir).Spell(name)))
}

// Pattern returns a pattern of path.Match, which has no character class, as one that matches in any capitals.
func Pattern(pattern string) string {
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

// Folder spells many names in one folder, and lists each folder below it once at most. It is not safe for concurrent use.
type Folder struct {
	dir string
	// spellings has, for each folder that has been listed, its names by their upper case.
	spellings map[string]map[string]string
}

// In returns the Folder at dir, which need not exist.
func In(dir string) *Folder { return &Folder{dir: dir, spellings: map[string]map[string]string{}} }

// Spell returns a name with slashes, with each of its parts in the letters that the disk has. If the
// disk has several spellings, the one that was given wins, as it does in Wine. A part that is not on
// the disk keeps the spelling in which the Folder was first asked for it, so that one folder is made and not two.
func (f *Folder) Spell(name string) string {
	spelt := ""
	for part := range strings.SplitSeq(name, "/") {
		spelt = path.Join(spelt, f.spellPart(spelt, part))
	}
	return spelt
}

func (f *Folder) spellPart(parent, part string) string {
	dir := filepath.Join(f.dir, filepath.FromSlash(parent))
	if _, err := os.Lstat(filepath.Join(dir, part)); err == nil {
		return part
	}
	if f.spellings[parent] == nil {
		f.spellings[parent] = spellingsIn(dir)
	}
	key := strings.ToUpper(part)
	if f.spellings[parent][key] == "" {
		f.spellings[parent][key] = part
	}
	return f.spellings[parent][key]
}

func spellingsIn(dir string) map[string]string {
	entries, _ := os.ReadDir(dir) // a folder that is not there, or cannot be read, has no other spelling to offer
	spellings := map[string]string{}
	for _, entry := range entries {
		spellings[strings.ToUpper(entry.Name())] = entry.Name()
	}
	return spellings
}
