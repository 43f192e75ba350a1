// Package console is an operator's tab. It has no Play: the operator signs in, and gives orders.
package console

import (
	"fyne.io/fyne/v2/theme"

	"porthole/auth/mmoadmin"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

// Session is the operator's dealings with the server.
type Session interface {
	SignIn(drawn model.Identity, seat model.Seat, done func(signedIn bool))
	SignOut()
	Refresh()
	Search(search string, page int)
	Send(order mmoadmin.Order)
	ReadLevel(account string, done func(level int, err error))
}

// Accounts forgets the operator's saved password.
type Accounts interface {
	Forget(user string, done func(error))
}

// Page is the tab.
type Page struct {
	tools      parts.Tools
	session    Session
	tabNotices parts.TabNotices
	// game is as it was last drawn.
	game model.Game

	root                       kit.Object
	uptime                     *kit.Text
	lists                      *lists
	locked, form, orderButtons kit.Object
	password                   *parts.Password
	signIn                     *kit.Button
	notices                    *parts.NoticeArea
}

// New returns a game's console.
func New(tools parts.Tools, session Session, accounts Accounts, notices parts.TabNotices, game model.Game, editServer func()) *Page {
	p := &Page{tools: tools, session: session, tabNotices: notices, game: game, uptime: kit.Body.In(kit.OnAccent).Clip("")}
	p.notices = parts.NewNoticeArea(tools, parts.Cures{
		notice.TryAgain:   func(notice.Notice) { p.Submit() },
		notice.EditServer: func(notice.Notice) { editServer() },
	})
	orders := orderForms{tools: tools, session: session, game: game.Identity}
	p.lists = newLists(orders)
	p.password = parts.NewPassword(tools, func() { p.confirmForgetting(accounts) })
	_, isRemembered := game.Account(mmoadmin.Operator)
	p.password.Remember.Select(isRemembered)
	p.signIn = kit.Hero.New("Sign in", p.Submit)
	p.form = kit.Column(12, kit.Labelled("Operator's password", p.password.Field), p.password.RememberRow, p.signIn)
	p.orderButtons = kit.Column(8,
		kit.Plain.New("Create an account", orders.createAccount),
		kit.Plain.New("Create a realm", orders.createRealm),
		kit.Plain.New("Ban an account", func() { orders.ban("") }),
		kit.Plain.New("Unban an account", func() { orders.unban("") }),
		kit.Plain.New("Read or set a GM level", func() { orders.level("") }),
		kit.Danger.New("Shut down the server", orders.shutDown),
		kit.Row(0, kit.Link.New("Refresh", session.Refresh), kit.Grow(), kit.Link.New("Sign out", p.signOut)),
	)
	p.locked = kit.Fill(kit.Pad(0, 24, parts.EmptyState(theme.ComputerIcon(), "Sign in to operate this server", game.Note)))

	card := kit.Stack(kit.NewBox(kit.Surface, 12), p.locked, p.lists.root)
	main := kit.Column(12, parts.Hero(tools, game.Identity, 0.2, p.uptime), kit.Grow(card))
	p.root = parts.Split(main, kit.Column(12,
		p.form,
		p.orderButtons,
		p.notices.Root,
		parts.UnencryptedWarning(game.Identity),
		kit.Grow(),
		parts.LinkGrid(kit.Link.New("Edit server", editServer)),
	))
	return p
}

// Root returns the page's content.
func (p *Page) Root() kit.Object { return p.root }

// Draw shows the sign-in form, or the server's lists and the orders.
func (p *Page) Draw(snapshot model.Snapshot) {
	p.game, _ = snapshot.Game(p.game.ID)
	console := p.game.Console
	isSignedIn := console.Stage == model.SignedIn
	kit.ShowIf(!isSignedIn, p.form)
	kit.ShowIf(!isSignedIn, p.locked)
	kit.ShowIf(isSignedIn, p.orderButtons)
	kit.ShowIf(isSignedIn, p.lists.root)
	p.drawForm()
	p.uptime.Set(describeUptime(console))
	p.lists.draw(console)
	p.notices.Show(p.game.Notices...)
}

func (p *Page) drawForm() {
	p.password.Draw(p.game, mmoadmin.Operator)
	if p.game.Console.Stage == model.SigningIn {
		p.signIn.SetText("Cancel")
	} else {
		p.signIn.SetText("Sign in")
	}
}

func describeUptime(console model.Console) string {
	switch {
	case console.Uptime.Revision == 0:
		return ""
	case console.Uptime.Err != nil:
		return "Not answering"
	}
	return "Up for " + plain.Span(console.Uptime.Value)
}

// Focus puts the keyboard in the password field, if that shows.
func (p *Page) Focus() { p.tools.Focus(p.password.Field) }

// Submit signs in, or cancels a sign-in that is under way.
func (p *Page) Submit() {
	seat, isEnough := p.password.Seat(p.game, mmoadmin.Operator)
	switch stage := p.game.Console.Stage; {
	case stage == model.SigningIn && p.tools.Focused() != p.password.Field: // a second Enter in the field is no Cancel
		p.session.SignOut()
	case stage != model.SignedOut:
	case isEnough:
		p.session.SignIn(p.game.Identity, seat, p.finishSignIn)
	default:
		p.tabNotices.Set(notice.Say("Type your password first."))
	}
	p.tools.Redraw()
}

// Escape does nothing here.
func (*Page) Escape() {}

func (p *Page) finishSignIn(signedIn bool) {
	if signedIn {
		parts.Wipe(p.password.Field)
	}
	p.Focus()
}

func (p *Page) signOut() {
	p.session.SignOut()
	p.tools.Redraw()
	p.Focus()
}

func (p *Page) confirmForgetting(accounts Accounts) {
	p.tools.ShowDialog(parts.ForgetDialog(p.game.Name, mmoadmin.Operator, func() {
		p.password.Remember.Select(false)
		accounts.Forget(mmoadmin.Operator, parts.TellIfFailed(p.tools, "The password was not forgotten"))
	}))
}
