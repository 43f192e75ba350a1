package config

import (
	"errors"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"

	"porthole/internal/dev/soak"
)

// pieces are what has tripped, or could trip, the reading of pasted and Windows text.
var pieces = []string{
	"C:", `\`, `\\`, `\n`, `\u0041`, "\n", "\r\n", "\t", "\b", "\f", "\x1b", "\x00", "\x7f", `"`, `"""`, "'", "\x27\x27\x27",
	"#", "=", " ", "\u00a0", "\ufeff",
	"```", "\n```\n", "dir = ", "note = ", "[games.x]", "é", "日本", "🙂", "“", "%command%", "$HOME", "a", "temp", ".", ",",
}

// A randomValues makes up the values of a config file from pieces.
type randomValues struct{ *rand.Rand }

func (random randomValues) text() string {
	var text strings.Builder
	for range random.IntN(6) {
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	return text.String()
}

// line is text as a field of one line gives it.
func (random randomValues) line() string { return strings.TrimSpace(random.text()) }

func (random randomValues) words() Words {
	if random.IntN(2) == 0 {
		return Words{Line: random.line()}
	}
	list := []string{}
	for range random.IntN(3) {
		list = append(list, random.text())
	}
	return Words{List: list}
}

func (random randomValues) game(id string) Game {
	g := Game{
		ID:        id,
		Name:      random.line(),
		Note:      random.line(),
		APIURL:    random.line(),
		Dir:       random.line(),
		CAFile:    random.line(),
		TokenEnv:  random.line(),
		Command:   random.words(),
		Wrapper:   random.words(),
		Args:      random.words(),
		Hidden:    random.IntN(2) == 0,
		AllowHTTP: random.IntN(2) == 0,
	}
	for _, name := range []string{"dir", "note", "A", random.text()} {
		if IsVariableName(name) && random.IntN(2) == 0 {
			if g.Env == nil {
				g.Env = map[string]string{}
			}
			g.Env[name] = random.text()
		}
	}
	return g
}

func TestWhateverIsSavedIsReadBack(t *testing.T) {
	random := randomValues{rand.New(rand.NewPCG(soak.Seed(t), 0))}
	path := write(t, "")
	want := map[string]Game{}
	for round := range soak.Size(300, 5000) {
		saved := random.game([]string{"ttr", "my server", "é.x"}[random.IntN(3)])
		if round == 0 {
			saved.Env = map[string]string{"A": "C:\n"}
		}
		settings := Settings{DownloadLimit: float64(random.IntN(5000)) / 1000, Scale: []float64{0, 0.85, 2}[random.IntN(3)]}
		want[saved.ID] = saved
		err := errors.Join(EditGame(path, saved.ID, func(g *Game) { *g = saved }), EditSettings(path, func(s *Settings) { *s = settings }))
		if err != nil {
			t.Fatalf("saving %#v: %v", saved, err)
		}
		got := load(t, path)
		for id, game := range want {
			if !reflect.DeepEqual(got.Game(id), game) || got.Settings != settings || got.Warnings != nil {
				t.Fatalf("saved %#v\n read %#v", game, got)
			}
		}
	}
	if _, err := os.Stat(path + ".bak"); err == nil {
		t.Error("a # inside a value was taken for a comment")
	}
}

func TestWhatCouldNotBeReadBackIsNotSaved(t *testing.T) {
	path := write(t, sample)
	err := EditGame(path, "ttr", func(g *Game) { g.Dir = "/tmp/caf\xe9" })
	if after, _ := os.ReadFile(path); err == nil || string(after) != sample {
		t.Errorf("%v, leaving %q", err, after)
	}
}

func TestNoBackupIsOverwritten(t *testing.T) {
	path := write(t, "")
	for _, text := range []string{"# first", "# second", "# first", "# third"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := EditSettings(path, func(s *Settings) { s.Theme = "dark" }); err != nil {
			t.Fatal(err)
		}
	}
	for suffix, want := range map[string]string{".bak": "# first", ".bak.2": "# second", ".bak.3": "# third", ".bak.4": ""} {
		if got, _ := os.ReadFile(path + suffix); string(got) != want {
			t.Errorf("%s holds %q", suffix, got)
		}
	}
}

func TestZeroBytesAreCalledDamage(t *testing.T) {
	for _, text := range []string{"\x00", strings.Repeat("\x00", 300), sample + "\x00\x00\x00\x00"} {
		path := write(t, text)
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "damaged") || !strings.Contains(err.Error(), "Delete it") {
			t.Errorf("%q: %v", text, err)
		}
		if err := os.WriteFile(path+".bak", nil, 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "config.toml.bak in its place") {
			t.Errorf("with a backup: %v", err)
		}
	}
}

func TestChangesTouchOnlyWhatDiffers(t *testing.T) {
	before := Game{Dir: "old", Name: "Old", Env: map[string]string{"KEPT": "1", "CHANGED": "1", "GONE": "1", "ERASED": "1"}}
	after := Game{Dir: "new", Name: "Old", Env: map[string]string{"KEPT": "1", "CHANGED": "2", "ADDED": "1", "ERASED": "1"}}
	byHand := Game{
		Dir: "old", Name: "By hand", Alerts: true,
		Env: map[string]string{"KEPT": "by hand", "CHANGED": "1", "GONE": "1", "OWN": "1"},
	}
	Changes(before, after)(&byHand)
	want := Game{
		Dir: "new", Name: "By hand", Alerts: true,
		Env: map[string]string{"KEPT": "by hand", "CHANGED": "2", "ADDED": "1", "OWN": "1"},
	}
	if !reflect.DeepEqual(byHand, want) {
		t.Errorf("got %+v", byHand)
	}
}
