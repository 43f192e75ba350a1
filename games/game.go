// Package games says what a game is, and plays one: update, log in, launch.
package games

import (
	"image/color"

	"porthole/auth"
	"porthole/auth/mmoadmin"
	"porthole/games/live"
	"porthole/games/update"
	"porthole/internal/companion"
	"porthole/internal/web"
)

// Platform is a system that games are built for, as config.toml spells it.
type Platform string

// The platforms.
const (
	Windows Platform = "windows"
	MacOS   Platform = "macos"
	Linux   Platform = "linux"
)

// Addresses are a game's base addresses, without final slashes. Any may be empty.
type Addresses struct {
	API, CDN, Download, Portrait string
}

// Link is a page for players.
type Link struct {
	Label, URL string
}

// Kind is a protocol and all that goes with it. Each package below this one offers one to the catalog.
type Kind struct {
	Protocol string
	// Title names the built-in game, or the sort of server.
	Title string
	// Official is where the built-in game lives. A kind without it has no tab until one is configured.
	Official Addresses
	// Abandoned is a domain that the game has left, where no request may go.
	Abandoned string
	// Scheme is what api_url starts with.
	Scheme string
	// Example is an address to show in the form that adds a server.
	Example string
	// NoGame says that it starts no program.
	NoGame bool
	// Links are the built-in game's pages. Where no exact address is confirmed, one goes to the game's home or account page.
	Links []Link
	// Accent and Art, the name of a picture in package assets, are how its tab looks.
	Accent color.NRGBA
	Art    string
	// Variables are those that its games read their login from; a final * matches any ending.
	// No game inherits these from Porthole's environment, whatever its own kind is.
	Variables []string
	// Windows is empty for a game that is not looked for in Wine prefixes.
	Windows WindowsBuild
	// Build fills in what the protocol decides, in a game that the configuration has begun.
	Build func(g *Game, s Site)
}

// Site is what a Kind builds a game from.
type Site struct {
	Addresses
	Client *web.Client
	// TokenVariable is the entry's token_env.
	TokenVariable string
	// CompanionPort is the entry's companion_port, or zero.
	CompanionPort int
	// InstallID returns a random value that stays the same for this home and server.
	InstallID func() string
	// Portable says that everything belongs under PORTHOLE_HOME.
	Portable bool
	// WrapperChosen says that the entry has chosen what runs the game: an empty wrapper, or one with more than helpers such as gamemoderun.
	WrapperChosen bool
}

// Game is one tab.
type Game struct {
	ID, Name string
	// Note is a text from config.toml to show on the tab.
	Note    string
	Kind    *Kind
	BuiltIn bool
	Hidden  bool
	// Problem is why the game's entry cannot be used. When it is set, rely only on the members above.
	Problem error
	// Reload returns the game as config.toml has it now. It is nil for a game that no catalog has loaded.
	Reload func() (*Game, error)

	// Origin is the server that secrets go to, and that saved ones are tied to.
	Origin string
	// Unencrypted says that passwords travel to another machine as plain HTTP.
	Unencrypted bool
	// Flow is nil when the entry names no login address.
	Flow auth.Flow
	// Console is set in place of Flow for an operator's tab.
	Console *mmoadmin.Console
	// Prober is nil where an address can be tested only by logging in.
	Prober auth.Prober
	// Exclusive says that a login disconnects the account's running game.
	Exclusive bool
	// Feeds are its live information.
	Feeds []live.Feed
	// FeedsFrom differs whenever the settings that Feeds were built from do.
	FeedsFrom string
	// Companion is nil unless the running game tells outside programs about its toon.
	Companion companion.Source
	// UserHint says what to type as the user name, if that is not a name.
	UserHint string

	Dir string
	// DirChosen says that config.toml gives Dir.
	DirChosen bool
	Platform  Platform
	// Files is nil for a game that Porthole does not update. Client downloads them.
	Files  update.Source
	Client *web.Client
	// FilesNote tells the player how a game without Files is kept up to date.
	FilesNote string
	// PacksDir holds its content packs, and is "" for a game that has none. ScreenshotsDir is "" where that is unknown.
	// PlayersFiles are all the files and folders that belong to the player. All are paths in Dir, with slashes, and the last may have a *.
	PacksDir, ScreenshotsDir string
	PlayersFiles             []string
	// OfficialDirs are where the game's own launcher installs it.
	OfficialDirs []string
	// LauncherApps are where its own launcher may be on a Mac. The last part of each may have a *.
	LauncherApps []string
	// Executables are the game's own program, as paths in Dir. The first that exists is started.
	Executables []string
	// Command takes the place of Executables.
	Command, Wrapper, Args []string
	Env                    map[string]string
	// UsesPrefixRunner says that a Windows program which lies in a Wine prefix is started by that prefix's own runner.
	// Of Wrapper it then keeps only the helpers, such as gamemoderun, which go before the runner.
	UsesPrefixRunner bool
	// LoginVariables are those in which its login reaches it.
	LoginVariables []string
	// Withheld are the variables that the game must not inherit.
	Withheld []string
}

// Links returns the pages of the game's own site, which a self-hosted server does not share.
func (g *Game) Links() []Link {
	if !g.BuiltIn {
		return nil
	}
	return g.Kind.Links
}

// PlacesThatHelp returns where those of its events are that would help a task. The game must have a Companion.
func (g *Game) PlacesThatHelp(task companion.Task, events []live.Row) []string {
	var places []string
	for _, event := range events {
		if g.Companion.Helps(event.Title, task) {
			places = append(places, event.Detail)
		}
	}
	return places
}

// hasProgram reports whether there is anything to start. Without one, Play ends at "signed in".
func (g *Game) hasProgram() bool { return len(g.Command)+len(g.Executables) > 0 }
