// Package gametab is a game's tab: its art and news on the left, and who plays on the right.
package gametab

import (
	"cmp"

	"fyne.io/fyne/v2"

	"porthole/auth"
	"porthole/gui/internal/infopane"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
)

// Page is the tab.
type Page struct {
	tools parts.Tools
	// tab is dealt out to the page's parts, each of which takes the little that it needs.
	tab *model.Tab
	// game is as it was last drawn.
	game model.Game

	root kit.Object
	info *infopane.Pane
	// notInstalled is in the pane.
	notInstalled kit.Object
	side         *fyne.Container
	panel        *playPanel
	// signup is set while it stands in the panel's place.
	signup *signupPanel
}

// New returns a game's tab. editGame and editServer open its two forms.
func New(tools parts.Tools, tab *model.Tab, game model.Game, editGame, editServer func()) *Page {
	p := &Page{tools: tools, tab: tab, game: game}
	p.panel = newPlayPanel(tools, tab, game, p.links(editGame, editServer), editGame, editServer)
	p.notInstalled = newNotInstalledCard(tools, tab.Entry, game)
	p.info = infopane.New(tools, tab, game, p.notInstalled)
	p.side = kit.Stack(p.panel.root)
	p.root = parts.Split(p.info.Root, p.side)
	return p
}

func (p *Page) links(editGame, editServer func()) kit.Object {
	var links []kit.Object
	if p.game.SignupRules != nil {
		links = append(links, kit.Link.New("Create an account", p.openSignup))
	}
	for _, link := range p.game.Links {
		links = append(links, p.tools.Link(link.Label, link.URL))
	}
	if !p.game.BuiltIn {
		links = append(links, kit.Link.New("Edit server", editServer))
	}
	links = append(links, kit.Link.New("Game settings", editGame))
	return parts.LinkGrid(links...)
}

func (p *Page) openSignup() {
	p.signup = newSignupPanel(p.tools, p.game, p.tab.Accounts, p.closeSignup)
	p.showOnTheSide(p.signup.root)
}

// closeSignup is given the new account, if there is one.
func (p *Page) closeSignup(created *auth.NewAccount) {
	p.signup = nil
	if created != nil {
		p.panel.openForm(cmp.Or(created.Email, created.User), false)
		p.panel.form.password.Field.Replace(created.Password)
		p.tab.Notices.Set(notice.Say("Your account is ready. Press Play."))
	}
	p.showOnTheSide(p.panel.root)
}

func (p *Page) showOnTheSide(panel kit.Object) {
	p.side.Objects = []kit.Object{panel}
	panel.Refresh()
	p.tools.Redraw()
	p.Focus()
}

// Root returns the page's content.
func (p *Page) Root() kit.Object { return p.root }

// Draw shows the game as a snapshot has it.
func (p *Page) Draw(snapshot model.Snapshot) {
	p.game, _ = snapshot.Game(p.game.ID)
	kit.ShowIf(p.game.NeedsItsOwnLauncher(), p.notInstalled)
	p.info.Draw(p.game)
	p.panel.draw(p.game)
	if p.signup != nil {
		p.signup.draw()
	}
}

// AddPacks takes files that were dropped on the window, and reports whether the game has packs at all.
func (p *Page) AddPacks(files []string) bool {
	if p.game.Packs.AreOffered {
		p.tab.Packs.Add(files...)
		p.info.Choose(model.PacksKey)
	}
	return p.game.Packs.AreOffered
}

// Focus puts the keyboard where the player would start.
func (p *Page) Focus() {
	if p.signup != nil {
		p.tools.Focus(p.signup.name)
	} else {
		p.panel.focus()
	}
}

// Submit is Play, or Create account.
func (p *Page) Submit() {
	if p.signup != nil {
		p.signup.submit()
	} else {
		p.panel.submit()
	}
}

// Escape leaves a form, or cancels a login.
func (p *Page) Escape() {
	if p.signup != nil {
		p.signup.leave()
	} else {
		p.panel.escape()
	}
}

// Choose makes a user or a group the one that Play starts, as a command line asks. With neither, the choice stays as it is.
func (p *Page) Choose(user, group string) {
	if p.signup != nil {
		p.signup.leave()
	}
	switch {
	case group != "":
		p.panel.chooseGroup(group)
	case user != "":
		p.panel.choose([]string{user})
	}
}
