// Package config reads and writes config.toml, as people really save and type it.
package config

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"porthole/internal/disk"
	"porthole/internal/disk/access"
)

// Config is the content of config.toml.
type Config struct {
	Settings
	// Games is in the order of the file.
	Games []Game
	// Warnings name what was ignored.
	Warnings []string
}

// Settings are the top-level keys, which belong to no game.
type Settings struct {
	DownloadLimit float64 // MB/s; zero for none
	Theme         string  // "light", "dark", or "" for the system's
	Scale         float64 // zero for the system's
	AfterLaunch   string  // "hide", "close", or "" to stay open
	Proxy         string  // an address, "none", or "" for the environment's or the system's
	CheckVersion  Switch  // counts as on unless it is Off
}

// Game is one [games.ID] table. A key that is left out has its zero value.
type Game struct {
	ID          string
	Protocol    string
	Name        string
	Note        string
	Hidden      bool
	APIURL      string
	CDNURL      string
	DownloadURL string
	PortraitURL string
	Dir         string
	Platform    string
	Command     Words
	Wrapper     Words
	Args        Words
	Env         map[string]string
	TokenEnv    string
	CAFile      string
	AllowHTTP   bool
	Alerts      bool
	Watch       []string
	// TaskAlerts and AutoUpdate count as on unless they are Off.
	TaskAlerts, AutoUpdate Switch
	// Companion counts as off unless it is On, and is offered while it is Unset.
	Companion     Switch
	SmallCards    bool
	CompanionPort int

	// Problem is why the entry cannot be used. The other entries can still be used.
	Problem error
}

// Switch is a key that is true or false, and whose absence means something else than false.
type Switch int

// The positions of a switch.
const (
	Unset Switch = iota
	On
	Off
)

// SwitchOf returns On for true, and Off for false.
func SwitchOf(isOn bool) Switch {
	if isOn {
		return On
	}
	return Off
}

// Error is a mistake in config.toml.
type Error struct {
	// Where is a file and line, or an entry.
	Where   string
	Message string

	cause error
}

func (e *Error) Error() string { return e.Where + ": " + e.Message }
func (e *Error) Unwrap() error { return e.cause }

// EntryError returns the error for a mistake in one game's entry.
func EntryError(id string, cause error) error {
	return &Error{Where: fmt.Sprintf("config.toml, [games.%s]", id), Message: cause.Error()}
}

// Load reads the file at path. One that does not exist is an empty configuration.
func Load(path string) (*Config, error) {
	doc, err := read(path)
	if err != nil {
		return nil, err
	}
	return doc.config(), nil
}

func read(path string) (*document, error) {
	raw, err := disk.Read(path, largestFile)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		err = access.Explain(path, err)
		return nil, &Error{Where: "config.toml", Message: "it cannot be read: " + err.Error(), cause: err}
	}
	return parse(path, raw)
}

// Game returns the entry with that id, which is empty if the file has none.
func (c *Config) Game(id string) Game {
	if i := slices.IndexFunc(c.Games, func(g Game) bool { return g.ID == id }); i >= 0 {
		return c.Games[i]
	}
	return Game{ID: id}
}

// Fold returns an id, a key or a protocol's name in the form that is compared: trimmed and in lower case.
func Fold(name string) string { return strings.ToLower(strings.TrimSpace(name)) }

func (d *document) config() *Config {
	c := &Config{}
	if d.guessedEncoding {
		c.warn("the file is not UTF-8. It was read as Windows-1252, so letters of other alphabets come out wrong. Save it as UTF-8")
	}
	for _, key := range slices.Sorted(maps.Keys(d.root)) {
		if Fold(key) == "games" {
			continue
		}
		f, known := c.fields()[Fold(key)]
		if !known {
			c.warn("unknown key %q is ignored", key)
			continue
		}
		if err := f.read(d.root[key]); err != nil {
			c.warn("%s is ignored: it %v", key, err)
		}
	}
	for _, key := range d.entries {
		c.addGame(key.id, d.valueOf(key))
	}
	return c
}

func (c *Config) addGame(key string, value any) {
	entry, isTable := value.(table)
	if !isTable {
		c.warn("unknown key %q is ignored: a game is a table, such as [games.ttr]", "games."+key)
		return
	}
	game := Game{ID: Fold(key)}
	if i := slices.IndexFunc(c.Games, func(g Game) bool { return g.ID == game.ID }); i >= 0 {
		c.Games[i].Problem = EntryError(game.ID, errors.New("is there twice, in different spellings. Keep one"))
		return
	}
	seen := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(entry)) {
		f, known := game.fields()[Fold(name)]
		if !known {
			c.warn("unknown key %q in [games.%s] is ignored", name, game.ID)
		} else if seen[Fold(name)] {
			game.Problem = EntryError(game.ID, fmt.Errorf("%s is there twice, in different spellings. Keep one", Fold(name)))
		} else if err := f.read(entry[name]); err != nil {
			game.Problem = EntryError(game.ID, fmt.Errorf("%s %w", name, err))
		}
		seen[Fold(name)] = true
	}
	c.Games = append(c.Games, game)
}

func (c *Config) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, "config.toml: "+fmt.Sprintf(format, args...))
}

// Suggestion is a problem that a change to its game's entry would cure.
type Suggestion struct {
	Problem error
	// Words describe the problem to a player who is being offered the change. Label names the change, as on a button.
	Words, Label string
	Change       func(*Game)
}

func (s *Suggestion) Error() string { return s.Problem.Error() }
func (s *Suggestion) Unwrap() error { return s.Problem }
