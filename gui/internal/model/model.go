// Package model is what the window shows and can do. It has no Fyne, and knows no protocol.
//
// A screen draws a Snapshot, and calls actions, which are the methods of the Model's members. An
// action returns at once, and does its disk and network work on another goroutine. When it has
// changed anything, Changes says so, and the window takes a new snapshot. An action that has a
// result for its caller alone takes a function, which is called on the window's goroutine.
// Only Open, Close and Accounts.Reread wait.
package model

import (
	"context"
	"time"

	"porthole/games"
	"porthole/gui/internal/model/newversion"
	"porthole/gui/internal/notice"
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

// Model is the state of one window. Its members group the actions by their subject.
type Model struct {
	Accounts  Accounts
	Banner    Banner
	Config    Config
	Consoles  Consoles
	Desktop   Desktop
	Feeds     Feeds
	Files     Files
	Packs     Packs
	Plays     Plays
	Presence  Presence
	Questions Questions
	Toons     Toons
	// NewVersion has a lock of its own.
	NewVersion *newversion.Watcher

	state *state
}

// Open reads the settings and the accounts. It waits for the disk, so the window's goroutine must not call it.
func Open(launcher *games.Launcher, system System) *Model {
	s := newState(launcher, system)
	m := &Model{
		Accounts:  Accounts{s},
		Banner:    Banner{s},
		Config:    Config{s},
		Consoles:  Consoles{s},
		Desktop:   Desktop{s},
		Feeds:     Feeds{s},
		Files:     Files{s},
		Packs:     Packs{s},
		Plays:     Plays{s},
		Presence:  Presence{s},
		Questions: Questions{s},
		Toons:     Toons{s},
		state:     s,
	}
	m.NewVersion = newversion.New(newversion.Owner{
		Channel:      system.Releases,
		Memory:       release.Memory{State: launcher.Home.State},
		Dial:         system.Dial,
		RunInstaller: system.RunInstaller,
		OpenLink:     m.Desktop.OpenLink,
		Life:         s.life,
		Go:           s.start,
		GoInOrder:    s.startInOrder,
		Changed:      func() { nudge(s.changes) },
		Installed:    m.Presence.restartIfIdle,
	})
	launcher.ConfigChanged = m.Config.loadInOrder
	launcher.Accounts.NoteLocation()
	m.Accounts.Reread()
	if problem := launcher.ProblemWithAccounts(); problem != nil {
		s.change(func() { s.warnings.AddOnce(notice.Of(problem)) })
	}
	m.Config.load()
	return m
}

// Attach joins the model to its window. It must come before the first action.
func (m *Model) Attach(window Window) {
	m.state.change(func() { m.state.window = window })
}

// Changes has a value whenever there is a newer snapshot than the last. Changes that come close together share one.
func (m *Model) Changes() <-chan struct{} { return m.state.changes }

// Life returns a context that ends when the model stops.
func (m *Model) Life() context.Context { return m.state.life }

// Stop cancels all that is under way, and returns at once. Games go on running.
func (m *Model) Stop() { m.state.change(m.state.endLife) }

// Close is Stop, and then waits for what must not be lost, such as a setting that is being saved.
func (m *Model) Close() {
	m.Stop()
	m.state.working.Wait()
}

// Watch starts the clock that fetches live information, and notices what other Porthole
// processes have done. The window calls it once it is up, so that none of this delays it.
func (m *Model) Watch() {
	m.state.start(func() {
		m.Desktop.lookForSteam()
		ticks := time.Tick(time.Second)
		for {
			m.tick()
			select {
			case <-ticks:
			case <-m.state.tickNow:
			case <-m.state.life.Done():
				return
			}
		}
	})
}

// tick announces a change only when something moves, so that an idle window costs nothing.
func (m *Model) tick() {
	m.Plays.adoptRunning()
	m.Files.autoUpdate()
	m.Accounts.Reread()
	m.Packs.listCurrent()
	m.Toons.follow()
	m.Feeds.refreshDue()
	if settings, areKnown := m.Config.settings(); areKnown {
		m.NewVersion.Tick(settings)
	}
	m.state.moveClocks()
}
