package model

import (
	"cmp"
	"errors"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/gui/internal/model/serverform"
	"porthole/gui/internal/notice"
	"porthole/internal/config"
	"porthole/internal/fault"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

const notSavedWords = "Porthole could not save that change."

// Config is config.toml and the catalog that is built from it. Its actions take effect in the order in which they are called.
type Config struct {
	loop     *loop
	banner   *Banner
	launcher *games.Launcher
	dial     web.Dialer
	// loaded is told of each new catalog, with the lock held.
	loaded func(*catalog.Catalog)

	catalog *catalog.Catalog
	// problem is why the file cannot be read. The catalog is empty meanwhile.
	problem error
}

// Reload reads the file again, and then calls done.
func (c *Config) Reload(done func()) {
	c.loop.startInOrder(func() {
		c.load()
		c.loop.window.Deliver(done)
	})
}

// ChangeSettings saves a change to the settings that belong to no game. A failure goes to the banner.
func (c *Config) ChangeSettings(change func(*config.Settings)) {
	c.loop.startInOrder(func() {
		c.banner.warnThat(notSavedWords, config.EditSettings(c.path(), change))
		c.load()
	})
}

// SetHidden takes a game's tab away, or brings it back.
func (c *Config) SetHidden(id string, isHidden bool) {
	c.changeGame(id, func(entry *config.Game) { entry.Hidden = isHidden })
}

func (c *Config) changeGame(id string, change func(*config.Game)) {
	c.loop.startInOrder(func() {
		c.banner.warnThat(notSavedWords, config.EditGame(c.path(), id, change))
		c.load()
	})
}

// FindTab returns the id of the game that a command line names. If that has no tab, the banner says why.
func (c *Config) FindTab(name string) (id string, found bool) {
	var g *games.Game
	var err error
	c.loop.locked(func() { g, err = c.catalog.Find(name) })
	if g != nil && !g.Hidden {
		return g.ID, true
	}
	c.banner.Warn(cmp.Or[error](err, fault.WrongInput.New("that game's tab is hidden. You can show it again in Settings")))
	return "", false
}

func (c *Config) path() string { return c.launcher.Home.ConfigFile }

// try returns the game that an entry would describe, without saving it.
func (c *Config) try(entry config.Game) (*games.Game, error) {
	entry.Problem = nil
	g := catalog.Build(c.launcher.Home, entry, c.dial)
	if problem, ok := errors.AsType[*config.Error](g.Problem); ok {
		return nil, fault.WrongInput.New(problem.Message)
	}
	return g, nil
}

func (c *Config) save(before, edited config.Game) error {
	if err := config.EditGame(c.path(), edited.ID, config.Changes(before, edited)); err != nil {
		return err
	}
	c.load()
	return nil
}

// load reads the file, and replaces the catalog.
func (c *Config) load() {
	loaded, err := catalog.Load(c.launcher.Home, c.dial)
	c.loop.change(func() {
		if err != nil {
			// Falling back to the built-in games could send a password to a server that the file replaces.
			loaded = &catalog.Catalog{Config: &config.Config{Settings: c.catalog.Config.Settings}}
		}
		c.catalog = loaded
		c.problem = err
		for _, warning := range loaded.Config.Warnings {
			c.banner.addOnce(notice.Notice{Text: plain.Sentence(warning), Cures: []notice.Cure{notice.OpenSettingsFolder}})
		}
		c.loaded(loaded)
	})
	c.launcher.SetDownloadLimit(loaded.Config.DownloadLimit)
	c.loop.tickEarly()
}

// loadInOrder is load after the saves that are under way. It waits for that, unless the model stops.
func (c *Config) loadInOrder() {
	loaded := make(chan struct{})
	c.loop.startInOrder(func() {
		c.load()
		close(loaded)
	})
	select {
	case <-loaded:
	case <-c.loop.life.Done():
	}
}

// buildServer returns the entry and the game that a form describes, or why there is none.
func (c *Config) buildServer(form serverform.Form) (config.Game, *games.Game, error) {
	var known *catalog.Catalog
	c.loop.locked(func() { known = c.catalog })
	entry := form.Entry(known)
	if err := form.Check(known); err != nil {
		return entry, nil, err
	}
	g, err := c.try(entry)
	return entry, g, err
}

// SaveServer adds a server or changes one, and gives done its id.
func (c *Config) SaveServer(form serverform.Form, done func(id string, err error)) {
	c.loop.startInOrder(func() {
		entry, _, err := c.buildServer(form)
		if err == nil {
			err = c.save(form.Before, entry)
		}
		c.loop.window.Deliver(func() { done(entry.ID, err) })
	})
}

// TestServer tries a form's address without sending a secret. done is told whether the
// server was asked at all, since some kinds can be tested only by logging in.
func (c *Config) TestServer(form serverform.Form, done func(wasAsked bool, err error)) {
	c.loop.start(func() {
		_, g, err := c.buildServer(form)
		canAsk := err == nil && g.Prober != nil
		if canAsk {
			err = g.Prober.Probe(c.loop.life)
		}
		c.loop.window.Deliver(func() { done(canAsk, err) })
	})
}
