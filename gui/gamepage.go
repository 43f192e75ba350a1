package gui

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"porthole/assets"
	"porthole/auth"
	"porthole/games"
	"porthole/gui/kit"
)

const (
	// margin is the space around and between a page's parts.
	margin     = 16
	panelWidth = 300
)

// A gamePage is a game's tab: its art and news on the left, and the login on the right.
type gamePage struct {
	root  kit.Object
	info  *infoPane
	side  *fyne.Container
	login *loginPanel
	// signup is set while it stands in the login's place.
	signup *signupPanel
}

func gameTab(w *window, g *games.Game) *tab {
	return &tab{id: g.ID, title: g.Name, accent: g.Kind.Accent, broken: g.Problem != nil, build: func() page {
		switch err := g.Playable(); {
		case g.Console != nil:
			return newConsolePage(w, g)
		case err != nil && !g.BuiltIn:
			return newProblemPage(w, g.Name+" cannot be used yet", err, kit.Plain.New("Edit server", func() { w.editServer(g) }))
		case err != nil:
			return newProblemPage(w, g.Name+" cannot be played yet", err)
		}
		return newGamePage(w, g)
	}}
}

func newGamePage(w *window, g *games.Game) *gamePage {
	p := &gamePage{info: newInfoPane(w, g)}
	var own []kit.Object
	if registrar, err := g.Registrar(); err == nil {
		own = append(own, kit.Link.New("Create an account", func() { p.showSignup(registrar) }))
	}
	p.login = newLoginPanel(w, g, w.gameLinks(g, own...))
	p.side = kit.Stack(p.login.root)
	p.root = split(p.info.root, p.side)
	p.login.several = func() { p.info.show(accountsSection) }
	return p
}

// gameLinks is the foot of a tab's panel.
func (w *window) gameLinks(g *games.Game, links ...kit.Object) kit.Object {
	for _, link := range g.Links() {
		links = append(links, w.link(link.Label, link.URL))
	}
	if !g.BuiltIn {
		links = append(links, kit.Link.New("Edit server", func() { w.editServer(g) }))
	}
	if !g.Kind.NoGame {
		links = append(links, kit.Link.New("Game settings", func() { w.editGame(g.ID) }))
	}
	return container.NewGridWithColumns(2, links...)
}

func (p *gamePage) showSignup(registrar auth.Registrar) {
	w := p.login.w
	swap := func(signup *signupPanel, panel kit.Object) {
		p.signup, p.side.Objects = signup, []kit.Object{panel}
		panel.Refresh()
		w.draw()
		w.tabs.current.page.focus()
	}
	signup := newSignupPanel(w, p.login.game, registrar, func(created *auth.NewAccount) {
		if created != nil {
			p.login.choose(cmp.Or(created.Email, created.User))
			p.login.password.Replace(created.Password)
			p.login.notices.clear()
			p.login.notices.say("Your account is ready. Press Play.")
		}
		swap(nil, p.login.root)
	})
	swap(signup, signup.root)
}

// split puts a panel to the right of a page's main part.
func split(main, panel kit.Object) kit.Object {
	side := kit.Stack(kit.NewBox(kit.Surface, 12), kit.Scroll(kit.Pad(18, 18, panel)))
	return kit.Pad(margin, margin, kit.Row(margin, kit.Grow(main), kit.Tall(kit.Sized(panelWidth, 0, side))))
}

// hero is a game's picture, with its name and anything else over the lower edge.
func (w *window) hero(g *games.Game, shape float32, under ...kit.Object) kit.Object {
	art := kit.NewPicture(assets.Art(g.Kind.Art), shape, w.quietly)
	words := kit.Column(2, append([]kit.Object{kit.Grow(), kit.Title.In(kit.OnAccent).Clip(g.Name)}, under...)...)
	return kit.Stack(art, kit.Pad(14, 18, words))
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

func (p *gamePage) draw() {
	p.info.draw()
	if p.login.draw(); p.signup != nil {
		p.signup.draw()
	}
}

func (p *gamePage) focus() {
	if p.signup != nil {
		p.signup.w.focusOn(p.signup.name)
	} else {
		p.login.focus()
	}
}

func (p *gamePage) submit() {
	if p.signup != nil {
		p.signup.submit()
	} else {
		p.login.submit()
	}
}

func (p *gamePage) obey(r Request) {
	w, g := p.login.w, p.login.game
	if p.signup != nil && r != (Request{}) {
		p.signup.back()
	}
	if r.User != "" {
		p.login.choose(r.User)
	}
	w.draw()
	p.focus()
	switch members := w.accounts.Group(g.ID, r.Group); {
	case r.Group != "" && members == nil:
		w.banner.warn(fmt.Errorf("%s has no group named %q", g.Name, r.Group))
	case r.Group != "":
		if p.info.show(accountsSection); r.Play {
			p.login.playTogether(members, games.Options{})
		}
	case r.Play:
		p.login.submit()
	}
}
