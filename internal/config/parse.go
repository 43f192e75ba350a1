package config

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

type table = map[string]any

// A document is the file as TOML sees it, unknown keys included.
type document struct {
	raw  []byte
	root table
	// entries are the keys under [games], each as written and in the file's order.
	entries     []entryKey
	hasComments bool
	// guessedEncoding says that the file is in a code page, and that this system does not say which.
	guessedEncoding bool
}

// An entryKey is the two parts of a key such as games.ttr, each in the letter case that the file has.
type entryKey struct{ section, id string }

func (d *document) valueOf(key entryKey) any { return d.root[key.section].(table)[key.id] }

const quoteAdvice = `Put a Windows path in single quotes, such as 'C:\Games'`

func parse(path string, raw []byte) (*document, error) {
	errorAt := func(line int, message string) error {
		return &Error{Where: fmt.Sprintf("%s, line %d", path, line), Message: message}
	}
	doc := &document{raw: raw, root: table{}}
	if len(raw) == 0 {
		return doc, nil
	}
	text, mixedAt := doc.decode()
	if strings.ContainsRune(text, 0) {
		const damage = "the file is damaged: it holds zero bytes, as a power cut can leave. "
		return nil, &Error{Where: path, Message: damage + damageAdvice(path)}
	}
	if mixedAt > 0 {
		return nil, errorAt(mixedAt, "a letter here is not UTF-8, as the rest of the file is. Type it again, and save the file as UTF-8")
	}
	text = removePasteMarks(text)
	if line, excess := findExcess(text); line > 0 {
		return nil, errorAt(line, excess+", which is past Porthole's limit")
	}
	doc.hasComments = hasComments(text)
	if line := lineOfDoubleQuotedPath(text); line > 0 {
		return nil, errorAt(line, "a backslash between double quotes is read as an escape. "+quoteAdvice)
	}
	meta, err := toml.Decode(text, &doc.root)
	if syntax, ok := errors.AsType[toml.ParseError](err); ok {
		lines := strings.Split(text, "\n")
		line := min(max(syntax.Position.Line, 1), len(lines))
		return nil, errorAt(line, syntax.Message+syntaxAdvice(lines[line-1]))
	}
	if err != nil {
		return nil, &Error{Where: path, Message: err.Error()}
	}

	for _, key := range meta.Keys() {
		if Fold(key[0]) != "games" {
			continue
		}
		if _, ok := doc.root[key[0]].(table); !ok {
			line := 1 + strings.Count(text[:max(strings.Index(text, key[0]), 0)], "\n")
			return nil, errorAt(line, "each game needs a heading of its own, such as [games.ttr]")
		}
		if len(key) == 1 {
			continue
		}
		entry := entryKey{section: key[0], id: key[1]}
		if !slices.Contains(doc.entries, entry) {
			doc.entries = append(doc.entries, entry)
		}
		if len(doc.entries) > mostGames {
			return nil, &Error{Where: path, Message: "it has more than 1,000 games, which is past Porthole's limit"}
		}
	}
	return doc, nil
}

func damageAdvice(path string) string {
	if backups := backupsOf(path); len(backups) > 0 {
		return "Put the older copy " + filepath.Base(backups[len(backups)-1]) + " in its place, or delete it to start afresh"
	}
	return "Delete it to start afresh. Your accounts and games stay"
}

