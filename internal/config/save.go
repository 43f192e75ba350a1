package config

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/BurntSushi/toml"

	"porthole/internal/disk"
	"porthole/internal/disk/access"
	"porthole/internal/disk/statefile"
)

// EditSettings changes the top-level keys of the file at path.
func EditSettings(path string, change func(*Settings)) error {
	return edit(path, func(d *document) {
		before, after := d.config().Settings, d.config().Settings
		change(&after)
		writeChanged(d.root, before.fields(), after.fields())
	})
}

// EditGame changes one game's entry, adding it if need be.
func EditGame(path, id string, change func(*Game)) error {
	return edit(path, func(d *document) {
		before, after := d.config().Game(id), d.config().Game(id)
		change(&after)
		writeChanged(d.entry(id), before.fields(), after.fields())
	})
}

// Changes returns the change that turns before into after. It touches only the keys and the
// variables that differ, so a form that uses it keeps what was edited by hand since it opened.
func Changes(before, after Game) func(*Game) {
	return func(g *Game) {
		variables := maps.Clone(g.Env)
		was := reflect.ValueOf(before)
		wanted := reflect.ValueOf(after)
		now := reflect.ValueOf(g).Elem()
		for i := range now.NumField() {
			if !reflect.DeepEqual(was.Field(i).Interface(), wanted.Field(i).Interface()) {
				now.Field(i).Set(wanted.Field(i))
			}
		}
		g.Env = map[string]string{}
		for name, value := range variables {
			_, wasThere := before.Env[name]
			if _, stays := after.Env[name]; stays || !wasThere {
				g.Env[name] = value
			}
		}
		for name, value := range after.Env {
			if old, wasThere := before.Env[name]; !wasThere || old != value {
				g.Env[name] = value
			}
		}
	}
}

// RemoveGame takes one game's entry out of the file.
func RemoveGame(path, id string) error {
	return edit(path, func(d *document) {
		d.entries = slices.DeleteFunc(d.entries, func(key entryKey) bool { return Fold(key.id) == id })
	})
}

// edit changes the file under its lock. It rereads the file first, so that what was typed into it meanwhile survives.
func edit(path string, change func(*document)) error {
	return statefile.Locked(path, func() error {
		doc, err := read(path)
		if err != nil {
			return err
		}
		change(doc)
		text, err := doc.encode()
		if err == nil {
			err = checkItCanBeRead(path, text)
		}
		if err == nil && (doc.hasComments || doc.guessedEncoding) {
			err = backUp(path, doc.raw)
		}
		if err == nil {
			err = disk.Write(path, text, 0o600)
		}
		if err != nil {
			return fmt.Errorf("could not save the settings: %w", access.Explain(filepath.Dir(path), err))
		}
		return nil
	})
}

// checkItCanBeRead keeps a save from taking the file past a limit, which would take every game away.
func checkItCanBeRead(path string, text []byte) error {
	if len(text) > largestFile {
		return disk.TooLarge(path, largestFile)
	}
	_, err := parse(path, text)
	return err
}

// writeChanged writes only the keys that changed, so the others stay as they were typed.
func writeChanged(t table, before, after map[string]field) {
	for key, f := range after {
		if reflect.DeepEqual(before[key].value(), f.value()) {
			continue
		}
		maps.DeleteFunc(t, func(written string, _ any) bool { return Fold(written) == key })
		if value := f.value(); value != nil {
			t[key] = value
		}
	}
}

// entry returns the table of one game, which it adds if the file has none.
func (d *document) entry(id string) table {
	for _, key := range d.entries {
		if entry, ok := d.valueOf(key).(table); ok && Fold(key.id) == id {
			return entry
		}
	}
	if d.root["games"] == nil {
		d.root["games"] = table{}
	}
	entry := table{}
	d.root["games"].(table)[id] = entry
	key := entryKey{section: "games", id: id}
	if !slices.Contains(d.entries, key) {
		d.entries = append(d.entries, key)
	}
	return entry
}

// encode writes the games one by one, because the encoder would sort them and so reorder the tabs.
func (d *document) encode() ([]byte, error) {
	top := maps.Clone(d.root)
	maps.DeleteFunc(top, func(key string, _ any) bool { return Fold(key) == "games" })
	text, err := marshal(top)
	if err != nil {
		return nil, err
	}
	var tables []byte
	var strays []byte // keys under [games] that are not tables
	for _, key := range d.entries {
		part, err := marshal(table{"games": table{key.id: d.valueOf(key)}})
		if err != nil {
			return nil, err
		}
		part = bytes.TrimLeft(bytes.TrimPrefix(part, []byte("[games]\n")), "\n")
		if part[0] == '[' {
			tables = slices.Concat(tables, []byte("\n"), part)
		} else {
			strays = append(strays, part...)
		}
	}
	if strays != nil {
		text = slices.Concat(text, []byte("\n[games]\n"), strays)
	}
	text = bytes.TrimLeft(append(text, tables...), "\n")
	if !utf8.Valid(text) {
		return nil, errors.New("a value holds a character that is not Unicode. Rename that file or folder")
	}
	return []byte(spellOutEscapes(string(text))), nil
}

func marshal(t table) ([]byte, error) {
	var out bytes.Buffer
	encoder := toml.NewEncoder(&out)
	encoder.Indent = ""
	err := encoder.Encode(t)
	return out.Bytes(), err
}

// spellOutEscapes writes each of the encoder's short escapes, such as \n, as its number, so that
// lineOfDoubleQuotedPath does not take it for part of a Windows path when the file is read again.
// A note keeps its short escapes, since people read it.
func spellOutEscapes(encoded string) string {
	spell := strings.NewReplacer(
		`\\`, `\\`,
		`\b`, `\u0008`,
		`\t`, `\u0009`,
		`\n`, `\u000A`,
		`\f`, `\u000C`,
		`\r`, `\u000D`,
		`\e`, `\u001B`,
	)
	var out strings.Builder
	for line := range strings.Lines(encoded) {
		if !strings.HasPrefix(line, "note = ") {
			line = spell.Replace(line)
		}
		out.WriteString(line)
	}
	return out.String()
}

// backUp keeps a copy of the file, for when a save would lose its comments or its encoding. It overwrites no earlier copy.
func backUp(path string, raw []byte) error {
	backups := backupsOf(path)
	for _, name := range backups {
		if kept, err := disk.Read(name, largestFile); err == nil && bytes.Equal(kept, raw) {
			return nil
		}
	}
	return disk.Write(backupName(path, len(backups)+1), raw, 0o600)
}

// backupsOf returns the backups that follow on from the first without a gap, oldest first.
func backupsOf(path string) (backups []string) {
	for {
		name := backupName(path, len(backups)+1)
		if !disk.IsTaken(name) {
			return backups
		}
		backups = append(backups, name)
	}
}

// backupName returns config.toml.bak for 1, config.toml.bak.2 for 2, and so on.
func backupName(path string, n int) string {
	if n == 1 {
		return path + ".bak"
	}
	return fmt.Sprintf("%s.bak.%d", path, n)
}
