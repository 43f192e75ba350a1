package model

import (
	"fmt"

	"porthole/games"
	"porthole/gui/internal/model/autoupdate"
	"porthole/internal/config"
)

// This file keeps a game's files up to date in the background. A failure shows nowhere. Its methods need the lock held.

// prepareAutoUpdates is given the game's plays, which the updates make way for.
func (f *Files) prepareAutoUpdates(plays *Plays) {
	f.plays = plays
	f.updateID = AttemptID(f.loop.newID())
	f.updater = autoupdate.New(autoupdate.Owner{
		Launcher: f.launcher,
		Life:     f.loop.life,
		Go:       f.loop.start,
		Change:   f.loop.change,
		Ended:    func(isUpToDate bool) { f.loop.locked(func() { f.check(isUpToDate) }) },
	})
}

func (f *Files) allowAutoUpdates() { f.mayAutoUpdate = true }

// autoUpdate begins a check that is due, or stops a download that must not go on.
func (f *Files) autoUpdate(anyGameIsRunning bool) {
	g := f.entry.game
	canBeUpdated := g != nil && !g.Hidden && g.Problem == nil && g.Files != nil
	switch {
	case !canBeUpdated || f.entry.keys.AutoUpdate == config.Off:
		f.updater.Reset()
	case f.plays.attempts.has(isOnItsWay): // that attempt joins a download that is under way, and needs no other
	case anyGameIsRunning: // a download would slow the game, whichever one it is
		f.updater.Interrupt()
	case f.mayAutoUpdate:
		f.updater.StartIfDue(g)
	}
}

// interruptAutoUpdate stops a check that is under way. The next one begins with the game as it is then.
func (f *Files) interruptAutoUpdate() { f.updater.Interrupt() }

func (f *Files) cancelAutoUpdate(id AttemptID) {
	if id == f.updateID {
		f.updater.Decline()
	}
}

// viewOfAutoUpdate shows a download that no player has asked for as an attempt, so that it has a card, a chip and Cancel.
func (f *Files) viewOfAutoUpdate() (view Attempt, isShown bool) {
	if !f.updater.IsWorthShowing() || f.plays.attempts.has(isOnItsWay) {
		return Attempt{}, false
	}
	download, _ := f.updater.Download()
	return Attempt{
		ID:       f.updateID,
		Game:     f.entry.id,
		GameName: f.entry.game.Name,
		Stage:    games.Updating,
		Summary:  fmt.Sprintf("Getting an update · %.0f%%", 100*download.Share),
		Title:    "Getting an update",
		Detail:   download.Detail("\n"),
		Share:    download.Share,
		HasShare: true,
	}, true
}
