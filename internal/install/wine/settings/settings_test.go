package settings

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var formats = map[string]func(*Reader, string) Item{
	".yml": (*Reader).YAML, ".json": (*Reader).JSON, ".vdf": (*Reader).KeyValues, ".ini": (*Reader).INI,
}

func read(t *testing.T, name, text string) (Item, []error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	err := os.WriteFile(path, []byte(text), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	var files Reader
	item := formats[filepath.Ext(name)](&files, path)
	return item, files.Refused
}

func TestEachFormatGivesTheSameTree(t *testing.T) {
	for name, text := range map[string]string{
		"plain.yml":  "a:\n  b: first\n  b: c\\d\n  e: null\n",
		"alias.yml":  "x: &x {b: c\\d}\na: *x\n",
		"merged.yml": "x: &x {b: c\\d, e: f}\na: {e: , <<: *x}\n",
		"a.json":     `{"x": [1, {}], "a": {"b": "c\\d", "e": null}}`,
		"a.vdf":      "// \"a\" {\n\"A\" { \"x\" \"\\\"}\" \"B\" \"c\\\\d\" }",
		"cut.vdf":    `"a" { "b" "c\\d" "e" "f`,
		"a.ini":      "e=f\r\n[a]\r\nb = \"c\\d\"\r\n[x]\r\ne = f",
	} {
		item, refused := read(t, name, text)
		if item.At("a", "b").Text != `c\d` || item.At("a", "e").Text != "" || refused != nil {
			t.Errorf("%s: %+v, %v", name, item, refused)
		}
	}
}

func TestAFilePastALimitIsRefusedByName(t *testing.T) {
	var bomb strings.Builder
	bomb.WriteString("a0: &a0 [x]\n")
	for i := range 20 {
		fmt.Fprintf(&bomb, "a%d: &a%d [%s]\n", i+1, i+1, strings.Repeat(fmt.Sprintf("*a%d,", i), 9))
	}
	nested := func(depth int) string { return strings.Repeat("[", depth) + "1" + strings.Repeat("]", depth) }
	for name, c := range map[string]struct{ text, want string }{
		"deep.vdf":    {strings.Repeat(`"a"{`, 1_000_000), "nested more than 64 deep"},
		"keyless.vdf": {strings.Repeat(`{`, 1_000_000), "nested more than 64 deep"},
		"deep.json":   {strings.Repeat("[", 2_000_000), "nested more than 64 deep"},
		"65.json":     {nested(65), "nested more than 64 deep"},
		"64.json":     {nested(64), ""},
		"65.yml":      {nested(65), "nested more than 64 deep"},
		"64.yml":      {nested(64), ""},
		"deep.yml":    {strings.Repeat("[", 250_000), "depth"},
		"circle.yml":  {"a: &a [*a]", "nested more than 64 deep"},
		"bomb.yml":    {bomb.String(), "more than 100000 values"},
		"wide.yml":    {strings.Repeat("a: b\n", 50_000), ""},
		"wide.vdf":    {strings.Repeat(`"a""b"`, 100_001), "more than 100000 values"},
		"wide.ini":    {strings.Repeat("a=b\n", 100_001), "more than 100000 values"},
		"large.yml":   {strings.Repeat(" ", 256<<10+1), "the limit for this file is 256 KiB"},
		"large.vdf":   {strings.Repeat(" ", 8<<20+1), "the limit for this file is 8 MiB"},
		"full.vdf":    {strings.Repeat(" ", 8<<20), ""},
		"cut.json":    {`[{"a": `, "EOF"},
	} {
		t.Run(name, func(t *testing.T) {
			_, refused := read(t, name, c.text)
			got := fmt.Sprint(refused)
			isAsWanted := strings.Contains(got, name+" cannot be read") && strings.Contains(got, c.want)
			if c.want == "" {
				isAsWanted = refused == nil
			}
			if !isAsWanted {
				t.Errorf("got %s, want %q", got, c.want)
			}
		})
	}
}

func FuzzParsers(f *testing.F) {
	f.Add(`"a" { "b" "c\\" } // d`)
	f.Add("a: &a {b: [1, *a], <<: *a}")
	f.Add(`[{"a": null}]`)
	f.Fuzz(func(t *testing.T, text string) {
		for extension := range formats {
			read(t, "a"+extension, text)
		}
	})
}
