package model

import (
	"reflect"
	"slices"
	"time"

	"porthole/games"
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

// Snapshot returns the present state. It touches no file.
func (m *Model) Snapshot() Snapshot {
	s := m.state
	s.mu.Lock()
	defer s.mu.Unlock()
	snapshot := Snapshot{
		Settings:        s.catalog.Config.Settings,
		HasPassphrase:   s.hasPassphrase,
		ServerKinds:     serverform.Kinds(s.catalog),
		Warnings:        slices.Clone(s.warnings.Waiting),
		Visibility:      s.presence.visibility,
		NewVersion:      m.NewVersion.Offer(),
		CanCheckVersion: m.NewVersion.CanCheck(),
		Today:           time.Now().Format(time.DateOnly),
	}
	if s.configProblem != nil {
		snapshot.ConfigProblem = new(notice.OfConfig(s.configProblem))
	}
	now := time.Now()
	for _, a := range s.attempts {
		snapshot.Attempts = append(snapshot.Attempts, a.view(s.label(a.game.ID, a.user), now))
	}
	for _, g := range s.catalog.Games {
		t := s.tab(g.ID)
		if t.autoUpdater.IsWorthShowing() && !s.attempts.anyOnItsWay(g.ID) {
			download, _ := t.autoUpdater.Download()
			snapshot.Attempts = append(snapshot.Attempts, viewOfAutoUpdate(t.autoUpdateID, g, download))
		}
	}
	for _, open := range s.questions {
		snapshot.Questions = append(snapshot.Questions, open.Question)
	}
	for _, g := range s.catalog.Games {
		snapshot.Games = append(snapshot.Games, m.gameView(g, snapshot.Attempts))
	}
	return snapshot
}

func (m *Model) gameView(g *games.Game, attempts []Attempt) Game {
	s := m.state
	t := s.tab(g.ID)
	view := Game{
		Identity:      identityOf(g),
		Hidden:        g.Hidden,
		Entry:         s.catalog.Config.Game(g.ID),
		Note:          g.Note,
		Links:         g.Links(),
		SignupRules:   t.signupRules,
		Files:         installOf(g, t),
		Live:          m.Feeds.view(g),
		Companion:     m.Toons.view(g),
		Packs:         m.Packs.view(g),
		CanAddToSteam: s.hasSteam,
		Accounts:      m.Accounts.views(g),
		Groups:        s.accounts.GroupsOf(g.ID),
		Attempts:      slices.DeleteFunc(slices.Clone(attempts), func(a Attempt) bool { return a.Game != g.ID }),
		Notices:       slices.Clone(t.notices),
		Endings:       slices.Clone(t.endings),
		Wait:          max(time.Until(t.notBefore), 0),
		Console:       t.console.Console,
	}
	if view.Page == ProblemPage {
		view.Problem = notice.OfConfig(g.Playable())
	}
	return view
}

// Game returns the game with an id, and whether there is one.
func (s Snapshot) Game(id string) (Game, bool) {
	i := slices.IndexFunc(s.Games, func(g Game) bool { return g.ID == id })
	if i < 0 {
		return Game{}, false
	}
	return s.Games[i], true
}
