package model

import (
	"cmp"
	"errors"
	"reflect"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/gui/internal/model/serverform"
	"porthole/gui/internal/notice"
	"porthole/internal/config"
	"porthole/internal/fault"
	"porthole/internal/text/plain"
)

const notSavedWords = "Porthole could not save that change."

// Config is the actions on config.toml. They take effect in the order in which they are called.
type Config struct{ state *state }

// Reload reads the file again, and then calls done.
func (c Config) Reload(done func()) {
	c.state.startInOrder(func() {
		c.load()
		c.state.window.Deliver(done)
	})
}

// ChangeSettings saves a change to the settings that belong to no game. A failure goes to the banner.
func (c Config) ChangeSettings(change func(*config.Settings)) {
	c.state.startInOrder(func() {
		c.state.warnThat(notSavedWords, config.EditSettings(c.path(), change))
		c.load()
	})
}

// FindTab returns the id of the game that a command line names. If that has no tab, the banner says why.
func (c Config) FindTab(name string) (id string, found bool) {
	var g *games.Game
	var err error
	c.state.locked(func() { g, err = c.state.catalog.Find(name) })
	if g != nil && !g.Hidden {
		return g.ID, true
	}
	c.state.warn(cmp.Or[error](err, fault.WrongInput.New("that game's tab is hidden. You can show it again in Settings")))
	return "", false
}

// settings are not known while config.toml cannot be read, and then no request may rely on them.
func (c Config) settings() (settings config.Settings, areKnown bool) {
	c.state.locked(func() {
		settings = c.state.catalog.Config.Settings
		areKnown = c.state.configProblem == nil
	})
	return settings, areKnown
}

func (c Config) path() string { return c.state.launcher.Home.ConfigFile }

// try returns the game that an entry would describe, without saving it.
func (c Config) try(entry config.Game) (*games.Game, error) {
	entry.Problem = nil
	g := catalog.Build(c.state.launcher.Home, entry, c.state.system.Dial)
	if problem, ok := errors.AsType[*config.Error](g.Problem); ok {
		return nil, fault.WrongInput.New(problem.Message)
	}
	return g, nil
}

func (c Config) save(before, edited config.Game) error {
	if err := config.EditGame(c.path(), edited.ID, config.Changes(before, edited)); err != nil {
		return err
	}
	c.load()
	return nil
}

// load reads the file, and replaces the catalog.
func (c Config) load() {
	s := c.state
	loaded, err := catalog.Load(s.launcher.Home, s.system.Dial)
	var inSight string
	s.change(func() {
		if err != nil {
			// Falling back to the built-in games could send a password to a server that the file replaces.
			loaded = &catalog.Catalog{Config: &config.Config{Settings: s.catalog.Config.Settings}}
		}
		c.resetChangedTabs(loaded)
		s.catalog = loaded
		s.configProblem = err
		for _, g := range loaded.Games {
			s.tab(g.ID).signupRules = signupRulesOf(g)
		}
		for _, warning := range loaded.Config.Warnings {
			s.warnings.AddOnce(notice.Notice{Text: plain.Sentence(warning), Cures: []notice.Cure{notice.OpenSettingsFolder}})
		}
		inSight = s.presence.game
	})
	s.launcher.SetDownloadLimit(loaded.Config.DownloadLimit)
	Files{s}.checkUnlessInstalled(inSight)
	nudge(s.tickNow)
}

// loadInOrder is load after the saves that are under way. It waits for that, unless the model stops.
func (c Config) loadInOrder() {
	loaded := make(chan struct{})
	c.state.startInOrder(func() {
		c.load()
		close(loaded)
	})
	select {
	case <-loaded:
	case <-c.state.life.Done():
	}
}

// resetChangedTabs drops what was learnt of a game under an entry that is about to be replaced.
func (c Config) resetChangedTabs(next *catalog.Catalog) {
	before, after := c.state.catalog.Config, next.Config
	for id, t := range c.state.tabs {
		if before.Proxy != after.Proxy || !reflect.DeepEqual(before.Game(id), after.Game(id)) {
			t.notices = nil
			t.packs.Notices = nil
			t.files = FilesUnchecked
			t.console.signOut()
			t.autoUpdater.Interrupt()
		}
	}
}

// buildServer returns the entry and the game that a form describes, or why there is none.
func (c Config) buildServer(form serverform.Form) (config.Game, *games.Game, error) {
	var known *catalog.Catalog
	c.state.locked(func() { known = c.state.catalog })
	entry := form.Entry(known)
	if err := form.Check(known); err != nil {
		return entry, nil, err
	}
	g, err := c.try(entry)
	return entry, g, err
}

// SaveServer adds a server or changes one, and gives done its id.
func (c Config) SaveServer(form serverform.Form, done func(id string, err error)) {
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
func (c Config) TestServer(form serverform.Form, done func(wasAsked bool, err error)) {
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
