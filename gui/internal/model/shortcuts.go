package model

import (
	"path/filepath"

	"porthole/internal/desktop/shortcut"
	"porthole/internal/desktop/steam"
	"porthole/internal/text/plain"
)

// Shortcut is whom an icon on the desktop or an entry in Steam plays: a User, or else a Group, or with neither the game.
type Shortcut struct {
	Game, User, Group string
}

// MakeShortcut puts an icon on the desktop, and tells done the name of its file.
func (d Desktop) MakeShortcut(plays Shortcut, done func(fileName string, err error)) {
	d.state.start(func() {
		path, err := d.createShortcut(plays)
		d.state.window.Deliver(func() { done(filepath.Base(path), err) })
	})
}

func (d Desktop) createShortcut(plays Shortcut) (path string, err error) {
	entry, err := d.entryFor(plays)
	if err != nil {
		return "", err
	}
	_ = entry.Shortcut.WriteIcon() // the shortcut works without its picture
	return d.state.system.CreateShortcut(entry.Shortcut)
}

// entryFor returns a shortcut, with what Steam's covers would show of it.
func (d Desktop) entryFor(asked Shortcut) (steam.Entry, error) {
	s := d.state
	g, err := s.findGame(asked.Game)
	if err != nil {
		return steam.Entry{}, err
	}
	plays := shortcut.Plays{Game: g.ID, GameName: g.Name, User: asked.User, Group: asked.Group}
	s.locked(func() { plays.Label = s.label(g.ID, asked.User) })
	return steam.EntryFor(s.launcher.Home, plays, g.Kind.Art, g.Kind.Accent)
}

// AddToSteam puts an entry in Steam's library, and gives done a sentence about it.
func (d Desktop) AddToSteam(plays Shortcut, done func(outcome string, err error)) {
	d.changeSteam(plays, done, func(entry steam.Entry) (steam.Result, string, error) {
		result, err := steam.Add(entry)
		return result, "is in your library. You will find it there when you start Steam.", err
	})
}

// RemoveFromSteam undoes AddToSteam.
func (d Desktop) RemoveFromSteam(plays Shortcut, done func(outcome string, err error)) {
	d.changeSteam(plays, done, func(entry steam.Entry) (steam.Result, string, error) {
		result, err := steam.Remove(entry.Shortcut)
		if result.Count(steam.Removed) == 0 {
			return result, "was not in your library.", err
		}
		return result, "is no longer in your library.", err
	})
}

// changeSteam calls change, which returns the end of a sentence that begins with the entry's name.
func (d Desktop) changeSteam(plays Shortcut, done func(string, error), change func(steam.Entry) (steam.Result, string, error)) {
	s := d.state
	s.startInOrder(func() {
		var result steam.Result
		var outcome string
		entry, err := d.entryFor(plays)
		if err == nil {
			result, outcome, err = change(entry)
		}
		for _, user := range result.Users {
			s.warn(user.Warning)
		}
		s.window.Deliver(func() { done("“"+plain.Line(entry.Shortcut.Name)+"” "+outcome, err) })
	})
}
