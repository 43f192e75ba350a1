package model

import (
	"context"
	"errors"

	"porthole/games"
	"porthole/games/update"
	"porthole/gui/internal/model/autoupdate"
	"porthole/gui/internal/notice"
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

// siteOf returns a game's own website, or "".
func siteOf(g *games.Game) string {
	if g.Kind.Official.API == "" {
		return ""
	}
	return web.Origin(g.Kind.Official.API)
}

// Files is one game's folder: what is in it, and the updates that come in the background.
type Files struct {
	loop     *loop
	launcher *games.Launcher
	banner   *Banner
	desktop  *Desktop
	prompter prompter
	entry    *Entry
	notices  *Notices
	plays    *Plays

	found       FilesState
	prefixOwner string
	// checks counts the looks at the folder, so that a slow one cannot replace a newer one.
	checks int
	// isUpdatingThisInstall says that the folder, the build and the addresses have not changed since a play's last update began.
	isUpdatingThisInstall bool
	updater               *autoupdate.Updater
	// updateID is the id of the Attempt that shows the updater's download.
	updateID AttemptID
	// mayAutoUpdate says that this has been the current tab, which is when its automatic updates begin.
	mayAutoUpdate bool
}

// Check looks at the folder again.
func (f *Files) Check() {
	f.loop.locked(func() { f.check(false) })
}

// hasFilesToFind reports whether Porthole knows what a game's install looks like: it installs the game
// itself, or starts the game's own program, which something else installs.
func hasFilesToFind(g *games.Game) bool {
	return g.Files != nil || g.FilesNote != "" && len(g.Command) == 0
}

func (f *Files) inspect(g *games.Game, justUpdated bool) FilesState {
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
func (f *Files) checkDrive(g *games.Game) error {
	return drive.Register{State: f.launcher.Home.State}.Check(g.Dir)
}

// OpenFolder shows the folder in the file manager. It looks for the drive first, since
// making the folder without it would put the game on the wrong disk.
func (f *Files) OpenFolder(done func(error)) {
	go func() {
		g, err := f.findOnItsDrive()
		if err == nil {
			f.desktop.OpenFolder(g.Dir)
		}
		f.loop.reply(done, err)
	}()
}

// OpenScreenshots shows the game's screenshots in the file manager.
func (f *Files) OpenScreenshots(done func(error)) {
	go func() {
		g, err := f.findOnItsDrive()
		if err == nil {
			err = f.desktop.openIfThere(g.PathOf(g.ScreenshotsDir), "the game has no folder of screenshots yet")
		}
		f.loop.reply(done, err)
	}()
}

// OpenOwnLauncher starts the launcher that updates the game. What it has to say goes on the game's tab.
func (f *Files) OpenOwnLauncher() {
	go func() {
		g, err := f.findOnItsDrive()
		if err == nil {
			g, err = f.launcher.OfferInstalls(f.loop.life, g, &games.Options{}, f.prompter.about(g, ""))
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
		f.notices.Set(said)
	}()
}

// ChooseInstall asks which of the copies that other programs have installed is to be played.
func (f *Files) ChooseInstall() {
	f.loop.start(func() {
		g, err := f.entry.findGame()
		if err == nil {
			_, err = f.launcher.OfferInstalls(f.loop.life, g, &games.Options{}, f.prompter.about(g, ""))
		}
		f.banner.Warn(err)
	})
}

func (f *Files) findOnItsDrive() (*games.Game, error) {
	g, err := f.entry.findGame()
	if err != nil {
		return nil, err
	}
	return g, f.checkDrive(g)
}

// Uninstall deletes the files that Porthole installed, and tells done how many.
func (f *Files) Uninstall(done func(removed int, err error)) {
	f.loop.change(func() {
		f.plays.cancelAll()
		f.updater.Decline() // a check that began meanwhile would wait for the folder's lock, and then install the game again
	})
	f.loop.start(func() {
		var removed int
		g, err := f.findOnItsDrive()
		if err == nil {
			removed, err = f.launcher.Uninstall(f.loop.life, g)
		}
		f.loop.locked(f.updater.Reset)
		f.Check()
		f.loop.window.Deliver(func() { done(removed, err) })
	})
}

// The methods below need the lock held.

func (f *Files) checkUnlessInstalled() {
	if f.found != FilesInstalled && f.found != FilesUpToDate {
		f.check(false)
	}
}

// check begins a look at the folder. It is told by justUpdated that an update has just finished well.
func (f *Files) check(justUpdated bool) {
	g := f.entry.game
	if g == nil || !hasFilesToFind(g) {
		return
	}
	f.checks++
	thisCheck := f.checks
	// Close does not wait for this, since the folder may be on a disk that has stopped answering.
	go func() {
		found := f.inspect(g, justUpdated)
		prefix, _ := wine.PrefixOf(g.Dir)
		f.loop.change(func() {
			if f.checks == thisCheck {
				f.found = found
				f.prefixOwner = prefix.Owner.Title()
			}
		})
	}()
}

// followPlay is told of each step of a play, whose update may have changed the files.
func (f *Files) followPlay(before, next games.State) {
	_, driveIsMissing := errors.AsType[*drive.MissingError](next.Err)
	switch {
	case next.Stage == games.Updating:
		if before.Stage != games.Updating {
			f.isUpdatingThisInstall = true
		}
		f.updater.InterruptUnlessDownloading()
	case before.Stage == games.Updating:
		f.updater.NotePlayersUpdate(before.Progress.Phase, next.Err)
		f.check(next.Err == nil && f.isUpdatingThisInstall)
	case driveIsMissing:
		f.check(false)
	}
}

func (f *Files) reset() {
	f.found = FilesUnchecked
	f.checks++ // a look that is under way is at the old folder
	f.isUpdatingThisInstall = false
	f.interruptAutoUpdate()
}

func (f *Files) view() Install {
	g := f.entry.game
	return Install{
		Site:           siteOf(g),
		Dir:            g.Dir,
		Note:           g.FilesNote,
		State:          f.found,
		PrefixOwner:    f.prefixOwner,
		HasOwnLauncher: g.HasOwnLauncher(),
		HasScreenshots: g.ScreenshotsDir != "",
	}
}
