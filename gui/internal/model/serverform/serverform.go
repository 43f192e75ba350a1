// Package serverform is the form for a self-hosted server: the kinds that it offers, and the entry that it makes.
package serverform

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/internal/config"
	"porthole/internal/fault"
)

// Kind is a protocol that a tab can speak.
type Kind struct {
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

// KindOf returns what the form needs to know of a kind of game.
func KindOf(kind *games.Kind) Kind {
	return Kind{
		Protocol:     kind.Protocol,
		Title:        kind.Title,
		Example:      cmp.Or(kind.Example, "https://play.example.org/api"),
		NoGame:       kind.NoGame,
		HasCDN:       kind.Official.CDN != "",
		HasDownloads: kind.Official.Download != "",
		scheme:       kind.Scheme,
	}
}

// Kinds are the kinds that only people's own servers have, and then those of the built-in
// games that Porthole can install, whose protocols other servers speak too.
func Kinds(known *catalog.Catalog) []Kind {
	var kinds []Kind
	for _, kind := range catalog.Hosted() {
		kinds = append(kinds, KindOf(kind))
	}
	for _, g := range known.Games {
		if kind := KindOf(g.Kind); g.BuiltIn && kind.HasDownloads {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// Form is what the player has filled in about a self-hosted server.
type Form struct {
	// Before is the entry that the form began with. Its ID is empty for a new server.
	Before        config.Game
	Kind          Kind
	Name, Address string
	// CDN and Downloads count only for a Kind that has them.
	CDN, Downloads       string
	Program, Certificate string
	AllowHTTP            bool
}

// fileAddresses returns the two that would be saved. One that the form does not show stays as it was.
func (f Form) fileAddresses() (cdn, downloads string) {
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
func (f Form) NeedsPlainHTTP() bool {
	cdn, downloads := f.fileAddresses()
	return slices.ContainsFunc([]string{f.Address, cdn, downloads}, func(address string) bool {
		_, err := config.Address(address, f.Kind.scheme, false)
		return errors.Is(err, config.ErrPlainHTTP)
	})
}

// Entry returns the entry as the form has it, with the keys that the form does not show as they were.
func (f Form) Entry(known *catalog.Catalog) config.Game {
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

// Check returns what is wrong with the fields, as far as that shows without building the game.
func (f Form) Check(known *catalog.Catalog) error {
	if f.Address == "" {
		return fault.WrongInput.New("type the server's address")
	}
	hasTheName := func(g *games.Game) bool { return g.ID != f.Before.ID && strings.EqualFold(g.Name, f.Name) }
	if slices.ContainsFunc(known.Games, hasTheName) {
		return fault.WrongInput.New("another tab has that name. Choose a different one")
	}
	cdn, downloads := f.fileAddresses()
	return cmp.Or(
		f.checkAddress("the address", f.Address),
		f.checkAddress("the address of the list of files", cdn),
		f.checkAddress("the address of the downloads", downloads),
	)
}

func (f Form) checkAddress(name, address string) error {
	if _, err := config.Address(address, f.Kind.scheme, f.AllowHTTP); err != nil {
		return fault.WrongInput.New(name + " " + err.Error())
	}
	return nil
}
