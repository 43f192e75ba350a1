package config

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
)

type table = map[string]any

// A document is the file as TOML sees it, unknown keys included.
type document struct {
	raw  []byte
	root table
	// entries are the keys under [games], each as written and in the file's order.
	entries     [][2]string
	hasComments bool
	// guessedEncoding says that the file is in a code page, and that this system does not say which.
	guessedEncoding bool
}

const quoteCure = `Put a Windows path in single quotes, such as 'C:\Games'`

func parse(path string, raw []byte) (*document, error) {
	at := func(line int, message string) error {
		return &Error{fmt.Sprintf("%s, line %d", path, line), message}
	}
	doc := &document{raw: raw, root: table{}}
	if len(raw) == 0 {
		return doc, nil
	}
	text, mixedAt := doc.decode()
	if strings.ContainsRune(text, 0) {
		return nil, &Error{path, "the file is damaged: it holds zero bytes, as a power cut can leave. " + damageCure(path)}
	}
	if mixedAt > 0 {
		return nil, at(mixedAt, "a letter here is not UTF-8, as the rest of the file is. Type it again, and save the file as UTF-8")
	}
	text = unpaste(text)
	if line := doc.scan(text); line > 0 {
		return nil, at(line, "a backslash between double quotes is read as an escape. "+quoteCure)
	}
	meta, err := toml.Decode(text, &doc.root)
	if syntax, ok := errors.AsType[toml.ParseError](err); ok {
		lines := strings.Split(text, "\n")
		line := min(max(syntax.Position.Line, 1), len(lines))
		return nil, at(line, syntax.Message+cure(lines[line-1]))
	} else if err != nil {
		return nil, &Error{path, err.Error()}
	}

	for _, key := range meta.Keys() {
		if Fold(key[0]) != "games" {
			continue
		}
		if _, ok := doc.root[key[0]].(table); !ok {
			line := 1 + strings.Count(text[:max(strings.Index(text, key[0]), 0)], "\n")
			return nil, at(line, "each game needs a heading of its own, such as [games.ttr]")
		}
		if len(key) > 1 && !slices.Contains(doc.entries, [2]string(key)) {
			doc.entries = append(doc.entries, [2]string(key))
		}
	}
	return doc, nil
}

func damageCure(path string) string {
	if backups := backupsOf(path); len(backups) > 0 {
		return "Put the older copy " + filepath.Base(backups[len(backups)-1]) + " in its place, or delete it to start afresh"
	}
	return "Delete it to start afresh. Your accounts and games stay"
}

// cure suggests how to mend a line that TOML could not read.
func cure(line string) string {
	_, value, isPair := strings.Cut(line, "=")
	value = strings.TrimSpace(value)
	switch {
	case strings.ContainsAny(line, "“”‘’„"):
		return `. Use straight quotes (") in place of curly ones`
	case strings.Contains(value, `\`):
		return ". " + quoteCure
	case isPair && value != "" && !strings.ContainsAny(value[:1], `"'[{`):
		return ". Put text in quotes, and write true, false and 1.5 just so"
	}
	return ""
}

// tokenPattern matches a comment or a string.
const tokenPattern = `(?s)#[^\n]*|'''.*?'''|""".*?"""|'[^'\n]*'|"(?:[^"\\\n]|\\[^\n])*"?`

// unpaste undoes what comes with copying from a web page or a chat: non-breaking spaces and
// the fences around code. What is inside a string stays.
func unpaste(text string) string {
	return regexp.MustCompile(tokenPattern+"|\u00a0|(?m:^```\\w*$)").ReplaceAllStringFunc(text, func(token string) string {
		if token == "\u00a0" || token[0] == '`' {
			return " "
		}
		return token
	})
}

// scan notes whether the text has comments, and returns the line of the first Windows path
// in double quotes, or zero. TOML accepts "C:\temp", and reads a tab in it.
func (d *document) scan(text string) int {
	tokens := regexp.MustCompile(tokenPattern)
	drive := regexp.MustCompile(`(?:^|\W)[A-Za-z]:\\`)
	pathKey := regexp.MustCompile(`(?i)(?:^|\W)(?:dir|ca_file|command|wrapper)\s*=[\s\[]*$`)
	prose := regexp.MustCompile(`(?i)(?:^|\W)(?:note|name)\s*=\s*$`)
	// What is left of a string without its deliberate escapes shows the accidental ones.
	deliberate := regexp.MustCompile(`\\\\|\\u[0-9A-Fa-f]{4}|\\"`)

	for _, span := range tokens.FindAllStringIndex(text, -1) {
		token, before := text[span[0]:span[1]], text[:span[0]]
		d.hasComments = d.hasComments || token[0] == '#'
		key := before[strings.LastIndex(before, "\n")+1:]
		if token[0] != '"' || prose.MatchString(key) {
			continue
		}
		rest := deliberate.ReplaceAllString(token, "/")
		if drive.MatchString(rest) || strings.Contains(rest, `\`) && pathKey.MatchString(key) {
			return 1 + strings.Count(before, "\n")
		}
	}
	return 0
}

// spellOutEscapes writes each of the encoder's short escapes, such as \n, as its number, which
// scan cannot take for part of a Windows path. A note keeps them, since people read it.
func spellOutEscapes(encoded string) string {
	spell := strings.NewReplacer(`\\`, `\\`, `\b`, `\u0008`, `\t`, `\u0009`, `\n`, `\u000A`, `\f`, `\u000C`, `\r`, `\u000D`, `\e`, `\u001B`)
	var out strings.Builder
	for line := range strings.Lines(encoded) {
		if !strings.HasPrefix(line, "note = ") {
			line = spell.Replace(line)
		}
		out.WriteString(line)
	}
	return out.String()
}
