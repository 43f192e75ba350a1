package model

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"porthole/assets"
	"porthole/internal/atomicfile"
	"porthole/internal/home"
	"porthole/internal/plain"
	"porthole/internal/shortcut"
	"porthole/internal/support"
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
		if err := os.MkdirAll(dir, 0o755); err != nil {
			d.state.warnThat("That folder cannot be opened.", err)
			return
		}
		d.open(dir)
	}()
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

// Shortcut is whom an icon on the desktop plays: a User, or else a Group.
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
	s := d.state
	g, err := s.findGame(plays.Game)
	if err != nil {
		return "", err
	}
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	label, flag, name := plays.Group, "--group", plays.Group
	if plays.User != "" {
		s.locked(func() { label = s.label(g.ID, plays.User) })
		flag, name = "--user", plays.User
	}
	h := s.launcher.Home
	icon := shortcut.Shortcut{
		Name:    label + " - " + g.Name,
		Icon:    filepath.Join(h.State, "icon.png"),
		Program: program,
		Args:    []string{"--game", g.ID, flag, name, "--play"},
	}
	if h.Root != "" {
		icon.Args = append(icon.Args, "--home", h.Root)
	}
	_ = atomicfile.Write(icon.Icon, assets.Icon, 0o644) // the shortcut works without its picture
	return s.system.CreateShortcut(icon)
}

// SaveSupportBundle saves the logs and a summary of the settings in one file, and tells done its path.
func (d Desktop) SaveSupportBundle(done func(path string, err error)) {
	s := d.state
	s.start(func() {
		path := filepath.Join(d.bundleFolder(), time.Now().Format("porthole-support-20060102-150405.zip"))
		bundle, err := support.Bundle(s.launcher.Home)
		if err == nil {
			err = atomicfile.Write(path, bundle, 0o600)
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
