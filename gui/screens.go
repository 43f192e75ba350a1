package gui

import (
	"porthole/games"
	"porthole/gui/internal/activity"
	"porthole/gui/internal/banner"
	"porthole/gui/internal/broken"
	"porthole/gui/internal/chooser"
	"porthole/gui/internal/console"
	"porthole/gui/internal/gamesettings"
	"porthole/gui/internal/gametab"
	"porthole/gui/internal/infopane"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/internal/questions"
	"porthole/gui/internal/server"
	"porthole/gui/internal/settings"
	"porthole/gui/internal/tabbar"
	"porthole/gui/internal/versionbanner"
	"porthole/internal/packs"
)

// This file builds each screen, and gives it the actions that it needs.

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
		notice.UsePassphrase:      w.saveWithPassphrase,
		notice.OpenSettingsFolder: func(notice.Notice) { w.model.Desktop.OpenSettingsFolder() },
		notice.SaveSupportBundle:  func(notice.Notice) { w.model.Desktop.SaveSupportBundle(settings.TellOfBundle(w.tools)) },
	})
}

func (w *window) newVersionBanner() *versionbanner.Banner {
	return versionbanner.New(w.tools, versionbanner.Actions{
		Update: w.model.NewVersion.Update,
		Cancel: w.model.NewVersion.Cancel,
		Later:  w.model.NewVersion.Later,
		Skip:   w.model.NewVersion.Skip,
	})
}

// saveWithPassphrase is the way out that the banner offers when there is no keyring.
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

func (w *window) newActivityBar() *activity.Bar {
	return activity.New(activity.Actions{
		Cancel:     w.model.Plays.Cancel,
		Stop:       w.model.Plays.Stop,
		Dismiss:    w.model.Plays.Dismiss,
		ShowGame:   w.chooseGame,
		ShowDialog: w.dialogs.Show,
	})
}

func (w *window) newQuestions() *questions.Presenter {
	return questions.New(w.tools, questions.Actions{
		Answer:      w.model.Questions.Answer,
		OpenOwnPage: w.model.Desktop.OpenOwnPage,
		Withdraw:    w.dialogs.Withdraw,
	})
}

// newPage builds a tab's own page.
func (w *window) newPage(key tabbar.Key) page {
	game, _ := w.snapshot.Game(key.Game)
	switch {
	case key.Kind == tabbar.Settings:
		return w.newSettings()
	case key.Kind == tabbar.AddServer:
		return w.newServerForm(model.Game{})
	case key.Kind == tabbar.ConfigProblem, game.Page == model.ProblemPage:
		return w.newBrokenPage(key.Game)
	case game.Page == model.ConsolePage:
		return w.newConsole(game)
	}
	return w.newGameTab(game)
}

func (w *window) newGameTab(game model.Game) page {
	m := w.model
	return gametab.New(w.tools, gametab.Actions{
		Play:             m.Plays.Start,
		Update:           m.Plays.Update,
		Cancel:           m.Plays.Cancel,
		SetNotices:       m.Plays.SetNotices,
		ClearTab:         m.Plays.ClearTab,
		Register:         m.Accounts.Register,
		Rename:           m.Accounts.Rename,
		Move:             m.Accounts.Move,
		SetGroup:         m.Accounts.SetGroup,
		Forget:           m.Accounts.Forget,
		MakeShortcut:     m.Desktop.MakeShortcut,
		AddToSteam:       m.Desktop.AddToSteam,
		RemoveFromSteam:  m.Desktop.RemoveFromSteam,
		Packs:            w.packActions(game.ID),
		ChooseInstall:    m.Files.ChooseInstall,
		OpenOwnLauncher:  m.Files.OpenOwnLauncher,
		RetryFeeds:       m.Feeds.Retry,
		AskAgain:         m.Toons.AskAgain,
		CheckFiles:       m.Files.Check,
		ChangeGame:       m.Config.ChangeGame,
		AcceptSuggestion: m.Config.AcceptSuggestion,
		EditGame:         w.editGame,
		EditServer:       w.editServer,
	}, game)
}

