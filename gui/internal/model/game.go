package model

import (
	"image/color"
	"slices"
	"strings"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/gui/internal/model/serverform"
	"porthole/gui/internal/notice"
	"porthole/internal/config"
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
	// CanAddToSteam says that Steam is on this computer.
	CanAddToSteam bool

	Accounts []Account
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
		return Account{User: user, Label: user}, false
	}
	return g.Accounts[i], true
}

// FindGroup returns a group, named in any letter case, and whether there is one.
func (g Game) FindGroup(name string) (Group, bool) {
	return first(g.Groups, func(group Group) bool { return strings.EqualFold(group.Name, strings.TrimSpace(name)) })
}

// Group returns the users of a group, or nil.
func (g Game) Group(name string) []string {
	group, _ := g.FindGroup(name)
	return group.Users
}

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
