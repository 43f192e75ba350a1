package model

import (
	"context"
	"errors"

	"porthole/games"
	"porthole/games/update"
	"porthole/gui/internal/model/autoupdate"
	"porthole/gui/internal/notice"
	"porthole/internal/config"
	"porthole/internal/fault"
	"porthole/internal/install/drive"
	"porthole/internal/install/wine"
	"porthole/internal/web"
)

// FilesState is what a look at a game's folder has found.
type FilesState int

// The states of a game's files.
const (
	FilesUnchecked FilesState = iota
	FilesDriveMissing
	FilesNotInstalled
	// FilesElsewhere is a game that Porthole cannot install, and that other programs have, so that the player must choose a copy.
	FilesElsewhere
	FilesInstalled
	// FilesUpToDate follows an update in this window.
	FilesUpToDate
)

// Install is a game's files on this computer.
type Install struct {
	Dir string
	// Note may say what installs the game, if Porthole does not.
	Note  string
	State FilesState
	// PrefixOwner names the program whose Wine prefix the game lies in, or is "".
	PrefixOwner string
	// Site is the game's own website, if it has one.
	Site string
	// HasOwnLauncher says that the game's own launcher updates it, and HasScreenshots that Porthole knows where it would keep those.
	HasOwnLauncher, HasScreenshots bool
}

// NeedsItsOwnLauncher reports whether the game is missing, and Porthole cannot install it.
func (g Game) NeedsItsOwnLauncher() bool {
	return !g.IsUpdatedHere && g.Files.State == FilesNotInstalled
}

func installOf(g *games.Game, t *tab) Install {
	return Install{
		Site:           siteOf(g),
		Dir:            g.Dir,
		Note:           g.FilesNote,
		State:          t.files,
		PrefixOwner:    t.prefixOwner,
		HasOwnLauncher: g.HasOwnLauncher(),
		HasScreenshots: g.ScreenshotsDir != "",
	}
}

// siteOf returns a game's own website, or "".
func siteOf(g *games.Game) string {
	if g.Kind.Official.API == "" {
		return ""
	}
	return web.Origin(g.Kind.Official.API)
}

// Files is the actions on a game's folder.
type Files struct{ state *state }

// Check looks at a game's folder again.
func (f Files) Check(game string) { f.check(game, false) }

// checkUnlessInstalled looks at a game's folder, unless the game is known to be there.
func (f Files) checkUnlessInstalled(game string) {
	var found FilesState
	f.state.locked(func() { found = f.state.tab(game).files })
	if found != FilesInstalled && found != FilesUpToDate {
		f.check(game, false)
	}
}

// check is told by justUpdated that an update has just finished well.
func (f Files) check(game string, justUpdated bool) {
	s := f.state
	g, err := s.findGame(game)
	if err != nil || !hasFilesToFind(g) {
		return
	}
	var thisCheck int
	s.locked(func() {
		s.tab(game).filesChecks++
		thisCheck = s.tab(game).filesChecks
	})
	// Close does not wait for this, since the folder may be on a disk that has stopped answering.
	go func() {
		found := f.inspect(g, justUpdated)
		prefix, _ := wine.PrefixOf(g.Dir)
		s.change(func() {
			if t := s.tab(game); t.filesChecks == thisCheck {
				t.files = found
				t.prefixOwner = prefix.Owner.Title()
			}
		})
	}()
}

// hasFilesToFind reports whether Porthole knows what a game's install looks like: it installs the game
// itself, or starts the game's own program, which something else installs.
func hasFilesToFind(g *games.Game) bool {
	return g.Files != nil || g.FilesNote != "" && len(g.Command) == 0
}

func (f Files) inspect(g *games.Game, justUpdated bool) FilesState {
	switch {
	case f.checkDrive(g) != nil:
		return FilesDriveMissing
	case justUpdated && update.Inspect(g.Dir).Behind == "":
		return FilesUpToDate
	case g.Installed():
		return FilesInstalled
	case g.Files == nil && len(g.Offers(games.Options{})) > 0:
		return FilesElsewhere
	}
	return FilesNotInstalled
}

// checkDrive returns an error if a game's folder is on a drive that is not there.
func (f Files) checkDrive(g *games.Game) error {
	return drive.Register{State: f.state.launcher.Home.State}.Check(g.Dir)
}

