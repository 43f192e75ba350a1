// Package tabbar is the row of tabs at the top of the window.
package tabbar

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

// Kind is what a tab is for.
type Kind int

// The kinds of tab.
const (
	Game Kind = iota + 1
	AddServer
	Settings
	// ConfigProblem is the only tab while config.toml cannot be read.
	ConfigProblem
)

// Key names a tab.
type Key struct {
	Kind Kind
	// Game is the id of a Game tab's game.
	Game string
}

// Tab is one tab.
type Tab struct {
	Key    Key
	Title  string
	Accent color.NRGBA
}

// ownAccent colours the tabs that belong to no game.
var ownAccent = color.NRGBA{R: 0x1b, G: 0x6f, B: 0xd6, A: 0xff}

// TabsOf returns a snapshot's tabs, of which there is always at least one.
func TabsOf(snapshot model.Snapshot) []Tab {
	if snapshot.ConfigProblem != nil {
		return []Tab{{Key: Key{Kind: ConfigProblem}, Title: "Settings problem", Accent: ownAccent}}
	}
	var tabs []Tab
	for _, game := range snapshot.Games {
		if !game.Hidden {
			tabs = append(tabs, Tab{Key: Key{Kind: Game, Game: game.ID}, Title: game.Name, Accent: game.Accent})
		}
	}
	return append(tabs,
		Tab{Key: Key{Kind: AddServer}, Title: "Add server", Accent: ownAccent},
		Tab{Key: Key{Kind: Settings}, Title: "Settings", Accent: ownAccent},
	)
}

// Bar is the row of tabs.
type Bar struct {
	Root kit.Object

	choose func(Key)
	// titled holds the tabs that show their titles, and icons those at the far end.
	titled, icons *fyne.Container
	more          *kit.Button
	tabs          []Tab
	buttons       []*kit.Button // one for each tab
}

// New returns a bar that calls choose with the tab that is clicked.
func New(choose func(Key)) *Bar {
	b := &Bar{choose: choose, titled: kit.Strip(), icons: kit.Row(0)}
	b.more = parts.NewMore(kit.Tab, b.titled)
	line := kit.Row(4, kit.Grow(b.titled), b.icons)
	b.Root = kit.Stack(kit.NewBox(kit.Surface, 0), kit.Column(0, kit.Pad(0, 8, line), kit.Rule()))
	return b
}

// Draw shows the tabs, and underlines the current one.
func (b *Bar) Draw(tabs []Tab, current Key) {
	if !slices.Equal(tabs, b.tabs) {
		b.rebuild(tabs)
	}
	for i, tab := range tabs {
		b.buttons[i].Select(tab.Key == current)
	}
}

func (b *Bar) rebuild(tabs []Tab) {
	b.tabs = tabs
	b.buttons = nil
	b.titled.Objects = nil
	b.icons.Objects = nil
	icons := map[Kind]fyne.Resource{AddServer: theme.ContentAddIcon(), Settings: theme.SettingsIcon()}
	for _, tab := range tabs {
		button := kit.Tab.New("", func() { b.choose(tab.Key) })
		b.buttons = append(b.buttons, button)
		if icon := icons[tab.Key.Kind]; icon != nil {
			b.icons.Objects = append(b.icons.Objects, button.WithIcon(icon))
		} else {
			button.SetText(plain.Shorten(tab.Title, 24))
			b.titled.Objects = append(b.titled.Objects, button)
		}
	}
	b.titled.Objects = append(b.titled.Objects, b.more)
}
