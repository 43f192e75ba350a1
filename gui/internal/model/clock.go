package model

import (
	"time"

	"porthole/internal/companion"
)

// Watch starts the clock that fetches live information, and notices what other Porthole
// processes have done. The window calls it once it is up, so that none of this delays it.
func (m *Model) Watch() {
	m.loop.start(func() {
		ticks := time.Tick(time.Second)
		for {
			m.tick()
			select {
			case <-ticks:
			case <-m.loop.earlyTicks:
			case <-m.loop.life.Done():
				return
			}
		}
	})
}

// tick announces a change only when something moves, so that an idle window costs nothing.
func (m *Model) tick() {
	for _, run := range m.launcher.Runs.Running() {
		m.Tab(run.Game).Plays.adopt(run)
	}
	m.loop.locked(m.autoUpdate)
	m.Accounts.Reread()
	m.loop.locked(m.listPacks)
	m.followToons()
	m.followSteam()
	m.loop.locked(func() {
		m.refreshFeeds()
		if m.Config.problem == nil { // no request may rely on settings that cannot be read
			m.NewVersion.Tick(m.Config.catalog.Config.Settings)
		}
		m.moveClocks()
	})
}

func (m *Model) followToons() {
	var tabs []*Tab
	var runs []companion.Run
	m.loop.locked(func() {
		tabs = m.listed
		runs = m.Activity.attempts().companionRuns()
	})
	for _, tab := range tabs {
		tab.Toons.follow(runs)
	}
}

// followSteam notices what the terminal, or Steam itself, has done to the library. That matters only while the window is in sight.
func (m *Model) followSteam() {
	var inSight []*Shortcuts
	m.loop.locked(func() {
		if !m.Presence.seesWindow() {
			return
		}
		for _, tab := range m.listed {
			inSight = append(inSight, tab.Shortcuts)
		}
	})
	m.steam.look(inSight...)
}

// The methods below need the lock held.

func (m *Model) autoUpdate() {
	isPlaying := m.Activity.attempts().has(isRunning)
	for _, tab := range m.tabs {
		tab.Files.autoUpdate(isPlaying)
	}
}

// listPacks looks at the current tab's packs again, since the player may have copied one in by hand.
func (m *Model) listPacks() {
	if m.Presence.seesWindow() {
		m.Presence.tab.Packs.startListing()
	}
}

// refreshFeeds asks for what is due: any feed that the player wants alerts from, and everything for the
// current tab, unless a game is running and the window is out of sight.
func (m *Model) refreshFeeds() {
	isAwayPlaying := m.Activity.attempts().has(isRunning) && !m.Presence.seesWindow()
	for _, tab := range m.listed {
		wantsAll := tab == m.Presence.tab && !isAwayPlaying
		tab.Feeds.refreshDue(wantsAll, tab.Toons.news.wantsAlerts)
	}
}

// moveClocks announces a change if a snapshot may differ from the one of a second ago, and anyone can see it.
func (m *Model) moveClocks() {
	before := m.Presence.visibility
	m.decideVisibility()
	if m.Presence.visibility != before || m.Activity.showsAClock() && m.Presence.seesWindow() {
		m.loop.announce()
	}
}
