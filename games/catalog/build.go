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
	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/install/wine"
	"porthole/internal/text/plain"
	"porthole/internal/web"
	"porthole/internal/web/proxy"
)

// unknownKind gives a colour to the tab of an entry whose protocol is missing or misspelt.
var unknownKind = &games.Kind{Accent: color.NRGBA{R: 0x56, G: 0x63, B: 0x78, A: 0xff}}

var platforms = map[string]games.Platform{
	"windows": games.Windows, "linux": games.Linux, "macos": games.MacOS, "darwin": games.MacOS,
}

// Build returns the game that an entry describes, saved or not.
func Build(h home.Home, entry config.Game, dial web.Dialer) *games.Game {
	var settings config.Settings
	if cfg, err := config.Load(h.ConfigFile); err == nil {
		settings = cfg.Settings
	}
	return build(h, entry, settings, dial)
}

func build(h home.Home, entry config.Game, settings config.Settings, dial web.Dialer) *games.Game {
	builtInKind := builtIn(entry.ID)
	g := &games.Game{
		ID:      entry.ID,
		Name:    plain.Line(cmp.Or(entry.Name, entry.ID)),
		Note:    plain.Text(entry.Note),
		Kind:    cmp.Or(kindOf(entry.Protocol), builtInKind, unknownKind),
		Hidden:  entry.Hidden,
		Problem: entry.Problem,
	}
	g.BuiltIn = g.Kind == builtInKind
	if g.BuiltIn && entry.Name == "" {
		g.Name = builtInKind.Title
	}
	// A misspelt proxy stops every game, because connecting without it could show a server who the player is.
	if err := proxy.Check(settings.Proxy); err != nil && g.Problem == nil {
		g.Problem = &config.Error{Where: "config.toml", Message: "proxy " + err.Error()}
	}
	if g.Problem == nil {
		if err := configure(g, h, entry, settings, dial); err != nil {
			g.Problem = config.EntryError(g.ID, err)
		}
	}
	return g
}

// configure fills in the game's addresses, folder and command line, and then lets its kind add the rest.
func configure(g *games.Game, h home.Home, entry config.Game, settings config.Settings, dial web.Dialer) error {
	if err := checkNames(g, entry); err != nil {
		return err
	}
	addresses, err := addressesOf(g, entry)
	if err != nil {
		return err
	}
	if api, err := url.Parse(addresses.API); err == nil && addresses.API != "" {
		g.Origin = web.Origin(addresses.API)
		g.Unencrypted = api.Scheme == "http" && !web.IsLoopback(api.Hostname())
	}
	client, err := newClient(h, entry, settings, dial)
	if err != nil {
		return err
	}

	platform, known := platforms[cmp.Or(entry.Platform, runtime.GOOS)]
	if !known {
		return errors.New("platform must be windows, macos or linux")
	}
	g.Platform = platform
	dir, err := resolvePath(h, entry.Dir)
	if err != nil {
		return fmt.Errorf("dir %w", err)
	}
	g.FeedsFrom = strings.TrimSpace(g.Kind.Protocol + " " + addresses.API + " " + entry.CAFile)
	g.Client = client
	g.DirChosen = dir != ""
	g.Dir = cmp.Or(dir, filepath.Join(h.Games, g.ID))
	if entry.Platform == "" && holdsOnlyWindowsBuild(g) {
		g.Platform = games.Windows
	}
	wrapperChosen, err := readCommandLine(g, entry)
	if err != nil {
		return err
	}
	g.UsesPrefixRunner = !wrapperChosen
	g.Kind.Build(g, games.Site{
		Addresses:     addresses,
		Client:        client,
		TokenVariable: entry.TokenEnv,
		CompanionPort: entry.CompanionPort,
		Portable:      h.Root != "",
		WrapperChosen: wrapperChosen,
		InstallID:     sync.OnceValue(func() string { return installID(h, g.Origin) }),
	})
	return nil
}

// holdsOnlyWindowsBuild reports whether a game's folder is in a Wine prefix, and has the Windows build there.
// This system's build, which has the same name without .exe, would otherwise be installed over it.
func holdsOnlyWindowsBuild(g *games.Game) bool {
	program := g.Kind.Windows.Program
	return wine.IsInPrefix(g.Dir) && disk.IsFileIn(g.Dir, program) && !disk.IsFileIn(g.Dir, strings.TrimSuffix(program, ".exe"))
}

func newClient(h home.Home, entry config.Game, settings config.Settings, dial web.Dialer) (*web.Client, error) {
	caFile, err := resolvePath(h, entry.CAFile)
	if err != nil {
		return nil, fmt.Errorf("ca_file %w", err)
	}
	client, err := web.New(caFile, dial)
	if err != nil {
		return nil, err
	}
	client.Proxy = settings.Proxy
	for _, kind := range kinds {
		if kind.Abandoned != "" {
			client.Shunned = append(client.Shunned, kind.Abandoned)
		}
	}
	return client, nil
}

// checkNotAbandoned refuses an address at a domain that any of the games has left.
func checkNotAbandoned(address string) error {
	parsed, err := url.Parse(address)
	if err != nil {
		return err
	}
	for _, kind := range kinds {
		if kind.Abandoned != "" && web.InDomain(parsed.Hostname(), kind.Abandoned) {
			return fmt.Errorf("is at %s, which the game has left and anyone may own. It is now at %s", kind.Abandoned, kind.Official.API)
		}
	}
	return nil
}

func checkNames(g *games.Game, entry config.Game) error {
	// An id becomes the name of a folder and of log files, so it is limited to characters that are safe there.
	isForbidden := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_. ", r)
	}
	if g.ID == "" || strings.ContainsFunc(g.ID, isForbidden) || strings.HasPrefix(g.ID, ".") {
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

// addressesOf returns the entry's own addresses, or the official ones for a built-in game whose entry has none.
// It never mixes the two, and never gives the official ones to another id, so that a misspelt key
// cannot send one server's password to another.
func addressesOf(g *games.Game, entry config.Game) (games.Addresses, error) {
	a := games.Addresses{API: entry.APIURL, CDN: entry.CDNURL, Download: entry.DownloadURL, Portrait: entry.PortraitURL}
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
	}{{"api_url", &a.API}, {"cdn_url", &a.CDN}, {"download_url", &a.Download}, {"portrait_url", &a.Portrait}} {
		var err error
		*field.address, err = config.Address(*field.address, g.Kind.Scheme, entry.AllowHTTP)
		if err == nil {
			err = checkNotAbandoned(*field.address)
		}
		if err != nil {
			return a, fmt.Errorf("%s %w", field.key, err)
		}
	}
	return a, nil
}