func (w *window) packActions(game string) infopane.PackActions {
	actions := w.model.Packs
	return infopane.PackActions{
		Add:        func(files ...string) { actions.Add(game, files...) },
		Cancel:     func() { actions.CancelAdding(game) },
		SetEnabled: func(pack packs.Pack, enabled bool) { actions.SetEnabled(game, pack, enabled) },
		Remove:     func(pack packs.Pack) { actions.Remove(game, pack) },
		OpenFolder: func() { actions.OpenFolder(game) },
	}
}

func (w *window) newConsole(game model.Game) page {
	m := w.model
	return console.New(w.tools, console.Actions{
		SignIn:     m.Consoles.SignIn,
		SignOut:    m.Consoles.SignOut,
		Refresh:    m.Consoles.Refresh,
		Search:     m.Consoles.Search,
		Send:       m.Consoles.Send,
		ReadLevel:  m.Consoles.ReadLevel,
		SetNotices: m.Plays.SetNotices,
		Forget:     m.Accounts.Forget,
		EditServer: w.editServer,
	}, game)
}

func (w *window) newBrokenPage(game string) page {
	return broken.New(w.tools, broken.Actions{
		Reload:             func() { w.model.Config.Reload(func() {}) },
		OpenSettingsFolder: w.model.Desktop.OpenSettingsFolder,
		EditServer:         w.editServer,
	}, game)
}

func (w *window) newSettings() page {
	m := w.model
	return settings.New(w.tools, settings.Actions{
		ChangeSettings:    m.Config.ChangeSettings,
		ChangeGame:        m.Config.ChangeGame,
		EditGame:          w.editGame,
		CreatePassphrase:  m.Accounts.CreatePassphrase,
		RemovePassphrase:  m.Accounts.RemovePassphrase,
		OpenLogsFolder:    m.Desktop.OpenLogsFolder,
		SaveSupportBundle: m.Desktop.SaveSupportBundle,
	}, w.snapshot, w.appearance.largestScale())
}

func (w *window) newServerForm(game model.Game) page {
	return server.New(w.tools, server.Actions{
		Save:   w.model.Config.SaveServer,
		Test:   w.model.Config.TestServer,
		Remove: w.model.Config.RemoveServer,
		Leave:  w.navigator.leaveForm,
		ShowSaved: func(id string) {
			w.navigator.discard(tabbar.Key{Kind: tabbar.AddServer})
			w.navigator.showGame(id)
		},
	}, w.snapshot.ServerKinds, game)
}

func (w *window) newGameSettings(game model.Game) page {
	return gamesettings.New(w.tools, gamesettings.Actions{
		Save:            w.model.Config.SaveGame,
		ChangeGame:      w.model.Config.ChangeGame,
		OpenFolder:      w.model.Files.OpenFolder,
		OpenScreenshots: w.model.Files.OpenScreenshots,
		AddToSteam:      w.model.Desktop.AddToSteam,
		RemoveFromSteam: w.model.Desktop.RemoveFromSteam,
		Uninstall:       w.model.Files.Uninstall,
		Leave:           w.navigator.leaveForm,
		Repair: func(id string) {
			w.askBeforeLeaving(func() {
				w.model.Plays.Update(id, games.Options{Repair: true})
				w.navigator.showGame(id)
			})
		},
	}, game)
}

func (w *window) editGame(id string) { w.openForm(id, w.newGameSettings) }

func (w *window) editServer(id string) { w.openForm(id, w.newServerForm) }

// openForm reads config.toml first, since a form must begin with what is in the file now.
func (w *window) openForm(id string, newForm func(model.Game) page) {
	askedOn := w.navigator.current
	w.model.Config.Reload(func() {
		if game, ok := w.snapshot.Game(id); ok && w.navigator.current == askedOn {
			w.navigator.openForm(id, newForm(game))
		}
	})
}
