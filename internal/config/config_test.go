package config

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const sample = `download_limit = 2.5
[games.zed]
protocol = "signal"
name = "Café"
api_url = "https://play.example.org"
command = ['C:\Games\zed.exe', "--full"]
env = { A = "1" }
[games.ttr]
hidden = true
`

// cyrillic is in Windows-1251. Its first two letters are also, by chance, a letter of UTF-8.
const cyrillic = "[games.ttr]\nname = '\xc5\xb8 \xe3\xee\xf0\xee\xe4'\n"

func write(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "config.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t *testing.T, path string) *Config {
	t.Helper()
	c, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestReadsWhatPeopleSave(t *testing.T) {
	want := &Config{Settings: Settings{DownloadLimit: 2.5}, Games: []Game{
		{
			ID: "zed", Protocol: "signal", Name: "Café", APIURL: "https://play.example.org",
			Command: Words{List: []string{`C:\Games\zed.exe`, "--full"}}, Env: map[string]string{"A": "1"},
		},
		{ID: "ttr", Hidden: true},
	}}
	in := func(e encoding.Encoding) string {
		encoded, _ := e.NewEncoder().String(sample)
		return encoded
	}
	for name, text := range map[string]string{
		"clean":           sample,
		"byte-order mark": in(unicode.UTF8BOM),
		"UTF-16LE":        in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":        in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16, no mark": in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":    in(charmap.Windows1252),
		"CRLF":            strings.ReplaceAll(sample, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(sample, "\n", "\r"),
		"pasted":          "```toml\n" + strings.ReplaceAll(sample, " = ", "\u00a0=\u00a0") + "```\n",
		"letter case":     strings.NewReplacer("games.zed", "Games.ZED", "signal", "Signal", "name", "Name").Replace(sample),
		"spaces":          strings.NewReplacer(`"https`, `"  https`, `org"`, `org "`).Replace(sample),
		"quoted values":   strings.NewReplacer("2.5", `"2.5"`, "true", `"Yes"`, `"1"`, "1").Replace(sample),
		"doubled slashes": strings.ReplaceAll(sample, `'C:\Games\zed.exe'`, `"C:\\Games\\zed.exe"`),
	} {
		got := load(t, write(t, text))
		if name == "Windows-1252" {
			got.Warnings = nil // whether there is one depends on the system, and has tests of its own
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, want)
		}
	}
}

func TestUnreadableFileNamesLineAndCure(t *testing.T) {
	for line, cure := range map[string]string{
		`dir = "C:\Games"`:           "single quotes",
		`dir = "C:\temp"`:            "single quotes",
		`dir = "C:\Games\"`:          "single quotes",
		`dir = "games\toontown"`:     "single quotes",
		`args = ["--log=D:\new"]`:    "single quotes",
		`dir = C:\Games`:             "single quotes",
		"name = 'caf\u00e9 caf\xe9'": "as UTF-8",
		`name = “Mine”`:              "straight quotes",
		`api_url = play.example.org`: "in quotes",
	} {
		text := "# \"C:\\temp\" in a comment is harmless\n[games.ttr]\n" + line + "\n"
		path := write(t, text)
		_, err := Load(path)
		if err == nil || !strings.Contains(err.Error(), "line 3") || !strings.Contains(err.Error(), cure) {
			t.Errorf("%s: %v", line, err)
		}
		err = EditSettings(path, func(s *Settings) { s.Theme = "dark" })
		if after, _ := os.ReadFile(path); err == nil || string(after) != text {
			t.Errorf("%s: the file was overwritten", line)
		}
	}
}

func TestOneBadEntrySpoilsNoOther(t *testing.T) {
	const text = "colour = 1\nscale = 99\n" +
		"[games.a]\ncommand = 5\n" +
		"[games.b]\ncolor = 1\nnote = \"Plan A:\\nbe kind\"\n" +
		"[games.c]\n[games.C]\n"
	c := load(t, write(t, text))
	if c.Game("a").Problem == nil || c.Game("b").Problem != nil || c.Game("c").Problem == nil {
		t.Errorf("games are %+v", c.Games)
	}
	for _, key := range []string{"colour", "scale", "color"} {
		if !strings.Contains(strings.Join(c.Warnings, "\n"), key) {
			t.Errorf("no warning names %s: %q", key, c.Warnings)
		}
	}
}

func TestSaveKeepsUnknownKeysOrderAndComments(t *testing.T) {
	text := "# mine\nfuture = 1\n" + sample + "later = [1, 2]\n[games]\nstray = 1\n[extra]\nx = 1\n"
	path := write(t, text)
	want := load(t, path)
	for _, err := range []error{
		EditGame(path, "ttr", func(g *Game) { g.Hidden, g.Dir = false, `D:\new\Toon "town"` }),
		EditGame(path, "added", func(g *Game) { g.Protocol = "tachyon" }),
		EditGame(path, "gone", func(g *Game) { g.Protocol = "signal" }),
		RemoveGame(path, "gone"),
		EditSettings(path, func(s *Settings) { s.Theme = "dark" }),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	want.Theme = "dark"
	want.Games = []Game{want.Games[0], {ID: "ttr", Dir: `D:\new\Toon "town"`}, {ID: "added", Protocol: "tachyon"}}
	got := load(t, path)
	slices.Sort(got.Warnings)
	slices.Sort(want.Warnings)
	if !reflect.DeepEqual(got, want) || len(got.Warnings) != 4 {
		t.Errorf("\n got %+v\nwant %+v", got, want)
	}
	if backup, _ := os.ReadFile(path + ".bak"); string(backup) != text {
		t.Errorf("the backup is %q", backup)
	}
}

func TestAddress(t *testing.T) {
	for _, c := range []struct{ typed, scheme, want string }{
		{" Play.Example.org/api/ ", "https", "https://play.example.org/api"},
		{"<https://example.org>", "https", "https://example.org"},
		{"\u200b\"example.org\"", "https", "https://example.org"},
		{"HTTPS://example.org", "https", "https://example.org"},
		{"localhost:8090", "https", "http://localhost:8090"},
		{"[::1]:80", "https", "http://[::1]:80"},
		{"127.0.0.1:8202", "tls", "tls://127.0.0.1:8202"},
		{"http://example.org", "https", ""},
		{"http://127.0.0.1.example.org", "https", ""},
		{"http://127.0.0.1", "tls", ""},
		{"ftp://example.org", "https", ""},
		{"example.org:70000", "https", ""},
		{"https://me:secret@example.org", "https", ""},
		{"not an address", "https", ""},
	} {
		if got, err := Address(c.typed, c.scheme, false); got != c.want || (err == nil) != (c.want != "") {
			t.Errorf("%q: got %q, %v", c.typed, got, err)
		}
	}
	if _, err := Address("http://example.org", "https", true); err != nil {
		t.Errorf("allow_http: %v", err)
	}
}

func TestWords(t *testing.T) {
	dir := filepath.Dir(write(t, ""))
	if err := os.WriteFile(filepath.Join(dir, "my game"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string][]string{
		"my game":                       {"my game"},
		filepath.Join(dir, "my game"):   {filepath.Join(dir, "my game")},
		"other game":                    {"other", "game"},
		`"C:\My Games\a.exe" -n O'Neil`: {`C:\My Games\a.exe`, "-n", "O'Neil"},
		`run --title='a b' ""`:          {"run", "--title=a b", ""},
		`run 'say "hi"'`:                {"run", `say "hi"`},
	} {
		got, err := Words{Line: line}.Program(dir)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", line, got, err)
		}
		if again, _ := (Words{Line: Words{List: want}.String()}).Split(); !slices.Equal(again, want) {
			t.Errorf("%q came back as %q", want, again)
		}
	}
	if _, err := (Words{Line: `run "open`}).Split(); err == nil {
		t.Error("an open quote was accepted")
	}
}

// Off would delete the stored toons.
func TestAMisspeltSwitchIsNotOff(t *testing.T) {
	var position Switch
	if err := switchField(&position).read("ture"); err == nil || position != Unset {
		t.Errorf("%v, and it is %v", err, position)
	}
}

func TestTheKeysOfToonsAndAlerts(t *testing.T) {
	for _, watch := range []string{`["Yesman", " Big Wig ", ""]`, `"Yesman,Big Wig,"`} {
		path := filepath.Join(t.TempDir(), "config.toml")
		if err := os.WriteFile(path, []byte("[games.ttr]\ncompanion = 'no'\nwatch = "+watch), 0o600); err != nil {
			t.Fatal(err)
		}
		err := EditGame(path, "ttr", func(g *Game) { g.TaskAlerts, g.AutoUpdate = Off, Off })
		saved, _ := Load(path)
		want := Game{ID: "ttr", Watch: []string{"Yesman", "Big Wig"}, Companion: Off, TaskAlerts: Off, AutoUpdate: Off}
		if err != nil || !reflect.DeepEqual(saved.Game("ttr"), want) {
			t.Errorf("%v, and the entry is %+v", err, saved.Game("ttr"))
		}
	}
}

func TestEveryReleasedKeyIsStillKnown(t *testing.T) {
	const settings = "download_limit theme scale after_launch proxy check_version"
	const ofAGame = "protocol name note hidden api_url cdn_url download_url dir platform command wrapper args env token_env ca_file " +
		"allow_http alerts portrait_url watch task_alerts auto_update companion small_cards companion_port"
	for keys, known := range map[string]map[string]field{settings: new(Settings).fields(), ofAGame: new(Game).fields()} {
		for key := range strings.FieldsSeq(keys) {
			if _, found := known[key]; !found {
				t.Errorf("%s is gone", key)
			}
		}
	}
}
