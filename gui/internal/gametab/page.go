// Package gametab is a game's tab: its art and news on the left, and who plays on the right.
package gametab

import (
	"cmp"

	"fyne.io/fyne/v2"

	"porthole/auth"
	"porthole/games"
	"porthole/gui/internal/infopane"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/config"
)

// Actions are what the tab does.
type Actions struct {
	Play       func(model.PlayRequest)
	Update     func(game string, options games.Options)
	Cancel     func(model.AttemptID)
	SetNotices func(game string, notices ...notice.Notice)
	ClearTab   func(game string)

	Register                    func(game model.Identity, account auth.NewAccount, done func(error)) (cancel func())
	Rename                      func(game, user, nickname string)
	Move                        func(game, user string, step int, done func())
	SetGroup                    func(game, name string, users []string)
	Forget                      func(game, user string, done func(error))
	MakeShortcut                func(plays model.Shortcut, done func(fileName string, err error))
	AddToSteam, RemoveFromSteam parts.SteamAction

	Packs            infopane.PackActions
	ChooseInstall    func(game string)
	OpenOwnLauncher  func(game string)
	RetryFeeds       func(game string)
	AskAgain         func(game string, port int)
	CheckFiles       func(game string)
	ChangeGame       func(game string, change func(*config.Game))
	AcceptSuggestion func(game string, offer notice.Notice)
	EditGame         func(game string)
	EditServer       func(game string)
}

// Page is the tab.
type Page struct {
	tools   parts.Tools
	actions Actions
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

// New returns a game's tab.
func New(tools parts.Tools, actions Actions, game model.Game) *Page {
	p := &Page{tools: tools, actions: actions, game: game}
	p.panel = newPlayPanel(tools, actions, game, p.links())
	p.notInstalled = newNotInstalledCard(tools, actions, game)
	p.info = infopane.New(tools, infopane.Actions{
		Retry:      func() { actions.RetryFeeds(game.ID) },
		AskAgain:   func(port int) { actions.AskAgain(game.ID, port) },
		ChangeGame: func(change func(*config.Game)) { actions.ChangeGame(game.ID, change) },
		Packs:      actions.Packs,
	}, game, p.notInstalled)
	p.side = kit.Stack(p.panel.root)
	p.root = parts.Split(p.info.Root, p.side)
	return p
}

func (p *Page) links() kit.Object {
	var links []kit.Object
	if p.game.SignupRules != nil {
		links = append(links, kit.Link.New("Create an account", p.openSignup))
	}
	for _, link := range p.game.Links {
		links = append(links, p.tools.Link(link.Label, link.URL))
	}
	if !p.game.BuiltIn {
		links = append(links, kit.Link.New("Edit server", func() { p.actions.EditServer(p.game.ID) }))
	}
	links = append(links, kit.Link.New("Game settings", func() { p.actions.EditGame(p.game.ID) }))
	return parts.LinkGrid(links...)
}

func (p *Page) openSignup() {
	register := func(account auth.NewAccount, done func(error)) func() {
		return p.actions.Register(p.game.Identity, account, done)
	}
	p.signup = newSignupPanel(p.tools, p.game, register, p.closeSignup)
	p.showOnTheSide(p.signup.root)
}

// closeSignup is given the new account, if there is one.
func (p *Page) closeSignup(created *auth.NewAccount) {
	p.signup = nil
	if created != nil {
		p.panel.openForm(cmp.Or(created.Email, created.User), false)
		p.panel.form.password.Field.Replace(created.Password)
		p.actions.SetNotices(p.game.ID, notice.Say("Your account is ready. Press Play."))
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
		p.actions.Packs.Add(files...)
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
