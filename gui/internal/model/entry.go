package model

import (
	"cmp"
	"errors"

	"porthole/auth"
	"porthole/games"
	"porthole/games/catalog"
	"porthole/gui/internal/notice"
	"porthole/internal/config"
	"porthole/internal/fault"
)

// errGameIsGone is for an action on a game that has left config.toml, or changed, since it was drawn.
var errGameIsGone = fault.WrongInput.New("that game's settings have just changed")

// Entry is one game's part of config.toml, and the game that is built from it. Its actions keep their order with Config's.
type Entry struct {
	entryState

	loop   *loop
	config *Config
	id     string

	// signupRules hold functions, so two snapshots are equal only if they share them.
	signupRules []auth.Rule
}

// Change saves a change. A failure goes to the banner.
func (e *Entry) Change(change func(*config.Game)) { e.config.changeGame(e.id, change) }

// AcceptSuggestion carries out the cure of that name.
func (e *Entry) AcceptSuggestion(offer notice.Notice) {
	if suggestion, ok := errors.AsType[*config.Suggestion](offer.Cause); ok {
		e.Change(suggestion.Change)
	}
}

// Save saves the keys in which edited differs from before, if the entry can then be used.
// Other keys stay as they are in the file, where someone may have changed them meanwhile.
func (e *Entry) Save(before, edited config.Game, done func(error)) {
	e.loop.startInOrder(func() {
		_, err := e.config.try(edited)
		if err == nil {
			err = e.config.save(before, edited)
		}
		e.loop.reply(done, err)
	})
}

func (e *Entry) remove(done func(error)) {
	e.loop.startInOrder(func() {
		err := config.RemoveGame(e.config.path(), e.id)
		e.config.load()
		e.loop.reply(done, err)
	})
}

// findGame is for work that goes on without the lock.
func (e *Entry) findGame() (g *games.Game, err error) {
	e.loop.locked(func() { g = e.game })
	if g == nil {
		return nil, errGameIsGone
	}
	return g, nil
}

// The methods below need the lock held.

// followCatalog takes the entry from a catalog, and returns how it differs from the last.
func (e *Entry) followCatalog(loaded *catalog.Catalog) entryChange {
	before := e.entryState
	e.keys = loaded.Config.Game(e.id)
	e.proxy = loaded.Config.Proxy
	e.game, _ = first(loaded.Games, func(g *games.Game) bool { return g.ID == e.id })
	if e.game != nil {
		e.signupRules = signupRulesOf(e.game)
	}
	return changeBetween(before, e.entryState)
}

// gameAsDrawn returns nil unless the game is still the one that a screen has drawn. config.toml can
// be read again at any moment, and a password that was typed for one server must not go to another.
func (e *Entry) gameAsDrawn(drawn Identity) *games.Game {
	if e.game != nil && identityOf(e.game) == drawn {
		return e.game
	}
	return nil
}

// gameOrStandIn names a game that has left config.toml by its id.
func (e *Entry) gameOrStandIn() *games.Game {
	return cmp.Or(e.game, &games.Game{ID: e.id, Name: e.id})
}

func signupRulesOf(g *games.Game) []auth.Rule {
	registrar, err := g.Registrar()
	if err != nil {
		return nil
	}
	return registrar.Rules()
}
