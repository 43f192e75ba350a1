// Package gui is Porthole's window. It opens it, and joins the model to the screens. It knows no protocol.
//
// The data goes round one loop: a screen calls an action of the model, the model says that it has
// changed, and the window gives every screen in sight the new snapshot. Everything in this package
// and in the screens runs on Fyne's goroutine, and never waits for a disk or a server.
package gui

import (
	"context"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"porthole/gui/internal/activity"
	"porthole/gui/internal/banner"
	"porthole/gui/internal/chooser"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/gametab"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/internal/questions"
	"porthole/gui/internal/tabbar"
	"porthole/gui/kit"
	"porthole/internal/desktop/pathdialog"
	"porthole/internal/desktop/placement"
	"porthole/internal/fault"
)

// A platform is what the window needs of Fyne's driver and the system, which tests replace.
type platform struct {
	// dispatch runs a function on Fyne's goroutine.
	dispatch func(func())
	// minimise, where it is not nil, takes the place of hiding the window. restore shows it, and undoes anyone's minimising.
	minimise, restore func()
	// choosePath shows the system's own file dialog, and blocks.
	choosePath func(context.Context, pathdialog.Request) (string, error)

	frame   desktopFrame
	outline *outline
	zoom    *zoom
	// memory is told what the window is to reopen with.
	memory *placement.Tracker
}

// A desktopFrame is a frame, or a test's stand-in for one.
type desktopFrame interface {
	room() fyne.Size
	keepPlaceThrough(change func())
	prepareToReturn()
}

type window struct {
	native   fyne.Window
	platform platform
	model    *model.Model
	// snapshot is the one that was drawn last.
	snapshot  model.Snapshot
	isDrawing bool
	// visibility is what has been done to the native window.
	visibility model.Visibility
	// isOffScreen says that it has been hidden, which on a Mac it never is.
	isOffScreen bool
	// Fyne paints a minimised window like any other, so nothing is drawn while isMinimised.
	// heldResults are those of the actions that have ended meanwhile.
	isMinimised bool
	heldResults []func()

	tools      parts.Tools
	appearance *appearance
	navigator  *navigator
	tabBar     *tabbar.Bar
	banner     *banner.Banner
	newVersion *banner.Version
	activity   *activity.Bar
	dialogs    *dialog.Line
	questions  *questions.Presenter
	chooser    *chooser.Chooser
	// leaving is the last dialog that asked whether to give up unsaved changes.
	leaving *dialog.Dialog
}

func newWindow(app fyne.App, native fyne.Window, theme *kit.Theme, m *model.Model, p platform) *window {
	w := &window{native: native, platform: p, model: m}
	theme.Mode = m.Snapshot().Settings.Theme
	w.appearance = &appearance{app: app, native: native, theme: theme, platform: p}
	w.navigator = newNavigator(p.memory.Latest().Tab, w.newPage, w.redraw)
	w.dialogs = dialog.NewLine(native.Canvas(), w.redraw, w.navigator.focus)
	w.chooser = w.newChooser()
	w.tools = w.newTools(app.Clipboard().SetContent)
	w.tabBar = tabbar.New(w.chooseTab)
	w.banner = w.newBanner()
	w.newVersion = banner.NewVersion(w.tools, m.NewVersion)
	w.activity = activity.New(m.Activity, w.chooseGame, w.dialogs.Show)
	w.questions = questions.New(w.tools, m.Questions, m.Desktop, w.dialogs)
	m.Attach(model.Window{Deliver: w.deliver, TypedWithin: kit.TypedWithin, DialogIsOpen: w.dialogs.HasScreensDialog, Copy: w.tools.Copy})

	content := kit.Column(0, w.tabBar.Root, w.banner.Root, w.newVersion.Root, w.navigator.body, w.activity.Root)
	native.SetMaster()
	native.SetPadded(false)
	native.SetContent(&fyne.Container{Layout: p.outline, Objects: []kit.Object{content}})
	native.SetCloseIntercept(w.askToClose)
	native.SetOnClosed(m.Stop)
	native.SetOnDropped(w.takeDropped)
	app.Lifecycle().SetOnEnteredForeground(w.enterForeground)
	app.Lifecycle().SetOnExitedForeground(func() { m.Presence.SetHasKeyboard(false) })
	w.listenToKeys()
	w.redraw()
	go w.followModel()
	return w
}

// followModel draws each new snapshot. It waits for one to be drawn before it takes the next, since
// Fyne's queue has no bound.
func (w *window) followModel() {
	// Fyne runs this only once the window is up, and before that it takes up no scale.
	w.dispatchAndWait(func() {
		w.appearance.begin(w.snapshot.Settings)
		w.model.Watch()
	})
	for {
		select {
		case <-w.model.Changes():
			w.dispatchAndWait(w.redrawIfChanged)
		case <-w.model.Life().Done():
			return
		}
	}
}

// dispatch runs f on Fyne's goroutine, unless the window has closed by then.
func (w *window) dispatch(f func()) {
	if w.isClosed() {
		return
	}
	w.platform.dispatch(func() {
		if !w.isClosed() {
			f()
		}
	})
}

