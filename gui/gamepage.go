package gui

import (
	"porthole/assets"
	"porthole/games"
	"porthole/gui/kit"
)

const (
	// margin is the space around and between a page's parts.
	margin     = 16
	panelWidth = 300
)

// A gamePage is a game's tab: its art on the left, and the login on the right.
type gamePage struct {
	root  kit.Object
	login *loginPanel
}

func gameTab(w *window, g *games.Game) *tab {
	return &tab{id: g.ID, title: g.Name, accent: g.Kind.Accent, build: func() page {
		if err := g.Playable(); err != nil {
			return newProblemPage(w, g.Name+" cannot be played yet", err)
		}
		return newGamePage(w, g)
	}}
}

func newGamePage(w *window, g *games.Game) *gamePage {
	p := &gamePage{login: newLoginPanel(w, g)}
	p.root = split(kit.Column(12, w.hero(g), kit.Grow(w.notesCard(g))), p.login.root)
	return p
}

// split puts a panel to the right of a page's main part.
func split(main, panel kit.Object) kit.Object {
	side := kit.Stack(kit.NewBox(kit.Surface, 12), kit.Scroll(kit.Pad(18, 18, panel)))
	return kit.Pad(margin, margin, kit.Row(margin, kit.Grow(main), kit.Tall(kit.Sized(panelWidth, 0, side))))
}

// hero is a game's picture, with its name and anything else over the lower edge.
func (w *window) hero(g *games.Game, under ...kit.Object) kit.Object {
	art := kit.NewPicture(assets.Art(g.Kind.Art), w.quietly)
	words := kit.Column(2, append([]kit.Object{kit.Grow(), kit.Title.In(kit.OnAccent).Clip(g.Name)}, under...)...)
	return kit.Sized(0, 170, kit.Stack(art, kit.Pad(14, 18, words)))
}

// loginPanel returns the login of a game's tab, or nil if it has not been shown.
func (w *window) loginPanel(game string) *loginPanel {
	if t := w.tabs.find(game); t != nil {
		if p, ok := t.page.(*gamePage); ok {
			return p.login
		}
	}
	return nil
}

func (p *gamePage) view() kit.Object { return p.root }
func (p *gamePage) draw()            { p.login.draw() }
func (p *gamePage) focus()           { p.login.focus() }
func (p *gamePage) submit()          { p.login.submit() }

func (w *window) notesCard(g *games.Game) kit.Object {
	return kit.Stack(kit.NewBox(kit.Surface, 12), kit.Scroll(kit.Pad(margin, margin, kit.Column(0, kit.Body.Wrap(g.Note)))))
}
