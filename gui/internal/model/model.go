// Package model is what the window shows and can do. It has no Fyne, and knows no protocol.
//
// A screen draws a Snapshot, and calls actions, which are the methods of a Model's members and of
// a Tab's. Each member is one subject: it owns its state, and refers to the others that it needs.
//
// An action returns at once, and does its disk and network work on another goroutine. When it has
// changed anything, Changes says so, and the window takes a new snapshot. An action that has a
// result for its caller alone takes a function, which is called on the window's goroutine.
// Only Open, Close and Accounts.Reread wait.
//
// The subjects share one lock, because one event often changes several of them. When a login fails,
// its attempt goes, the tab gets a notice and a hidden window returns, and no snapshot may show only
// part of that. With one lock there is also no order of locks to get wrong. An exported method
// takes the lock, and a method that needs it held says so. With the lock held, a subject may read
// another's state, but changes it only through that one's methods.
package model

import (
	"context"
	"time"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/gui/internal/model/newversion"
	"porthole/gui/internal/notice"
	"porthole/internal/config"
	"porthole/internal/desktop/shortcut"
	"porthole/internal/release"
	"porthole/internal/web"
)

// System is what the model needs of the desktop, which tests replace. Any of its functions may block.
type System struct {
	// Open hands a link or a folder to the desktop.
	Open func(target string) error
	// Notify must show the words as they are, since a server has chosen some of them.
	Notify         func(words string)
	CreateShortcut func(shortcut.Shortcut) (path string, err error)
	// Dial is nil for the real network.
	Dial web.Dialer
	// Releases is where new versions of Porthole are announced. With none, Porthole never looks.
	Releases release.Channel
	// RunInstaller is nil unless Porthole can replace itself.
	RunInstaller func(path string) error
}

// Window is what the model needs of the window. Any goroutine may call its functions, except for Copy.
type Window struct {
	// Deliver runs a function on the window's goroutine, with the newest snapshot drawn.
	Deliver func(func())
	// TypedWithin reports whether the player has been typing something that is not finished.
	TypedWithin func(time.Duration) bool
	// DialogIsOpen reports whether a dialog waits for the player. Those of the model's own questions do not
	// count, since a minimised window may still have one whose question has gone.
	DialogIsOpen func() bool
	// Copy puts a text on the clipboard. It is called only through Deliver.
	Copy func(text string)
}

// Model is the subjects that belong to no game, and a Tab for each game.
type Model struct {
	Accounts  *Accounts
	Activity  *Activity
	Banner    *Banner
	Config    *Config
	Desktop   *Desktop
	Presence  *Presence
	Questions *Questions
	// NewVersion has a lock of its own, and calls nothing of the model while it holds that.
	NewVersion *newversion.Watcher

	loop     *loop
	launcher *games.Launcher
	steam    *steamWatch
	// tabs has every tab by its game's id, and listed those of the catalog's games, in its order.
	tabs   map[string]*Tab
	listed []*Tab
}

// Open reads the settings and the accounts. It waits for the disk, so the window's goroutine must not call it.
func Open(launcher *games.Launcher, system System) *Model {
	loop := newLoop()
	m := &Model{loop: loop, launcher: launcher, steam: &steamWatch{loop: loop, home: launcher.Home}, tabs: map[string]*Tab{}}
	m.Banner = &Banner{loop: loop}
	m.Questions = &Questions{loop: loop}
	m.Activity = &Activity{loop: loop, banner: m.Banner}
	m.Desktop = &Desktop{loop: loop, banner: m.Banner, system: system, home: launcher.Home}
	m.Accounts = &Accounts{loop: loop, banner: m.Banner, activity: m.Activity, launcher: launcher}
	m.Config = &Config{loop: loop, banner: m.Banner, launcher: launcher, dial: system.Dial, loaded: m.followCatalog}
	m.Config.catalog = &catalog.Catalog{Config: &config.Config{}}
	m.Presence = &Presence{loop: loop, activity: m.Activity, config: m.Config, questions: m.Questions}
	m.Presence.tab = m.Tab("")
	m.NewVersion = newversion.New(newversion.Owner{
		Channel:      system.Releases,
		Memory:       release.Memory{State: launcher.Home.State},
		Dial:         system.Dial,
		RunInstaller: system.RunInstaller,
		OpenLink:     m.Desktop.OpenLink,
		Life:         loop.life,
		Go:           loop.start,
		GoInOrder:    loop.startInOrder,
		Changed:      loop.announce,
		Installed:    m.Presence.restartIfIdle,
	})
	loop.afterChange = m.decideVisibility
	launcher.ConfigChanged = m.Config.loadInOrder
	launcher.Accounts.NoteLocation()
	m.Accounts.Reread()
	if problem := launcher.ProblemWithAccounts(); problem != nil {
		loop.change(func() { m.Banner.addOnce(notice.Of(problem)) })
	}
	m.Config.load()
	return m
}

// Tab returns a game's tab, which is the same one each time. An id that names no game has a tab
// too, whose actions fail plainly. That of "" stands for the pages that belong to no game.
func (m *Model) Tab(id string) (tab *Tab) {
	m.loop.locked(func() { tab = m.tab(id) })
	return tab
}

// tab needs the lock held.
func (m *Model) tab(id string) *Tab {
	if m.tabs[id] == nil {
		m.tabs[id] = newTab(m, id)
		m.Activity.include(m.tabs[id].Plays)
	}
	return m.tabs[id]
}

// followCatalog gives each tab its part of a catalog that has just been read. It needs the lock held.
func (m *Model) followCatalog(loaded *catalog.Catalog) {
	m.listed = nil
	for _, g := range loaded.Games {
		m.listed = append(m.listed, m.tab(g.ID))
	}
	for _, tab := range m.tabs {
		tab.followCatalog(loaded)
	}
	m.Presence.tab.Files.checkUnlessInstalled()
}

// decideVisibility keeps the window from making way for a game while a password is being saved.
// A window that had closed could not say that the keyring was locked. It needs the lock held.
func (m *Model) decideVisibility() {
	if m.Presence.visibility != Shown || !m.launcher.IsSavingLogin() {
		m.Presence.decideVisibility()
	}
}

// Attach joins the model to its window. It must come before the first action.
func (m *Model) Attach(window Window) {
	m.loop.change(func() { m.loop.window = window })
}

// Changes has a value whenever there is a newer snapshot than the last. Changes that come close together share one.
func (m *Model) Changes() <-chan struct{} { return m.loop.changes }

// Life returns a context that ends when the model stops.
func (m *Model) Life() context.Context { return m.loop.life }

// Stop cancels all that is under way, and returns at once. Games go on running.
func (m *Model) Stop() { m.loop.change(m.loop.stop) }

// Close is Stop, and then waits for what must not be lost, such as a setting that is being saved.
func (m *Model) Close() {
	m.Stop()
	m.loop.working.Wait()
}