// syntaxAdvice suggests how to mend a line that TOML could not read.
func syntaxAdvice(line string) string {
	_, value, isPair := strings.Cut(line, "=")
	value = strings.TrimSpace(value)
	switch {
	case strings.ContainsAny(line, "“”‘’„"):
		return `. Use straight quotes (") in place of curly ones`
	case strings.Contains(value, `\`):
		return ". " + quoteAdvice
	case isPair && value != "" && !strings.ContainsAny(value[:1], `"'[{`):
		return ". Put text in quotes, and write true, false and 1.5 just so"
	}
	return ""
}

// tokenPattern matches a comment or a string. A string of several lines may end in up to five quotes, of which two are its own.
const tokenPattern = `(?s)#[^\n]*|'''.*?(?:'{3,5}|\z)|"""(?:[^\\]|\\.)*?(?:"{3,5}|\\?\z)|'[^'\n]*'|"(?:[^"\\\n]|\\[^\n])*"?`

// removePasteMarks undoes what comes with copying from a web page or a chat: non-breaking spaces and
// the fences around code. What is inside a string stays.
func removePasteMarks(text string) string {
	return regexp.MustCompile(tokenPattern+"|\u00a0|(?m:^```\\w*$)").ReplaceAllStringFunc(text, func(token string) string {
		if token == "\u00a0" || token[0] == '`' {
			return " "
		}
		return token
	})
}

func hasComments(text string) bool {
	tokens := regexp.MustCompile(tokenPattern).FindAllString(text, -1)
	return slices.ContainsFunc(tokens, func(token string) bool { return token[0] == '#' })
}

// lineOfDoubleQuotedPath returns the line of the first Windows path in double quotes, or zero.
// Such a path must be caught here, because TOML accepts "C:\temp" and reads a tab in it.
func lineOfDoubleQuotedPath(text string) int {
	tokens := regexp.MustCompile(tokenPattern)
	drive := regexp.MustCompile(`(?:^|\W)[A-Za-z]:\\`)
	pathKey := regexp.MustCompile(`(?i)(?:^|\W)(?:dir|ca_file|command|wrapper)\s*=[\s\[]*$`)
	prose := regexp.MustCompile(`(?i)(?:^|\W)(?:note|name)\s*=\s*$`)
	// These escapes are surely meant. Once they are taken out of a string, a backslash that is left may be a path's.
	deliberate := regexp.MustCompile(`\\\\|\\u[0-9A-Fa-f]{4}|\\"`)

	for _, span := range tokens.FindAllStringIndex(text, -1) {
		token, before := text[span[0]:span[1]], text[:span[0]]
		nearby := before[max(len(before)-longestKey, 0):]
		key := nearby[strings.LastIndex(nearby, "\n")+1:]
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

// decode returns the text of a file in UTF-8, UTF-16 or a code page, with LF line ends.
// For a file that mixes UTF-8 with a code page, it returns the line of the first byte that is not UTF-8.
func (d *document) decode() (text string, mixedAt int) {
	raw := d.raw
	from := func(e encoding.Encoding) string {
		decoded, _ := e.NewDecoder().Bytes(raw) // these decoders replace what they cannot read
		return string(decoded)
	}
	switch {
	case bytes.HasPrefix(raw, []byte{0xFF, 0xFE}), len(raw) > 1 && raw[0] != 0 && raw[1] == 0:
		text = from(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))
	case bytes.HasPrefix(raw, []byte{0xFE, 0xFF}), len(raw) > 1 && raw[0] == 0 && raw[1] != 0:
		text = from(unicode.UTF16(unicode.BigEndian, unicode.UseBOM))
	case utf8.Valid(raw):
		text = from(unicode.UTF8BOM)
	case isMostlyUTF8(raw):
		firstStray := bytes.IndexRune(raw, utf8.RuneError)
		return "", 1 + bytes.Count(raw[:firstStray], []byte("\n"))
	default:
		var known bool
		text, known = inSystemCodePage(raw)
		if !known {
			text = from(charmap.Windows1252)
			d.guessedEncoding = true
		}
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), 0
}

// isMostlyUTF8 tells UTF-8 with a stray byte from a code page, in which a few pairs of letters are UTF-8 by chance.
func isMostlyUTF8(raw []byte) bool {
	sound, stray := 0, 0
	for _, r := range string(raw) {
		if r == utf8.RuneError {
			stray++
		} else if r >= utf8.RuneSelf {
			sound++
		}
	}
	return sound >= stray || bytes.HasPrefix(raw, []byte("\uFEFF"))
}
