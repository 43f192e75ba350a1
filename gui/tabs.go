package gui

import (
	"cmp"
	"image/color"
	"slices"
	"strconv"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"porthole/gui/kit"
	"porthole/internal/plain"
)

// ownAccent colours the tabs that belong to no game.
var ownAccent = color.NRGBA{R: 0x1b, G: 0x6f, B: 0xd6, A: 0xff}

// A tab's page is built when it is first shown, so that twelve tabs start as fast as one.
type tab struct {
	id, title string
	// icon, if set, stands in place of the title at the bar's far end.
	icon   fyne.Resource
	accent color.NRGBA
	build  func() page
	// broken says that its entry has a problem, which a reload may find gone.
	broken bool

	page   page
	button *kit.Button
}

type tabBar struct {
	w       *window
	root    kit.Object
	titled  *fyne.Container
	icons   *fyne.Container
	more    *kit.Button
	tabs    []*tab
	current *tab
	// shown is the current tab's id, for other goroutines.
	shown atomic.Pointer[string]
}

func newTabBar(w *window) *tabBar {
	b := &tabBar{w: w, titled: kit.Strip(), icons: kit.Row(0)}
	b.more = kit.Tab.New("More", b.showList).WithIcon(theme.MenuDropDownIcon())
	b.root = kit.Stack(kit.NewBox(kit.Surface, 0), kit.Column(0, kit.Pad(0, 8, kit.Row(4, kit.Grow(b.titled), b.icons)), kit.Rule()))

	bind := func(key fyne.KeyName, modifier fyne.KeyModifier, action func()) {
		w.Canvas().AddShortcut(&desktop.CustomShortcut{KeyName: key, Modifier: modifier}, func(fyne.Shortcut) {
			if w.Canvas().Overlays().Top() == nil {
				action()
			}
		})
	}
	bind(fyne.KeyTab, fyne.KeyModifierControl, func() { b.step(1) })
	bind(fyne.KeyTab, fyne.KeyModifierControl|fyne.KeyModifierShift, func() { b.step(-1) })
	bind(fyne.KeyPageDown, fyne.KeyModifierControl, func() { b.step(1) })
	bind(fyne.KeyPageUp, fyne.KeyModifierControl, func() { b.step(-1) })
	for i := range 9 {
		bind(fyne.KeyName(strconv.Itoa(i+1)), fyne.KeyModifierShortcutDefault, func() { b.show(b.tabs[min(i, len(b.tabs)-1)]) })
	}
	return b
}

// set replaces the tabs, and stays on the current one if it is still there.
func (b *tabBar) set(tabs []*tab) {
	b.tabs, b.titled.Objects, b.icons.Objects = tabs, nil, nil
	for _, t := range tabs {
		t.button = kit.Tab.New(plain.Shorten(t.title, 24), func() { b.show(t) })
		if t.icon != nil {
			t.button.SetText("")
			b.icons.Objects = append(b.icons.Objects, t.button.WithIcon(t.icon))
		} else {
			b.titled.Objects = append(b.titled.Objects, t.button)
		}
	}
	b.titled.Objects = append(b.titled.Objects, b.more)
	switch {
	case slices.Contains(tabs, b.current): // it stays as it is, with the keyboard's focus
		b.current.button.Select(true)
		b.w.draw()
	case b.current == nil || !b.choose(b.current.id):
		b.show(tabs[0])
	}
}

// showList offers the tabs that do not fit.
func (b *tabBar) showList() {
	var items []*fyne.MenuItem
	for _, t := range b.tabs {
		if !t.button.Visible() {
			items = append(items, fyne.NewMenuItem(plain.Shorten(t.title, 40), func() { b.show(t) }))
		}
	}
	kit.DropDown(b.more, items)
}

func (b *tabBar) find(id string) *tab {
	if i := slices.IndexFunc(b.tabs, func(t *tab) bool { return t.id == id }); i >= 0 {
		return b.tabs[i]
	}
	return nil
}

// choose shows the tab with an id, and reports whether there is one.
func (b *tabBar) choose(id string) bool {
	t := b.find(id)
	if t != nil {
		b.show(t)
	}
	return t != nil
}

// visit shows a page that belongs to a tab, such as its settings, in that tab's place.
func (b *tabBar) visit(id string, build func() page) {
	guest := *cmp.Or(b.find(id), b.current)
	guest.build, guest.page = build, nil
	b.show(&guest)
}

// back ends a visit.
func (b *tabBar) back() { b.choose(b.current.id) }

func (b *tabBar) step(by int) {
	b.show(b.tabs[(slices.Index(b.tabs, b.find(b.current.id))+by+len(b.tabs))%len(b.tabs)])
}

func (b *tabBar) show(t *tab) {
	b.current, b.w.theme.Accent = t, t.accent
	b.shown.Store(&t.id)
	for _, other := range b.tabs {
		other.button.Select(other.id == t.id)
	}
	if t.page == nil {
		t.page = t.build()
	} else {
		t.page.view().Refresh() // the theme may have changed while it was away
	}
	b.w.Canvas().Unfocus()
	b.w.body.Objects = []kit.Object{t.page.view()}
	b.w.draw()
	t.page.focus()
	b.w.refreshFeeds()
}
