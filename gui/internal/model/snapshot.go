package model

import (
	"reflect"
	"slices"
	"time"

	"porthole/gui/internal/model/newversion"
	"porthole/gui/internal/model/serverform"
	"porthole/gui/internal/notice"
	"porthole/internal/config"
)

// Snapshot is all that the window shows, at one moment. Nothing in it changes afterwards, and no screen may change it.
type Snapshot struct {
	// ConfigProblem is set while config.toml cannot be read. There are no games then.
	ConfigProblem *notice.Notice
	Settings      config.Settings
	// HasPassphrase says that saved logins go into the locked file, and not the keyring.
	HasPassphrase bool
	// Games has the hidden ones too.
	Games []Game
	// ServerKinds are the kinds of server that the player can add.
	ServerKinds []serverform.Kind
	Attempts    []Attempt
	Questions   []Question
	// Warnings wait for the banner, which shows the first.
	Warnings   []notice.Notice
	Visibility Visibility
	// NewVersion is word of a newer Porthole. CanCheckVersion says that this build looks for one at all.
	NewVersion      newversion.Offer
	CanCheckVersion bool
	// Today is the date, so that "Played today" is drawn again after midnight.
	Today string
}

// LooksLike reports whether two snapshots would be drawn alike while a game's tab is the current one, or none's for "".
// So a snapshot must hold nothing that changes while the window does not, such as the time of a request.
func (s Snapshot) LooksLike(other Snapshot, game string) bool {
	return reflect.DeepEqual(s.inSight(game), other.inSight(game))
}

// inSight leaves of the other games only what their tabs show.
func (s Snapshot) inSight(game string) Snapshot {
	s.Games = slices.Clone(s.Games)
	for i, g := range s.Games {
		if g.ID != game {
			s.Games[i] = Game{Identity: g.Identity, Hidden: g.Hidden}
		}
	}
	return s
}

// Game returns the game with an id, and whether there is one.
func (s Snapshot) Game(id string) (Game, bool) {
	return first(s.Games, func(g Game) bool { return g.ID == id })
}

// first returns the first item that matches, or else the zero value, and whether there is one.
func first[T any](items []T, matches func(T) bool) (item T, found bool) {
	if i := slices.IndexFunc(items, matches); i >= 0 {
		return items[i], true
	}
	return item, false
}

// Snapshot returns the present state. It touches no file.
func (m *Model) Snapshot() Snapshot {
	m.loop.mu.Lock()
	defer m.loop.mu.Unlock()
	now := time.Now()
	snapshot := Snapshot{
		Settings:        m.Config.catalog.Config.Settings,
		HasPassphrase:   m.Accounts.hasPassphrase,
		ServerKinds:     serverform.Kinds(m.Config.catalog),
		Warnings:        slices.Clone(m.Banner.warnings),
		Visibility:      m.Presence.visibility,
		NewVersion:      m.NewVersion.Offer(),
		CanCheckVersion: m.NewVersion.CanCheck(),
		Today:           now.Format(time.DateOnly),
	}
	if m.Config.problem != nil {
		snapshot.ConfigProblem = new(notice.OfConfig(m.Config.problem))
	}
	for _, open := range m.Questions.open {
		snapshot.Questions = append(snapshot.Questions, open.Question)
	}
	for _, a := range m.Activity.attempts() {
		snapshot.Attempts = append(snapshot.Attempts, a.view(now))
	}
	for _, tab := range m.listed {
		if download, isShown := tab.Files.viewOfAutoUpdate(); isShown {
			snapshot.Attempts = append(snapshot.Attempts, download)
		}
		snapshot.Games = append(snapshot.Games, m.gameView(tab, snapshot.Attempts))
	}
	return snapshot
}

func (m *Model) gameView(t *Tab, attempts []Attempt) Game {
	g := t.Entry.game
	view := Game{
		Identity:    identityOf(g),
		Hidden:      g.Hidden,
		Entry:       t.Entry.keys,
		Note:        g.Note,
		Links:       g.Links(),
		SignupRules: t.Entry.signupRules,
		Files:       t.Files.view(),
		Live:        t.Feeds.view(t.Plays.attempts.has(isRunning), t.Toons.news.marks),
		Companion:   t.Toons.view(),
		Packs:       t.Packs.view(),
		Steam:       t.Shortcuts.inSteam,
		Names:       t.Accounts.book(),
		Accounts:    t.Accounts.views(t.Toons.news.lastToons),
		Groups:      m.Accounts.list.GroupsOf(g.ID),
		Attempts:    slices.DeleteFunc(slices.Clone(attempts), func(a Attempt) bool { return a.Game != g.ID }),
		Notices:     t.Accounts.withPresentNames(t.Notices.latest),
		Endings:     t.Accounts.withPresentNames(t.Notices.endings),
		Wait:        max(time.Until(t.Plays.notBefore), 0),
		Console:     t.Console.view,
	}
	if view.Page == ProblemPage {
		view.Problem = notice.OfConfig(g.Playable())
	}
	return view
}
