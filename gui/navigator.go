package gui

import (
	"cmp"
	"maps"
	"slices"

	"fyne.io/fyne/v2"

	"porthole/gui/internal/model"
	"porthole/gui/internal/tabbar"
	"porthole/gui/kit"
)

// A page is what fills the window under the tabs.
type page interface {
	Root() kit.Object
	Draw(model.Snapshot)
	// Focus puts the keyboard where the player would start.
	Focus()
	// Submit is what Enter does, and Escape what that key does.
	Submit()
	Escape()
}

// A navigator knows which tab is the current one, and keeps the tabs' pages.
type navigator struct {
	body    *fyne.Container
	tabs    []tabbar.Tab
	current tabbar.Key
	// lastGame is the id of the game whose tab was current last.
	lastGame string
	// page is the one in the body: the form if there is one, or else the current tab's.
	page page
	// form, such as a game's settings, stands in the place of the current tab's page until it is left.
	form page
	// entriesAtOpening are what the form began with.
	entriesAtOpening []string
	// built has each page that has been shown, with what was typed on it. Building a page only when
	// it is first shown lets twelve tabs start as fast as one.
	built map[tabbar.Key]builtPage

	newPage func(tabbar.Key) page
	redraw  func()
}

type builtPage struct {
	page page
	// identity is the game's at the time. It is empty for a tab that has none.
	identity model.Identity
}

// newNavigator begins on a game's tab, or on the first if that game has none.
func newNavigator(game string, newPage func(tabbar.Key) page, redraw func()) *navigator {
	return &navigator{body: kit.Grow(), current: gameKey(game), built: map[tabbar.Key]builtPage{}, newPage: newPage, redraw: redraw}
}

// show goes to a tab.
func (n *navigator) show(key tabbar.Key) {
	n.current = key
	n.form = nil
	n.redraw()
	n.focus()
}

// showGame goes to a game's tab, and does nothing for a game that has none.
func (n *navigator) showGame(id string) {
	if key := gameKey(id); n.indexOf(key) >= 0 {
		n.show(key)
	}
}

// showNumber goes to a tab by its place from 0, or to the last if there are fewer.
func (n *navigator) showNumber(number int) { n.show(n.tabs[min(number, len(n.tabs)-1)].Key) }

// step goes to the next tab, for 1, or to the one before, for -1.
func (n *navigator) step(by int) {
	n.showNumber((n.indexOf(n.current) + by + len(n.tabs)) % len(n.tabs))
}

// openForm shows a game's form on that game's tab, or on the current one if the game is hidden.
func (n *navigator) openForm(game string, form page) {
	if key := gameKey(game); n.indexOf(key) >= 0 {
		n.current = key
	}
	n.form = form
	n.redraw()
	n.entriesAtOpening = entriesOf(form) // only now, since drawing decides which fields the form shows
}

func (n *navigator) leaveForm() { n.show(n.current) }

// escape goes from Settings or + back to the game that the player came from. Any other page has its own use for that key.
func (n *navigator) escape() {
	isAside := n.current.Kind == tabbar.Settings || n.current.Kind == tabbar.AddServer
	if isAside && n.form == nil {
		n.showLastGame()
	} else {
		n.page.Escape()
	}
}

// showLastGame goes to the first tab if that game has none by now.
func (n *navigator) showLastGame() { n.show(gameKey(n.lastGame)) }

// discard drops a tab's page, so that the tab begins afresh the next time.
func (n *navigator) discard(key tabbar.Key) { delete(n.built, key) }

func (n *navigator) focus() { n.page.Focus() }

func (n *navigator) currentTab() tabbar.Tab { return n.tabs[n.indexOf(n.current)] }

func (n *navigator) indexOf(key tabbar.Key) int {
	return slices.IndexFunc(n.tabs, func(tab tabbar.Tab) bool { return tab.Key == key })
}

func gameKey(id string) tabbar.Key { return tabbar.Key{Kind: tabbar.Game, Game: id} }

// choosePage puts the right page in the body, after a move or a change to the games.
func (n *navigator) choosePage(snapshot model.Snapshot) (pageIsNew bool) {
	identityOf := func(key tabbar.Key) model.Identity {
		game, _ := snapshot.Game(key.Game)
		return game.Identity
	}
	n.tabs = tabbar.TabsOf(snapshot)
	if n.indexOf(n.current) < 0 {
		n.current = n.tabs[0].Key
		n.form = nil
	}
	n.lastGame = cmp.Or(n.current.Game, n.lastGame)
	maps.DeleteFunc(n.built, func(key tabbar.Key, built builtPage) bool {
		// The settings are filled in when they are built, so they are built for each visit.
		isStale := key.Kind == tabbar.Settings && built.page != n.page
		return isStale || n.indexOf(key) < 0 || built.identity != identityOf(key)
	})

	next := n.form
	if next == nil {
		if _, isBuilt := n.built[n.current]; !isBuilt {
			n.built[n.current] = builtPage{page: n.newPage(n.current), identity: identityOf(n.current)}
		}
		next = n.built[n.current].page
	}
	if next == n.page {
		return false
	}
	n.page = next
	n.body.Objects = []kit.Object{next.Root()}
	return true
}