func (w *window) dispatchAndWait(f func()) {
	finished := make(chan struct{})
	w.dispatch(func() {
		defer close(finished)
		f()
	})
	select {
	case <-finished:
	case <-w.model.Life().Done():
	}
}

func (w *window) isClosed() bool { return w.model.Life().Err() != nil }

// deliver gives a screen the result of an action. The screen has the newest snapshot by then, and what it does with the result is drawn.
func (w *window) deliver(result func()) {
	w.dispatch(func() {
		w.heldResults = append(w.heldResults, result)
		if !w.isMinimised {
			w.giveHeldResults()
		}
	})
}

func (w *window) giveHeldResults() {
	results := w.heldResults
	w.heldResults = nil
	w.redraw()
	for _, result := range results {
		result()
		w.redraw()
	}
}

// setMinimised is told when the window has been minimised or restored. A restored window catches up.
func (w *window) setMinimised(isMinimised bool) {
	if isMinimised == w.isMinimised {
		return
	}
	w.isMinimised = isMinimised
	w.model.Presence.SetMinimised(isMinimised)
	if !isMinimised {
		w.dispatch(w.giveHeldResults) // not at once, since this may be called in the middle of a redraw
	}
}

// redrawIfChanged leaves the window alone when the model's news makes no difference to what the player
// sees, as when a server repeats its last answer, or the news is of another tab.
func (w *window) redrawIfChanged() {
	next := w.model.Snapshot()
	isOutOfSight := w.isMinimised || w.visibility == model.Hidden
	if isOutOfSight && next.Visibility == w.visibility {
		return
	}
	if !next.LooksLike(w.snapshot, w.navigator.current.Game) {
		w.redraw()
	}
}

// redraw takes the newest snapshot, follows it to the right page, and draws it.
func (w *window) redraw() {
	if w.isDrawing || w.isClosed() { // a field reports a change also while its page is being built
		return
	}
	w.isDrawing = true
	defer func() { w.isDrawing = false }()

	w.snapshot = w.model.Snapshot()
	if w.snapshot.Visibility == model.Closed && w.navigator.closingWouldLoseChanges() {
		w.model.Presence.StayOpen()
		w.snapshot = w.model.Snapshot()
	}
	w.setVisibility(w.snapshot.Visibility)
	if w.visibility == model.Closed {
		return
	}
	pageIsNew := w.navigator.choosePage(w.snapshot)
	if pageIsNew {
		w.enterPage()
	}
	w.draw()
	if pageIsNew || w.focusIsOutOfSight() {
		w.navigator.focus()
	}
}

// enterPage is called once, when another page has been put in the body.
func (w *window) enterPage() {
	w.model.Presence.SetTab(w.model.Tab(w.navigator.current.Game), w.navigator.form != nil)
	w.platform.memory.NoteTab(w.navigator.lastGame)
	w.appearance.theme.Accent = w.navigator.currentTab().Accent
	w.navigator.page.Root().Refresh() // the theme may have changed while it was away
	if menu, isAMenu := w.native.Canvas().Focused().(*widget.PopUpMenu); isAMenu {
		menu.Dismiss()
	}
	if !w.isCovered() {
		w.native.Canvas().Unfocus()
	}
}

// draw gives the snapshot to all that is in sight. It changes nothing in the model, and what has not changed costs little.
func (w *window) draw() {
	w.appearance.apply(w.snapshot.Settings)
	w.tabBar.Draw(w.navigator.tabs, w.navigator.current)
	w.banner.Draw(w.snapshot.Warnings)
	w.newVersion.Draw(w.snapshot.NewVersion)
	w.navigator.page.Draw(w.snapshot)
	w.activity.Draw(w.snapshot.Attempts, w.navigator.current.Game)
	kit.Relayout(w.native.Content())
	w.questions.Draw(w.snapshot.Questions)
	w.dialogs.Relayout()
}

func (w *window) setVisibility(next model.Visibility) {
	if next == w.visibility {
		return
	}
	w.visibility = next
	switch {
	case next == model.Closed:
		w.native.Close()
	case next == model.Shown:
		w.raise()
	case w.platform.minimise != nil:
		w.platform.minimise()
	default:
		w.isOffScreen = true
		w.native.Hide()
	}
}

func (w *window) raise() {
	if w.isOffScreen {
		w.isOffScreen = false
		w.platform.frame.prepareToReturn()
	}
	w.platform.restore()
	w.setMinimised(false) // the system says so only later
	w.native.RequestFocus()
}

func (w *window) enterForeground() {
	w.model.Presence.SetHasKeyboard(true)
	w.setMinimised(false)
	if w.platform.minimise != nil { // the player has fetched it from the Dock
		w.model.Presence.Return()
	}
}

// takeDropped adds files that were dropped on the window to the current tab's content packs.
func (w *window) takeDropped(_ fyne.Position, dropped []fyne.URI) {
	var files []string
	for _, file := range dropped {
		files = append(files, filepath.FromSlash(file.Path()))
	}
	tab, isGameTab := w.navigator.page.(*gametab.Page)
	wereTaken := isGameTab && tab.AddPacks(files)
	if !wereTaken {
		w.model.Banner.Warn(fault.WrongInput.New("to add a content pack, drop it on the tab of a game that has a Packs section"))
	}
}
