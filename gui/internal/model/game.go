package model

import (
	"image/color"
	"slices"
	"time"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/gui/internal/model/serverform"
	"porthole/gui/internal/notice"
	"porthole/internal/config"
	"porthole/internal/desktop/steam"
	"porthole/internal/names"
)

// Page is the kind of page that a game's tab has.
type Page int

// The pages.
const (
	PlayPage Page = iota
	ConsolePage
	// ProblemPage stands in for a game whose entry in config.toml cannot be used.
	ProblemPage
)

// Identity is what a game's page is built from. When it changes the page is built again,
// so that a password which was typed for one server cannot go to another.
type Identity struct {
	ID, Name string
	Page     Page
	Kind     serverform.Kind
	BuiltIn  bool
	// IsUpdatedHere says that Porthole installs and updates the game.
	IsUpdatedHere bool
	Accent        color.NRGBA
	Art           string
	// Origin is the server that passwords go to, and Unencrypted says that they go as plain HTTP.
	Origin      string
	Unencrypted bool
	// UserHint says what to type as the user name, if that is not a name.
	UserHint string
}

// Game is one tab.
type Game struct {
	Identity

	// Hidden says that it has no tab.
	Hidden bool
	// Problem is set for a ProblemPage.
	Problem notice.Notice
	// Entry is the game's part of config.toml.
	Entry config.Game
	Note  string
	Links []games.Link
	// SignupRules is nil unless the server lets Porthole create accounts.
	SignupRules []auth.Rule

	Files     Install
	Live      Live
	Companion Companion
	Packs     PackList
	// Steam says what can be done about the entry of the game, and of each account and group. Without Steam that is nothing.
	Steam map[Shortcut]steam.Choices

	Accounts []Account
	Names    names.Book
	Groups   []Group
	// Attempts are those of this game.
	Attempts []Attempt
	// Notices say how the last press of Play or Install went, and Endings how its games ended.
	Notices, Endings []notice.Notice
	// Wait is how much longer the server has asked to be left alone.
	Wait time.Duration

	Console Console
}

func identityOf(g *games.Game) Identity {
	return Identity{
		ID:            g.ID,
		Name:          g.Name,
		Page:          pageOf(g),
		Kind:          serverform.KindOf(g.Kind),
		BuiltIn:       g.BuiltIn,
		IsUpdatedHere: g.Files != nil,
		Accent:        g.Kind.Accent,
		Art:           g.Kind.Art,
		Origin:        g.Origin,
		Unencrypted:   g.Unencrypted,
		UserHint:      g.UserHint,
	}
}

func pageOf(g *games.Game) Page {
	switch {
	case g.Console != nil:
		return ConsolePage
	case g.Playable() != nil:
		return ProblemPage
	}
	return PlayPage
}

// Account returns a user's account, and whether it is remembered.
func (g Game) Account(user string) (Account, bool) {
	i := slices.IndexFunc(g.Accounts, func(a Account) bool { return a.User == user })
	if i < 0 {
		name := g.Names.Shown(user)
		return Account{User: user, Label: name, Full: name, Name: name}, false
	}
	return g.Accounts[i], true
}

// FindGroup returns the group that has a name or was renamed from it, in any letter case, and whether there is one.
func (g Game) FindGroup(name string) (Group, bool) {
	return accounts.List{Groups: g.Groups}.FindGroup(g.ID, name)
}

// Group returns the users of the group that has a name now, or nil.
func (g Game) Group(name string) []string { return accounts.List{Groups: g.Groups}.Group(g.ID, name) }

// LastUsed returns the user who played last, or "" if no account is remembered.
func (g Game) LastUsed() string {
	if len(g.Accounts) == 0 {
		return ""
	}
	return slices.MaxFunc(g.Accounts, func(a, b Account) int { return a.LastUsed.Compare(b.LastUsed) }).User
}

// Pending returns a user's attempt that has not reached its game yet, and whether there is one.
func (g Game) Pending(user string) (Attempt, bool) {
	return first(g.Attempts, func(a Attempt) bool { return a.User == user && a.Stage < games.Running })
}

// IsRunning reports whether any account's game is.
func (g Game) IsRunning() bool {
	return slices.ContainsFunc(g.Attempts, func(a Attempt) bool { return a.Stage == games.Running })
}

// AnyPending is Pending for any user, and for an update without one.
func (g Game) AnyPending() (Attempt, bool) {
	return first(g.Attempts, func(a Attempt) bool { return a.Stage < games.Running })
}

// Active returns a user's attempt that is on its way, or else the one that is playing, and whether there is either.
func (g Game) Active(user string) (Attempt, bool) {
	if pending, ok := g.Pending(user); ok {
		return pending, true
	}
	return first(g.Attempts, func(a Attempt) bool { return a.User == user && a.Stage == games.Running })
}
