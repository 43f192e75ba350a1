package model

import (
	"errors"

	"porthole/auth"
	"porthole/games"
	"porthole/gui/internal/notice"
	"porthole/internal/config"
)

// ChangeGame saves a change to a game's entry. A failure goes to the banner.
func (c Config) ChangeGame(id string, change func(*config.Game)) {
	c.state.startInOrder(func() {
		c.state.warnThat(notSavedWords, config.EditGame(c.path(), id, change))
		c.load()
	})
}

// AcceptSuggestion carries out the cure of that name.
func (c Config) AcceptSuggestion(id string, offer notice.Notice) {
	if suggestion, ok := errors.AsType[*config.Suggestion](offer.Cause); ok {
		c.ChangeGame(id, suggestion.Change)
	}
}

// SaveGame saves the keys in which edited differs from before, if the entry can then be used.
// Other keys stay as they are in the file, where someone may have changed them meanwhile.
func (c Config) SaveGame(before, edited config.Game, done func(error)) {
	c.state.startInOrder(func() {
		_, err := c.try(edited)
		if err == nil {
			err = c.save(before, edited)
		}
		c.state.reply(done, err)
	})
}

func signupRulesOf(g *games.Game) []auth.Rule {
	registrar, err := g.Registrar()
	if err != nil {
		return nil
	}
	return registrar.Rules()
}
