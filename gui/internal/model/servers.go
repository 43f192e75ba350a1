package model

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"porthole/auth"
	"porthole/games"
	"porthole/games/catalog"
	"porthole/internal/config"
)

// ServerKind is a protocol that a tab can speak.
type ServerKind struct {
	// Protocol is "" for an entry whose protocol is missing or misspelt.
	Protocol, Title string
	// Example is an address to show in an empty field.
	Example string
	// NoGame says that it starts no program.
	NoGame bool
	// HasCDN and HasDownloads say which addresses of the game's files it takes.
	HasCDN, HasDownloads bool

	scheme string
}

func serverKindOf(kind *games.Kind) ServerKind {
	return ServerKind{
		Protocol:     kind.Protocol,
		Title:        kind.Title,
		Example:      cmp.Or(kind.Example, "https://play.example.org/api"),
		NoGame:       kind.NoGame,
		HasCDN:       kind.Official.CDN != "",
		HasDownloads: kind.Official.Download != "",
		scheme:       kind.Scheme,
	}
}

// serverKinds are the kinds that only people's own servers have, and then those of the built-in
// games that Porthole can install, whose protocols other servers speak too.
func serverKinds(known *catalog.Catalog) []ServerKind {
	var kinds []ServerKind
	for _, kind := range catalog.Hosted() {
		kinds = append(kinds, serverKindOf(kind))
	}
	for _, g := range known.Games {
		if kind := serverKindOf(g.Kind); g.BuiltIn && kind.HasDownloads {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// ServerForm is what the player has filled in about a self-hosted server.
type ServerForm struct {
	// Before is the entry that the form began with. Its ID is empty for a new server.
	Before        config.Game
	Kind          ServerKind
	Name, Address string
	// CDN and Downloads count only for a Kind that has them.
	CDN, Downloads       string
	Program, Certificate string
	AllowHTTP            bool
}

// fileAddresses returns the two that would be saved. One that the form does not show stays as it was.
func (f ServerForm) fileAddresses() (cdn, downloads string) {
	cdn, downloads = f.Before.CDNURL, f.Before.DownloadURL
	if f.Kind.HasCDN {
		cdn = f.CDN
	}
	if f.Kind.HasDownloads {
		downloads = f.Downloads
	}
	return cdn, downloads
}

// NeedsPlainHTTP looks at all three addresses, since allow_http covers them all.
func (f ServerForm) NeedsPlainHTTP() bool {
	cdn, downloads := f.fileAddresses()
	return slices.ContainsFunc([]string{f.Address, cdn, downloads}, func(address string) bool {
		_, err := config.Address(address, f.Kind.scheme, false)
		return errors.Is(err, config.ErrPlainHTTP)
	})
}

// entry returns the entry as the form has it, with the keys that the form does not show as they were.
func (f ServerForm) entry(known *catalog.Catalog) config.Game {
	entry := f.Before
	if entry.ID == "" {
		entry.ID = known.NewID(f.Name)
	}
	entry.Name = f.Name
	entry.Protocol = f.Kind.Protocol
	entry.APIURL = f.Address
	entry.CDNURL, entry.DownloadURL = f.fileAddresses()
	entry.CAFile = f.Certificate
	entry.Command = entry.Command.Retyped(f.Program)
	if f.NeedsPlainHTTP() || entry.APIURL != f.Before.APIURL {
		entry.AllowHTTP = f.AllowHTTP && f.NeedsPlainHTTP()
	}
	return entry
}

// check returns what is wrong with the fields, as far as that shows without building the game.
func (f ServerForm) check(known *catalog.Catalog) error {
	if f.Address == "" {
		return auth.Invalid("type the server's address")
	}
	hasTheName := func(g *games.Game) bool { return g.ID != f.Before.ID && strings.EqualFold(g.Name, f.Name) }
	if slices.ContainsFunc(known.Games, hasTheName) {
		return auth.Invalid("another tab has that name. Choose a different one")
	}
	cdn, downloads := f.fileAddresses()
	return cmp.Or(
		f.checkAddress("the address", f.Address),
		f.checkAddress("the address of the list of files", cdn),
		f.checkAddress("the address of the downloads", downloads),
	)
}

func (f ServerForm) checkAddress(name, address string) error {
	if _, err := config.Address(address, f.Kind.scheme, f.AllowHTTP); err != nil {
		return auth.Invalid(name + " " + err.Error())
	}
	return nil
}

// buildServer returns the entry and the game that a form describes, or why there is none.
func (c Config) buildServer(form ServerForm) (config.Game, *games.Game, error) {
	var known *catalog.Catalog
	c.state.locked(func() { known = c.state.catalog })
	entry := form.entry(known)
	if err := form.check(known); err != nil {
		return entry, nil, err
	}
	g, err := c.try(entry)
	return entry, g, err
}

// SaveServer adds a server or changes one, and gives done its id.
func (c Config) SaveServer(form ServerForm, done func(id string, err error)) {
	c.state.startInOrder(func() {
		entry, _, err := c.buildServer(form)
		if err == nil {
			err = c.save(form.Before, entry)
		}
		c.state.window.Deliver(func() { done(entry.ID, err) })
	})
}

// TestServer tries a form's address without sending a secret. done is told whether the
// server was asked at all, since some kinds can be tested only by logging in.
func (c Config) TestServer(form ServerForm, done func(wasAsked bool, err error)) {
	c.state.start(func() {
		_, g, err := c.buildServer(form)
		canAsk := err == nil && g.Prober != nil
		if canAsk {
			err = g.Prober.Probe(c.state.life)
		}
		c.state.window.Deliver(func() { done(canAsk, err) })
	})
}

// RemoveServer forgets a server's accounts, and then removes its entry.
func (c Config) RemoveServer(id string, done func(error)) {
	s := c.state
	Plays{s}.cancelAll(id)
	// Forgetting may wait for the keyring or the player, which must not hold up other saves.
	s.start(func() {
		if err := (Accounts{s}).forgetAll(id); err != nil {
			s.reply(done, err)
			return
		}
		s.startInOrder(func() {
			err := config.RemoveGame(c.path(), id)
			c.load()
			s.reply(done, err)
		})
	})
}
