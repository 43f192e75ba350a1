package gui

import (
	"porthole/games"
	"porthole/gui/internal/banner"
	"porthole/gui/internal/broken"
	"porthole/gui/internal/chooser"
	"porthole/gui/internal/console"
	"porthole/gui/internal/gamesettings"
	"porthole/gui/internal/gametab"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/internal/server"
	"porthole/gui/internal/settings"
	"porthole/gui/internal/tabbar"
)

// This file builds each screen, and gives it the parts of the model that it needs.

func (w *window) newTools(copyText func(string)) parts.Tools {
	return parts.Tools{
		Redraw:       w.redraw,
		Focus:        w.focusIfInSight,
		Focused:      w.native.Canvas().Focused,
		PassKey:      w.typedKey,
		PassShortcut: w.typedShortcut,
		Dispatch:     w.dispatch,
		ShowDialog:   w.dialogs.Show,
		Copy:         copyText,
		OpenLink:     w.model.Desktop.OpenLink,
		OpenFolder:   w.model.Desktop.OpenFolder,
		ChooseFile:   w.chooser.File,
		ChooseFolder: w.chooser.Folder,
	}
}

func (w *window) newChooser() *chooser.Chooser {
	return chooser.New(w.model.Life(), w.native, chooser.Actions{
		AskSystem: w.platform.choosePath,
		Deliver:   w.deliver,
		Warn:      w.model.Banner.Warn,
		Handle: func() uintptr {
			handle, _ := nativeHandle(w.native)
			return handle
		},
	})
}

func (w *window) newBanner() *banner.Banner {
	return banner.New(w.tools, w.model.Banner.Dismiss, parts.Cures{
		notice.SaveAgain:          func(offer notice.Notice) { w.model.Tab(offer.Game).Accounts.SaveAgain(offer) },
		notice.UsePassphrase:      w.saveWithPassphrase,
		notice.OpenSettingsFolder: func(notice.Notice) { w.model.Desktop.OpenSettingsFolder() },
		notice.SaveSupportBundle:  func(notice.Notice) { w.model.Desktop.SaveSupportBundle(settings.TellOfBundle(w.tools)) },
	})
}

// saveWithPassphrase is the way out that the banner offers when there is no keyring, or one that stays locked.
func (w *window) saveWithPassphrase(offer notice.Notice) {
	done := parts.TellIfFailed(w.tools, "The password was not saved")
	if w.snapshot.HasPassphrase {
		w.model.Accounts.SaveAfterAll(offer, done)
		return
	}
	w.dialogs.Show(settings.PassphraseDialog(w.tools, func(passphrase string) {
		w.model.Accounts.CreatePassphrase(passphrase, offer, done)
	}))
}

// newPage builds a tab's own page.
func (w *window) newPage(key tabbar.Key) page {
	m, tab := w.model, w.model.Tab(key.Game)
	game, _ := w.snapshot.Game(key.Game)
	editServer := func() { w.openForm(key.Game, w.newServerForm) }
	switch {
	case key.Kind == tabbar.Settings:
		return settings.New(w.tools, m.Config, m.Accounts, m.Desktop, w.snapshot, w.appearance.largestScale(), w.editGame)
	case key.Kind == tabbar.AddServer:
		return w.newServerForm(tab, game)
	case key.Kind == tabbar.ConfigProblem, game.Page == model.ProblemPage:
		return broken.New(w.tools, m.Config, m.Desktop, key.Game, editServer)
	case game.Page == model.ConsolePage:
		return console.New(w.tools, tab.Console, tab.Accounts, tab.Notices, game, editServer)
	}
	return gametab.New(w.tools, tab, game, func() { w.editGame(key.Game) }, editServer)
}

func (w *window) newServerForm(tab *model.Tab, game model.Game) page {
	return server.New(w.tools, w.model.Config, tab, w.snapshot.ServerKinds, game, w.showSavedServer, w.navigator.leaveForm)
}

func (w *window) showSavedServer(id string) {
	w.navigator.discard(newServerKey)
	w.navigator.showGame(id)
}

func (w *window) newGameSettings(tab *model.Tab, game model.Game) page {
	repair := func() {
		w.askBeforeLeaving(func() {
			tab.Plays.Update(games.Options{Repair: true})
			w.navigator.showGame(game.ID)
		})
	}
	hideTab := func() {
		w.askBeforeLeaving(func() { w.model.Config.SetHidden(game.ID, true) })
	}
	return gamesettings.New(w.tools, tab.Entry, tab.Files, tab.Shortcuts, game, repair, hideTab, w.navigator.leaveForm)
}

func (w *window) editGame(id string) { w.openForm(id, w.newGameSettings) }

// openForm reads config.toml first, since a form must begin with what is in the file now.
func (w *window) openForm(id string, newForm func(*model.Tab, model.Game) page) {
	askedOn := w.navigator.current
	w.model.Config.Reload(func() {
		if game, ok := w.snapshot.Game(id); ok && w.navigator.current == askedOn {
			w.navigator.openForm(id, newForm(w.model.Tab(id), game))
		}
	})
}
