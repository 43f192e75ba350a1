// Package gui is Porthole's window. It draws what package games reports, and knows no protocol.
//
// Everything here runs on Fyne's goroutine. Slow work goes through window.background, and
// other goroutines come back through window.do.
package gui

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"time"

	"fyne.io/fyne/v2"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/games/catalog"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/shortcut"
	"porthole/internal/web"
)

// Request is what a command line asks of the window.
type Request struct {
	Game, User, Group string
	Play              bool
}

// A system is what the window needs from outside, which tests replace.
type system struct {
	// dispatch runs a function on Fyne's goroutine.
	dispatch func(func())
	// open hands a link or a folder to the desktop.
	open           func(target string) error
	send           func(*fyne.Notification)
	createShortcut func(shortcut.Shortcut) (path string, err error)
	// minimise, where it is not nil, takes the place of hiding the window. restore undoes anyone's minimising.
	minimise, restore func()
	// room is the screen's, in pixels, or zero if that is unknown.
	room fyne.Size
	// dial is nil for the real network.
	dial web.Dialer
}

// A page is what one tab shows.
type page interface {
	view() kit.Object
	// draw brings the view in line with the window's state.
	draw()
	// focus puts the keyboard where the player would start.
	focus()
	// submit is what Enter does.
	submit()
}

type window struct {
	fyne.Window
	system

	app      fyne.App
	launcher *games.Launcher
	theme    *kit.Theme
	// life ends when the window closes.
	life context.Context
	end  context.CancelFunc

	catalog  *catalog.Catalog
	accounts accounts.List
	attempts []*attempt
	seenRuns map[string]bool
	// busyUntil is when the last countdown on a page ends.
	busyUntil time.Time
	// ticking says that the window is up, foreground that it has the keyboard, and hidden that it has made way for a game.
	ticking, foreground, hidden bool
	// launched says that a game of ours has started since the window last had nothing in hand.
	launched bool
	// troubled says that something has gone wrong since the last press of Play, which the player should get to read.
	troubled bool

	tabs     *tabBar
	banner   *banner
	body     *fyne.Container
	activity *activityBar
	dialogs  []*dialog
	// dismissChooser is set while a file chooser is open.
	dismissChooser func()
}

func newWindow(app fyne.App, native fyne.Window, look *kit.Theme, launcher *games.Launcher, sys system) *window {
	w := &window{
		Window: native, system: sys,
		app: app, launcher: launcher, theme: look, seenRuns: map[string]bool{}, catalog: &catalog.Catalog{Config: &config.Config{}},
	}
	w.life, w.end = context.WithCancel(context.Background())
	w.SetOnClosed(w.end)
	app.Lifecycle().SetOnEnteredForeground(func() {
		w.foreground = true
		w.hidden = w.hidden && w.minimise == nil // the player has fetched it from the Dock
	})
	app.Lifecycle().SetOnExitedForeground(func() { w.foreground = false })
	w.SetMaster()
	w.SetPadded(false)

	w.tabs, w.banner, w.body, w.activity = newTabBar(w), newBanner(w), kit.Grow(), newActivityBar(w)
	w.SetContent(kit.Sized(leastSize.Width, leastSize.Height, kit.Column(0, w.tabs.root, w.banner.root, w.body, w.activity.root)))
	w.Canvas().SetOnTypedKey(w.typedKey)
	w.Canvas().SetOnTypedRune(w.typedRune)
	w.readAccounts()
	w.reload()
	go w.watch()
	return w
}

// reload reads config.toml again, and rebuilds the tabs.
func (w *window) reload() {
	cat, err := catalog.Load(w.launcher.Home, w.dial)
	if err != nil {
		// Falling back to the built-in games could send a password to a server that the file replaces.
		w.catalog = &catalog.Catalog{Config: &config.Config{Settings: w.catalog.Config.Settings}}
		w.tabs.set([]*tab{problemTab(w, err)})
		return
	}
	before := w.catalog.Config
	w.catalog = cat
	w.applySettings(before.Settings, cat.Config.Settings)
	for _, warning := range cat.Config.Warnings {
		w.banner.warnOnce(errors.New(warning))
	}
	var tabs []*tab
	for _, g := range cat.Visible() {
		// A tab whose entry is unchanged keeps what has been typed on it.
		unchanged := before.Proxy == cat.Config.Proxy && reflect.DeepEqual(before.Game(g.ID), cat.Config.Game(g.ID))
		if old := w.tabs.find(g.ID); old != nil && g.Problem == nil && !old.broken && unchanged {
			tabs = append(tabs, old)
		} else {
			tabs = append(tabs, gameTab(w, g))
		}
	}
	// The settings make changes as they are clicked, and must stay put meanwhile.
	settings := settingsTab(w)
	if w.tabs.current != nil && w.tabs.current == w.tabs.find(settings.id) {
		settings = w.tabs.current
	}
	w.tabs.set(append(tabs, addServerTab(w), settings))
}

// readAccounts reads the small file of names, never the keyring, and reports whether it has changed.
func (w *window) readAccounts() bool {
	list, err := w.launcher.Accounts.Load()
	w.banner.warnOnce(err)
	changed := !reflect.DeepEqual(list, w.accounts)
	w.accounts = list
	return changed
}

// obey does what a command line asks.
func (w *window) obey(r Request) {
	defer w.draw()
	w.readAccounts()
	if r.Game != "" && !w.tabs.choose(config.Fold(r.Game)) {
		_, err := w.catalog.Find(r.Game)
		w.banner.warn(cmp.Or(err, errors.New("that game's tab is hidden. You can show it again in Settings")))
		return
	}
	if p, ok := w.tabs.current.page.(*gamePage); ok {
		p.obey(r)
	}
}

// do runs f on Fyne's goroutine and then redraws, unless the window has closed.
func (w *window) do(f func()) {
	w.quietly(func() {
		f()
		w.draw()
		w.stepAside()
	})
}

func (w *window) quietly(f func()) {
	if w.life.Err() == nil {
		w.dispatch(func() {
			if w.life.Err() == nil { // it may have closed meanwhile
				f()
			}
		})
	}
}

// background runs work off Fyne's goroutine, and then done on it.
func (w *window) background(work func(context.Context) error, done func(error)) {
	go func() {
		err := work(w.life)
		w.do(func() { done(err) })
	}()
}

// draw brings everything visible in line with the state. What has not changed costs little.
func (w *window) draw() {
	if w.tabs.current.page == nil { // a field has changed while its page is being built
		return
	}
	w.tabs.current.page.draw()
	w.banner.draw()
	w.activity.draw()
	kit.Relayout(w.Content())
	if len(w.dialogs) > 0 {
		kit.Relayout(w.dialogs[0].overlay)
	}
}
