package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func loadFileOf(t *testing.T, text string) (path string, err error) {
	path = filepath.Join(t.TempDir(), "config.toml")
	err = os.WriteFile(path, []byte(text), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	_, err = Load(path)
	return path, err
}

func TestAFileBeyondALimitIsRefusedByName(t *testing.T) {
	times := strings.Repeat
	for name, c := range map[string]struct{ text, want string }{
		"a heading of many parts":    {"a = 1\n[" + times("a.", 20_000) + "a]", "line 2: tables and lists are nested more than 32 deep"},
		"a key of many parts":        {times("a.", 20_000) + "a = 1", "nested more than 32"},
		"a key of quoted parts":      {times(`"a" . `, 40) + "a = 1", "nested more than 32"},
		"lists":                      {"a = " + times("[", 500_000), "nested more than 32"},
		"lists on many lines":        {"a = " + times("[\n", 400_000), "line 33"},
		"tables":                     {"a = " + times("{a=", 100_000), "nested more than 32"},
		"tables under dotted keys":   {"[a.a.a.a.a]\na = " + times("{a.a.a.a.a.a.a.a.a.a=", 3) + "{}}}}", "nested more than 32"},
		"lists after a quoted quote": {`a = ["""\""" """, ` + times("[", 500_000), "nested more than 32"},
		"lists after extra quotes":   {`a = ["""a"""", ` + times("[", 500_000), "nested more than 32"},
		"a long heading":             {`["` + times("a", 1000) + `"]`, "longer than 256 bytes"},
		"a long key":                 {times("a", 1000) + " = 1", "longer than 256 bytes"},
		"a long value":               {"a = '" + times("a ", 40_000) + "'", "longer than 64 KiB"},
		"many keys":                  {numbered("a%d = 1\n", 30_000), "more than 20,000"},
		"many values":                {"a = [" + times(`"",`, 30_000) + "]", "more than 20,000"},
		"many games":                 {numbered("[games.g%d]\n", 1001), "more than 1,000 games"},
		"a large file":               {times("[", 2_000_000), "the limit for this file is 1 MiB"},
	} {
		path, err := loadFileOf(t, c.text)
		_, isConfigs := errors.AsType[*Error](err)
		if !isConfigs || !strings.Contains(err.Error(), path) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s gave %.200v", name, err)
		}
	}
}

func TestALargeFileWithinTheLimitsIsRead(t *testing.T) {
	const entry = "[games.server%d]\nprotocol = 'signal'\napi_url = 'https://a.b.c.test'\nargs = ['-a', '-b']\nenv = { A = '1.5' }\n"
	for name, text := range map[string]string{
		"a thousand games":          numbered(entry, 1000),
		"punctuation in a text":     "note = '" + strings.Repeat("[{.=,", 10_000) + "'",
		"punctuation in a comment":  "# " + strings.Repeat("[{.=,", 100_000),
		"many lines of one text":    `note = """` + strings.Repeat("[[a.b\n", 10_000) + `"""`,
		"many lists, all closed":    "a = [" + strings.Repeat("[1.5], ", 1000) + "]",
		"a key with spaces for eye": "a" + strings.Repeat(" ", 60) + "= 1",
	} {
		_, err := loadFileOf(t, text)
		if err != nil {
			t.Errorf("%s gave %.200v", name, err)
		}
	}
}

func TestNoSaveMakesAFileThatCannotBeRead(t *testing.T) {
	path, _ := loadFileOf(t, "")
	err := EditGame(path, "ttr", func(g *Game) { g.Note = strings.Repeat("a", 100_000) })
	_, loadErr := Load(path)
	if err == nil || loadErr != nil {
		t.Errorf("the save gave %v, and the next load %v", err, loadErr)
	}
}
