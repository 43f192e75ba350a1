package model

import (
	"porthole/games/catalog"
	"porthole/internal/companion"
)

// Tab is the subjects of one game. It outlasts the game's entry in config.toml, as a running game does.
type Tab struct {
	Accounts  *GameAccounts
	Console   *ConsoleSession
	Entry     *Entry
	Feeds     *Feeds
	Files     *Files
	Notices   *Notices
	Packs     *Packs
	Plays     *Plays
	Shortcuts *Shortcuts
	Toons     *Toons

	loop *loop
}

// newTab needs the lock held.
func newTab(m *Model, id string) *Tab {
	loop, launcher, banner, desktop := m.loop, m.launcher, m.Banner, m.Desktop
	entry := &Entry{loop: loop, config: m.Config, id: id}
	notices := &Notices{loop: loop}
	prompter := prompter{loop: loop, accounts: m.Accounts, banner: banner, desktop: desktop, presence: m.Presence, questions: m.Questions}
	t := &Tab{loop: loop, Entry: entry, Notices: notices}
	t.Accounts = &GameAccounts{
		loop: loop, launcher: launcher, banner: banner, all: m.Accounts, prompter: prompter,
		entry: entry, notices: notices, refused: map[string]bool{},
	}
	t.Console = &ConsoleSession{loop: loop, launcher: launcher, accounts: m.Accounts, prompter: prompter, entry: entry, notices: notices}
	t.Feeds = &Feeds{loop: loop, launcher: launcher, entry: entry}
	t.Files = &Files{loop: loop, launcher: launcher, banner: banner, desktop: desktop, prompter: prompter, entry: entry, notices: notices}
	t.Packs = &Packs{loop: loop, launcher: launcher, desktop: desktop, prompter: prompter, entry: entry, notices: notices}
	t.Plays = &Plays{
		loop: loop, launcher: launcher, banner: banner, desktop: desktop, presence: m.Presence, prompter: prompter,
		entry: entry, notices: notices, accounts: t.Accounts, files: t.Files, seenRuns: map[string]bool{},
	}
	t.Shortcuts = &Shortcuts{loop: loop, banner: banner, desktop: desktop, accounts: m.Accounts, entry: entry, steam: m.steam}
	t.Toons = &Toons{
		loop: loop, launcher: launcher, banner: banner, desktop: desktop,
		entry: entry, accounts: t.Accounts, feeds: t.Feeds, watcher: companion.NewWatcher(id),
	}
	t.Files.prepareAutoUpdates(t.Plays)
	return t
}

// Remove forgets a server's accounts, and then removes its entry.
func (t *Tab) Remove(done func(error)) {
	t.loop.locked(t.Plays.cancelAll)
	// Forgetting may wait for the keyring or the player, which must not hold up other saves.
	t.loop.start(func() {
		if err := t.Accounts.forgetAll(); err != nil {
			t.loop.reply(done, err)
			return
		}
		t.Entry.remove(done)
	})
}

// The methods below need the lock held.

// followCatalog drops what was learnt of the game under settings that have changed, and keeps the rest.
func (t *Tab) followCatalog(loaded *catalog.Catalog) {
	changed := t.Entry.followCatalog(loaded)
	if changed.install {
		t.Files.reset()
		t.Notices.setOfPacks()
	}
	if changed.connection {
		t.Files.interruptAutoUpdate()
		t.Console.signOut()
	}
	if changed.playing { // that may be the cure of what the notices say
		t.Notices.set()
	}
}

// enter is called when the tab has become the current one, or a form on it has opened or closed.
func (t *Tab) enter(coveredByForm bool) {
	if t.Entry.id == "" {
		return
	}
	if !coveredByForm {
		t.Plays.dismissEnded()
	}
	t.Files.allowAutoUpdates()
	t.Files.checkUnlessInstalled()
	t.loop.start(t.Accounts.rereadPlayed)
	t.loop.tickEarly()
}
