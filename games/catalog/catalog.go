// Package catalog joins the built-in games with config.toml, giving the list of tabs.
package catalog

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"porthole/auth"
	"porthole/games"
	"porthole/games/clash"
	"porthole/games/hosted"
	"porthole/games/tlopo"
	"porthole/games/ttr"
	"porthole/internal/config"
	"porthole/internal/home"
	"porthole/internal/web"
)

// kinds lists every protocol that Porthole speaks. A new built-in game goes after the others, since this is the order of the tabs.
var kinds = []*games.Kind{
	ttr.Kind,
	tlopo.Kind,
	clash.Kind,
	hosted.Signal,
	hosted.Tachyon,
	hosted.Console,
}

// Catalog is the games of one home.
type Catalog struct {
	Config *config.Config
	// Games has the built-in ones first, then the others in the order of the file.
	Games []*games.Game
}

// Load reads a home's configuration. A nil dial uses the real network. It fails only for a
// file that cannot be read: a bad entry becomes a game with a Problem.
func Load(h home.Home, dial web.Dialer) (*Catalog, error) {
	cfg, err := config.Load(h.ConfigFile)
	if err != nil {
		return nil, err
	}
	var entries []config.Game
	var withheld []string // the variables that carry any game's login, which no game may inherit
	for _, kind := range kinds {
		if builtIn(kind.Protocol) != nil {
			entries = append(entries, cfg.Game(kind.Protocol))
		}
		withheld = append(withheld, kind.Variables...)
	}
	for _, entry := range cfg.Games {
		if builtIn(entry.ID) == nil {
			entries = append(entries, entry)
		}
		if entry.TokenEnv != "" {
			withheld = append(withheld, entry.TokenEnv)
		}
	}

	c := &Catalog{Config: cfg}
	for _, entry := range entries {
		g := build(h, entry, cfg.Settings, dial)
		g.Withheld = slices.Concat(g.Withheld, withheld)
		g.Reload = func() (*games.Game, error) { return reload(h, dial, g.ID) }
		c.Games = append(c.Games, g)
	}
	return c, nil
}

func reload(h home.Home, dial web.Dialer, id string) (*games.Game, error) {
	c, err := Load(h, dial)
	if err != nil {
		return nil, err
	}
	return c.Find(id)
}

// Visible returns the games that are not hidden.
func (c *Catalog) Visible() []*games.Game {
	return slices.DeleteFunc(slices.Clone(c.Games), func(g *games.Game) bool { return g.Hidden })
}

// Find returns the game with an id, in any letter case. One with a Problem comes with that error.
func (c *Catalog) Find(id string) (*games.Game, error) {
	var ids []string
	for _, g := range c.Games {
		if g.ID == config.Fold(id) {
			return g, g.Problem
		}
		ids = append(ids, g.ID)
	}
	return nil, auth.Invalid(fmt.Sprintf("there is no game named %q. The games are %s", id, strings.Join(ids, ", ")))
}

// BuiltIn returns the kinds that have an official address, and so a tab in every home, in the order of those tabs.
func BuiltIn() []*games.Kind {
	return slices.DeleteFunc(slices.Clone(kinds), func(k *games.Kind) bool { return builtIn(k.Protocol) == nil })
}

// Hosted returns the kinds of server that people run themselves.
func Hosted() []*games.Kind {
	return slices.DeleteFunc(slices.Clone(kinds), func(k *games.Kind) bool { return builtIn(k.Protocol) != nil })
}

// NewID returns an id that no game has, made from a name.
func (c *Catalog) NewID(name string) string {
	stem := regexp.MustCompile(`[^a-z0-9]+`).ReplaceAllString(config.Fold(name), "-")
	stem = cmp.Or(strings.Trim(stem[:min(len(stem), 32)], "-"), "server")
	id := stem
	for n := 2; slices.ContainsFunc(c.Games, func(g *games.Game) bool { return g.ID == id }); n++ {
		id = fmt.Sprintf("%s-%d", stem, n)
	}
	return id
}

func kindOf(protocol string) *games.Kind {
	if i := slices.IndexFunc(kinds, func(k *games.Kind) bool { return k.Protocol == protocol }); i >= 0 {
		return kinds[i]
	}
	return nil
}

// builtIn returns the kind of the built-in game with that id, or nil.
func builtIn(id string) *games.Kind {
	if kind := kindOf(id); kind != nil && kind.Official.API != "" {
		return kind
	}
	return nil
}
