package gametab

import (
	"slices"

	"porthole/games"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/internal/config"
)

// cures returns what the panel can do about a problem. It leaves out what this game has no use for.
func (p *playPanel) cures() parts.Cures {
	id := p.game.ID
	cures := parts.Cures{
		notice.TryAgain:         func(n notice.Notice) { p.tryAgain(n.Users, n.Options) },
		notice.PlayAgain:        func(n notice.Notice) { p.tryAgain(n.Users, games.Options{}) },
		notice.PlayAnyway:       func(n notice.Notice) { p.tryAgain(n.Users, games.Options{NoUpdate: true}) },
		notice.ChooseFolder:     func(notice.Notice) { chooseGameFolder(p.tools, p.actions, id) },
		notice.ChooseProgram:    func(notice.Notice) { p.chooseProgram() },
		notice.OpenGameSettings: func(notice.Notice) { p.actions.EditGame(id) },
		notice.AcceptSuggestion: func(n notice.Notice) { p.actions.AcceptSuggestion(id, n) },
	}
	if p.game.IsUpdatedHere {
		cures[notice.Repair] = func(notice.Notice) { p.update(games.Options{Repair: true}) }
	}
	if !p.game.BuiltIn {
		cures[notice.EditServer] = func(notice.Notice) { p.actions.EditServer(id) }
	}
	return cures
}

// tryAgain plays the users that a notice is about. With none, it is about an update without a login.
func (p *playPanel) tryAgain(users []string, options games.Options) {
	if len(users) == 0 {
		p.update(options)
		return
	}
	// If they are still the ones chosen, their typed passwords are still in the fields.
	if !slices.Equal(slices.Sorted(slices.Values(users)), slices.Sorted(slices.Values(p.chosen()))) {
		p.choose(users)
	}
	p.start(options)
}

func (p *playPanel) chooseProgram() {
	p.tools.ChooseFile(func(path string) {
		p.actions.ChangeGame(p.game.ID, func(entry *config.Game) { entry.Command = config.Words{List: []string{path}} })
	})
}

func chooseGameFolder(tools parts.Tools, actions Actions, game string) {
	tools.ChooseFolder(func(path string) {
		actions.ChangeGame(game, func(entry *config.Game) { entry.Dir = path })
	})
}
