package model

import (
	"cmp"
	"path/filepath"

	"porthole/games"
	"porthole/internal/desktop/shortcut"
	"porthole/internal/desktop/steam"
	"porthole/internal/text/plain"
)

// Shortcut is whom an icon on the desktop or an entry in Steam plays: a User, or else a Group, or with neither the game.
type Shortcut struct {
	User, Group string
}

// Shortcuts makes one game's icons on the desktop, and its entries in Steam.
type Shortcuts struct {
	loop     *loop
	banner   *Banner
	desktop  *Desktop
	accounts *Accounts
	entry    *Entry
	steam    *steamWatch

	// inSteam is what can be done about each in Steam. The map is replaced, and never changed.
	inSteam map[Shortcut]steam.Choices
}

// AddToDesktop puts an icon on the desktop, and tells done the name of its file.
func (s *Shortcuts) AddToDesktop(plays Shortcut, done func(fileName string, err error)) {
	s.loop.start(func() {
		var path string
		entry, err := s.entryFor(plays)
		if err == nil {
			_ = entry.Shortcut.WriteIcon() // the shortcut works without its picture
			path, err = s.desktop.system.CreateShortcut(entry.Shortcut)
		}
		s.loop.window.Deliver(func() { done(filepath.Base(path), err) })
	})
}

// entryFor returns a shortcut, with what Steam's covers would show of it.
func (s *Shortcuts) entryFor(asked Shortcut) (steam.Entry, error) {
	g, err := s.entry.findGame()
	if err != nil {
		return steam.Entry{}, err
	}
	var plays shortcut.Plays
	s.loop.locked(func() { plays = s.describe(g, asked) })
	return steam.EntryFor(s.desktop.home, plays, g.Kind.Art, g.Kind.Accent)
}

// AddToSteam puts an entry in Steam's library or brings it up to date, and gives done a sentence about it.
func (s *Shortcuts) AddToSteam(plays Shortcut, done func(outcome string, err error)) {
	s.changeSteam(plays, done, func(entry steam.Entry) (steam.Result, string, error) {
		result, err := steam.Add(entry)
		return result, "is in your library. You will find it there when you start Steam.", err
	})
}

// RemoveFromSteam undoes AddToSteam.
func (s *Shortcuts) RemoveFromSteam(plays Shortcut, done func(outcome string, err error)) {
	s.changeSteam(plays, done, func(entry steam.Entry) (steam.Result, string, error) {
		result, err := steam.Remove(entry.Shortcut)
		if result.Count(steam.Removed) == 0 {
			return result, "was not in your library.", err
		}
		return result, "is no longer in your library.", err
	})
}

// changeSteam calls change, which returns the end of a sentence that begins with the entry's name.
func (s *Shortcuts) changeSteam(plays Shortcut, done func(string, error), change func(steam.Entry) (steam.Result, string, error)) {
	s.loop.startInOrder(func() {
		var result steam.Result
		var outcome string
		entry, err := s.entryFor(plays)
		if err == nil {
			result, outcome, err = change(entry)
		}
		for _, user := range result.Users {
			s.banner.Warn(user.Warning)
		}
		s.steam.look(s)
		s.loop.window.Deliver(func() { done("“"+plain.Line(entry.Shortcut.Name)+"” "+outcome, err) })
	})
}

// The methods below need the lock held.

// describe adds the names that a shortcut shows, and those by which an earlier one is known.
func (s *Shortcuts) describe(g *games.Game, asked Shortcut) shortcut.Plays {
	group, _ := s.accounts.list.FindGroup(g.ID, asked.Group)
	return shortcut.Plays{
		Game:         g.ID,
		GameName:     g.Name,
		User:         asked.User,
		Label:        s.accounts.books[g.ID].Shown(asked.User),
		Group:        cmp.Or(group.Name, asked.Group),
		FormerGroups: group.FormerNames,
	}
}

// possible returns the shortcuts of the game, and of each of its accounts and groups.
func (s *Shortcuts) possible() map[Shortcut]shortcut.Plays {
	g := s.entry.gameOrStandIn()
	all := []Shortcut{{}}
	for _, account := range s.accounts.list.Of(g.ID) {
		all = append(all, Shortcut{User: account.User})
	}
	for _, group := range s.accounts.list.GroupsOf(g.ID) {
		all = append(all, Shortcut{Group: group.Name})
	}
	possible := map[Shortcut]shortcut.Plays{}
	for _, asked := range all {
		possible[asked] = s.describe(g, asked)
	}
	return possible
}
