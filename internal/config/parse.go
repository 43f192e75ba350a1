package config

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

type table = map[string]any

// A document is the file as TOML sees it, unknown keys included.
type document struct {
	raw  []byte
	root table
	// entries are the keys under [games], each as written and in the file's order.
	entries     [][2]string
	hasComments bool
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
	text, mixedAt := decode(raw)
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

// decode returns the text of a file in UTF-8, UTF-16 or Windows-1252, with LF line ends.
// For a file that mixes the first and the last, it returns the line of the first stray byte.
func decode(raw []byte) (text string, mixedAt int) {
	from := unicode.UTF8BOM
	switch {
	case bytes.HasPrefix(raw, []byte{0xFF, 0xFE}), len(raw) > 1 && raw[0] != 0 && raw[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(raw, []byte{0xFE, 0xFF}), len(raw) > 1 && raw[0] == 0 && raw[1] != 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(raw):
	case bytes.ContainsFunc(raw, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError }):
		return "", 1 + bytes.Count(raw[:bytes.IndexRune(raw, utf8.RuneError)], []byte("\n"))
	default:
		from = charmap.Windows1252
	}
	decoded, _ := from.NewDecoder().Bytes(raw) // these decoders replace what they cannot read
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(decoded)), 0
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
