package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"net/url"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"unicode"

	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/home"
	"porthole/internal/plain"
	"porthole/internal/web"
)

// unknownKind dresses the tab of an entry whose protocol is missing or misspelt.
var unknownKind = &games.Kind{Accent: color.NRGBA{R: 0x56, G: 0x63, B: 0x78, A: 0xff}, Art: "harbour"}

var platforms = map[string]games.Platform{
	"windows": games.Windows, "linux": games.Linux, "macos": games.MacOS, "darwin": games.MacOS,
}

// Build returns the game that an entry describes, saved or not.
func Build(h home.Home, entry config.Game, dial web.Dialer) *games.Game {
	own := builtIn(entry.ID)
	g := &games.Game{
		ID:     entry.ID,
		Name:   plain.Line(cmp.Or(entry.Name, entry.ID)),
		Note:   plain.Text(entry.Note),
		Kind:   cmp.Or(kindOf(entry.Protocol), own, unknownKind),
		Hidden: entry.Hidden, Problem: entry.Problem,
	}
	if g.BuiltIn = g.Kind == own; g.BuiltIn && entry.Name == "" {
		g.Name = own.Title
	}
	if g.Problem == nil {
		if err := complete(g, h, entry, dial); err != nil {
			g.Problem = config.EntryError(g.ID, err)
		}
	}
	return g
}

func complete(g *games.Game, h home.Home, entry config.Game, dial web.Dialer) error {
	if err := checkNames(g, entry); err != nil {
		return err
	}
	addresses, err := addressesOf(g, entry)
	if err != nil {
		return err
	}
	if api, err := url.Parse(addresses.API); err == nil && addresses.API != "" {
		if left := g.Kind.Abandoned; left != "" && strings.HasSuffix("."+strings.TrimSuffix(api.Hostname(), "."), "."+left) {
			return fmt.Errorf("api_url is at %s, which the game has left and anyone may own. It is now at %s", left, g.Kind.Official.API)
		}
		g.Origin = web.Origin(addresses.API)
		g.Unencrypted = api.Scheme == "http" && !web.IsLoopback(api.Hostname())
	}
	client, err := web.New(resolve(h, entry.CAFile), dial)
	if err != nil {
		return err
	}

	var known bool
	if g.Platform, known = platforms[cmp.Or(entry.Platform, runtime.GOOS)]; !known {
		return errors.New("platform must be windows, macos or linux")
	}
	g.FeedsFrom = strings.TrimSpace(g.Kind.Protocol + " " + addresses.API + " " + entry.CAFile)
	g.Client, g.DirChosen = client, entry.Dir != ""
	g.Dir, g.Env = cmp.Or(resolve(h, entry.Dir), filepath.Join(h.Games, g.ID)), entry.Env
	if g.Command, err = entry.Command.Program(g.Dir); err != nil {
		return fmt.Errorf("command %w", err)
	}
	if g.Wrapper, err = entry.Wrapper.Program(g.Dir); err != nil {
		return fmt.Errorf("wrapper %w", err)
	}
	if g.Args, err = entry.Args.Split(); err != nil {
		return fmt.Errorf("args %w", err)
	}
	g.Kind.Build(g, games.Site{
		Addresses: addresses, Client: client, TokenVariable: entry.TokenEnv, Portable: h.Root != "", WrapperChosen: entry.Wrapper.IsSet(),
		InstallID: sync.OnceValue(func() string { return installID(h, g.Origin) }),
	})
	return nil
}

func checkNames(g *games.Game, entry config.Game) error {
	// An id names a folder and log files.
	odd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_. ", r)
	}
	if g.ID == "" || strings.ContainsFunc(g.ID, odd) || strings.HasPrefix(g.ID, ".") {
		return errors.New("an id may hold only letters, digits, - and _")
	}
	if g.Kind == unknownKind || entry.Protocol != "" && entry.Protocol != g.Kind.Protocol {
		var names []string
		for _, kind := range kinds {
			names = append(names, kind.Protocol)
		}
		if entry.Protocol == "" {
			return fmt.Errorf("needs a protocol: one of %s", strings.Join(names, ", "))
		}
		return fmt.Errorf("protocol %q is not one of %s", entry.Protocol, strings.Join(names, ", "))
	}
	if entry.TokenEnv != "" && !config.IsVariableName(entry.TokenEnv) {
		return errors.New("token_env must be the name of a variable")
	}
	return nil
}

// addressesOf never mixes an entry's addresses with the built-in ones, and gives those to no
// other id: a misspelt key must not send one server's password to another.
func addressesOf(g *games.Game, entry config.Game) (games.Addresses, error) {
	a := games.Addresses{API: entry.APIURL, CDN: entry.CDNURL, Download: entry.DownloadURL}
	none := a == games.Addresses{}
	if none && g.BuiltIn {
		return g.Kind.Official, nil
	}
	if none || a.API == "" && g.Kind.Official.API == "" {
		return a, errors.New("needs an api_url: the server's address")
	}
	for _, field := range []struct {
		key     string
		address *string
	}{{"api_url", &a.API}, {"cdn_url", &a.CDN}, {"download_url", &a.Download}} {
		var err error
		if *field.address, err = config.Address(*field.address, g.Kind.Scheme, entry.AllowHTTP); err != nil {
			return a, fmt.Errorf("%s %w", field.key, err)
		}
	}
	return a, nil
}

// resolve makes a configured path absolute. A relative one starts at config.toml's folder,
// since a double-clicked program has no working directory to speak of.
func resolve(h home.Home, path string) string {
	if path = home.Expand(path); path == "" {
		return ""
	} else if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(filepath.Dir(h.ConfigFile), path)
}
