package gametab

import (
	"slices"

	"porthole/games"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/internal/config"
)

type entry interface {
	Change(func(*config.Game))
	AcceptSuggestion(offer notice.Notice)
}

// cures returns what the panel can do about a problem. It leaves out what this game has no use for.
func (p *playPanel) cures(entry entry, editGame, editServer func()) parts.Cures {
	cures := parts.Cures{
		notice.TryAgain:         func(n notice.Notice) { p.tryAgain(n.Users, n.Options) },
		notice.PlayAgain:        func(n notice.Notice) { p.tryAgain(n.Users, games.Options{}) },
		notice.PlayAnyway:       func(n notice.Notice) { p.tryAgain(n.Users, games.Options{NoUpdate: true}) },
		notice.TypePassword:     func(n notice.Notice) { p.askForPasswords(n.Users) },
		notice.ChooseFolder:     func(notice.Notice) { chooseGameFolder(p.tools, entry) },
		notice.ChooseProgram:    func(notice.Notice) { chooseProgram(p.tools, entry) },
		notice.OpenGameSettings: func(notice.Notice) { editGame() },
		notice.AcceptSuggestion: entry.AcceptSuggestion,
	}
	if p.game.IsUpdatedHere {
		cures[notice.Repair] = func(notice.Notice) { p.update(games.Options{Repair: true}) }
	}
	if !p.game.BuiltIn {
		cures[notice.EditServer] = func(notice.Notice) { editServer() }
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

// askForPasswords opens the password fields of the users that a notice is about.
func (p *playPanel) askForPasswords(users []string) {
	p.choose(users)
	for _, user := range users {
		p.passwords.of(user).isOpen = true
	}
	p.tabNotices.Set()
	p.tools.Redraw()
	p.focus()
}

func chooseProgram(tools parts.Tools, entry entry) {
	tools.ChooseFile(func(path string) {
		entry.Change(func(keys *config.Game) { keys.Command = config.Words{List: []string{path}} })
	})
}

func chooseGameFolder(tools parts.Tools, entry entry) {
	tools.ChooseFolder(func(path string) {
		entry.Change(func(keys *config.Game) { keys.Dir = path })
	})
}