// OpenFolder shows a game's folder in the file manager. It looks for the drive first, since
// making the folder without it would put the game on the wrong disk.
func (f Files) OpenFolder(game string, done func(error)) {
	s := f.state
	go func() {
		g, err := f.findOnItsDrive(game)
		if err == nil {
			Desktop{s}.OpenFolder(g.Dir)
		}
		s.reply(done, err)
	}()
}

// OpenScreenshots shows a game's screenshots in the file manager.
func (f Files) OpenScreenshots(game string, done func(error)) {
	go func() {
		g, err := f.findOnItsDrive(game)
		if err == nil {
			err = Desktop(f).openIfThere(g.PathOf(g.ScreenshotsDir), "the game has no folder of screenshots yet")
		}
		f.state.reply(done, err)
	}()
}

// OpenOwnLauncher starts the launcher that updates a game. What it has to say goes on the game's tab.
func (f Files) OpenOwnLauncher(game string) {
	go func() {
		g, err := f.findOnItsDrive(game)
		if err == nil {
			g, err = f.state.launcher.OfferInstalls(f.state.life, g, &games.Options{}, asker{state: f.state, game: g})
		}
		if err == nil {
			err = g.OpenOwnLauncher()
		}
		if errors.Is(err, context.Canceled) {
			return
		}
		said := notice.Say("It is starting. Close it before you play here.")
		if err != nil {
			said = notice.Of(err)
			said.Cures = nil // they would play the game
		}
		if g != nil && fault.Of(err) == fault.Advice { // which is to get the launcher from the game's website
			said.Link = siteOf(g)
		}
		Plays(f).SetNotices(game, said)
	}()
}

// ChooseInstall asks which of the copies that other programs have installed is to be played.
func (f Files) ChooseInstall(game string) {
	s := f.state
	s.start(func() {
		g, err := s.findGame(game)
		if err == nil {
			_, err = s.launcher.OfferInstalls(s.life, g, &games.Options{}, asker{state: s, game: g})
		}
		s.warn(err)
	})
}

func (f Files) findOnItsDrive(game string) (*games.Game, error) {
	g, err := f.state.findGame(game)
	if err != nil {
		return nil, err
	}
	return g, f.checkDrive(g)
}

// Uninstall deletes the files that Porthole installed for a game, and tells done how many.
func (f Files) Uninstall(game string, done func(removed int, err error)) {
	s := f.state
	Plays{s}.cancelAll(game)
	// A check that began meanwhile would wait for the folder's lock, and then install the game again.
	s.change(func() { s.tab(game).autoUpdater.Decline() })
	s.start(func() {
		var removed int
		g, err := f.findOnItsDrive(game)
		if err == nil {
			removed, err = s.launcher.Uninstall(s.life, g)
		}
		s.locked(func() { s.tab(game).autoUpdater.Reset() })
		f.Check(game)
		s.window.Deliver(func() { done(removed, err) })
	})
}

// newAutoUpdater returns what keeps a game's files up to date in the background. Its failures show nowhere.
func (f Files) newAutoUpdater(game string) *autoupdate.Updater {
	return autoupdate.New(autoupdate.Owner{
		Launcher: f.state.launcher,
		Life:     f.state.life,
		Go:       f.state.startLocked,
		Change:   f.state.change,
		Ended:    func(isUpToDate bool) { f.check(game, isUpToDate) },
	})
}

// autoUpdate begins the checks that are due, and stops the downloads that must not go on.
func (f Files) autoUpdate() {
	s := f.state
	s.mu.Lock()
	defer s.mu.Unlock()
	for id, t := range s.tabs {
		g := s.game(id)
		canBeUpdated := g != nil && !g.Hidden && g.Problem == nil && g.Files != nil
		switch {
		case !canBeUpdated || s.catalog.Config.Game(id).AutoUpdate == config.Off:
			t.autoUpdater.Reset()
		case s.attempts.anyOnItsWay(id): // that attempt joins a download that is under way, and needs no other
		case s.attempts.anyRunning(): // a download would slow the game, whichever one it is
			t.autoUpdater.Interrupt()
		case t.hasBeenShown:
			t.autoUpdater.StartIfDue(g)
		}
	}
}
