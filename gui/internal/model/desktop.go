package model

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"porthole/internal/desktop/shortcut"
	"porthole/internal/desktop/steam"
	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/home"
	"porthole/internal/logs/support"
	"porthole/internal/text/plain"
)

// Desktop is the actions that reach outside Porthole, to the browser, the file manager and the desktop itself.
type Desktop struct{ state *state }

// OpenLink opens a page in the browser. It opens only https links, because the system would as readily run a program.
func (d Desktop) OpenLink(address string) {
	if link := plain.Link(address); link != "" {
		go d.open(link)
	}
}

// OpenOwnPage opens the Address of a question. That is a page which Porthole serves, so it need not be https.
func (d Desktop) OpenOwnPage(address string) { go d.open(address) }

// OpenFolder shows a folder in the file manager, and makes it if need be. That also proves it no program.
func (d Desktop) OpenFolder(dir string) {
	go func() {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			d.state.warnThat("That folder cannot be opened.", err)
			return
		}
		d.open(dir)
	}()
}

// openIfThere is OpenFolder for a folder that only the game should make. It waits for the disk. whyNot says what its absence means.
func (d Desktop) openIfThere(dir, whyNot string) error {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fault.Advice.New(whyNot)
	}
	go d.open(dir)
	return nil
}

// OpenLogsFolder shows where the logs are.
func (d Desktop) OpenLogsFolder() { d.OpenFolder(d.state.launcher.Home.Logs) }

// OpenSettingsFolder shows where config.toml is.
func (d Desktop) OpenSettingsFolder() { d.OpenFolder(filepath.Dir(d.state.launcher.Home.ConfigFile)) }

// open may block for as long as the program that it starts is running, so Close does not wait for it.
func (d Desktop) open(target string) {
	s := d.state
	if err := s.system.Open(target); err != nil {
		s.window.Deliver(func() { s.window.Copy(target) })
		cause := fmt.Errorf("%s could not be opened: %w", target, err)
		s.warnThat("Nothing on this computer would open that, so its address has been copied for you to paste.", cause)
	}
}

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

func (d Desktop) lookForSteam() {
	if steam.IsInstalled() {
		d.state.change(func() { d.state.hasSteam = true })
	}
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

// SaveSupportBundle saves the logs and a summary of the settings in one file, and tells done its path.
func (d Desktop) SaveSupportBundle(done func(path string, err error)) {
	s := d.state
	s.start(func() {
		path := filepath.Join(d.bundleFolder(), time.Now().Format("porthole-support-20060102-150405.zip"))
		bundle, err := support.Bundle(s.launcher.Home)
		if err == nil {
			err = disk.Write(path, bundle, 0o600)
		}
		s.window.Deliver(func() { done(path, err) })
	})
}

// bundleFolder is Downloads, unless there is none or everything belongs under PORTHOLE_HOME.
func (d Desktop) bundleFolder() string {
	h := d.state.launcher.Home
	downloads := home.Expand("~/Downloads")
	if info, err := os.Stat(downloads); err == nil && info.IsDir() && h.Root == "" {
		return downloads
	}
	return h.Logs
}
