package gui

import (
	"context"
	"errors"
	"time"

	"fyne.io/fyne/v2/theme"

	"porthole/auth/mmoadmin"
	"porthole/games"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// A consolePage is an operator's tab. It has no Play: the operator signs in, and gives orders.
type consolePage struct {
	*credentials

	// console is set while the operator is signed in.
	console *mmoadmin.Console
	// signingIn is set while the password is being checked.
	signingIn *games.Play

	root                 kit.Object
	uptime               *kit.Text
	lists                *consoleLists
	locked, form, orders kit.Object
	notices              *noticeArea
	signIn               *kit.Button
}

func newConsolePage(w *window, g *games.Game) *consolePage {
	p := &consolePage{credentials: newCredentials(w, g), notices: newNoticeArea(w), uptime: kit.Body.In(kit.OnAccent).Clip("")}
	p.choose(mmoadmin.Operator)
	p.lists = newConsoleLists(p)
	p.signIn = kit.Hero.New("Sign in", p.submit)
	p.form = kit.Column(12, kit.Labelled("Operator's password", p.password), p.rememberRow, p.signIn)
	p.orders = kit.Column(8,
		kit.Plain.New("Create an account", p.createAccount), kit.Plain.New("Create a realm", p.createRealm),
		kit.Plain.New("Ban an account", func() { p.ban("") }), kit.Plain.New("Unban an account", func() { p.unban("") }),
		kit.Plain.New("Read or set a GM level", func() { p.level("") }), kit.Danger.New("Shut down the server", p.shutdown),
		kit.Row(0, kit.Link.New("Refresh", p.refresh), kit.Grow(), kit.Link.New("Sign out", p.signOut)))
	p.locked = kit.Fill(kit.Pad(0, 24, emptyState(theme.ComputerIcon(), "Sign in to operate this server", g.Note)))

	main := kit.Stack(kit.NewBox(kit.Surface, 12), p.locked, p.lists.root)
	panel := kit.Column(12, p.form, p.orders, p.notices.root, unencryptedWarning(g), kit.Grow(), w.gameLinks(g))
	p.root = split(kit.Column(12, w.hero(g, 0.2, p.uptime), kit.Grow(main)), panel)
	return p
}

func (p *consolePage) view() kit.Object { return p.root }

func (p *consolePage) focus() {
	if p.console == nil {
		p.credentials.focus()
	}
}

func (p *consolePage) draw() {
	p.credentials.draw()
	in := p.console != nil
	kit.ShowIf(!in, p.form)
	kit.ShowIf(!in, p.locked)
	kit.ShowIf(in, p.orders)
	kit.ShowIf(in, p.lists.root)
	kit.ShowIf(in, p.uptime)
	p.signIn.SetText(map[bool]string{true: "Sign in", false: "Cancel"}[p.signingIn == nil])
}

// An operator is the games.Player of a sign-in.
type operator struct {
	asker

	ended func(error)
}

// Changed implements games.Player.
func (o operator) Changed(s games.State) {
	if s.Stage == games.Ended {
		o.w.do(func() { o.ended(s.Err) })
	}
}

func (p *consolePage) submit() {
	defer p.w.draw()
	if p.signingIn != nil && p.w.Canvas().Focused() != p.password {
		p.signingIn.Cancel()
	}
	if p.console != nil || p.signingIn != nil {
		return
	}
	p.notices.clear()
	if field, words := p.missing(); field != nil {
		p.notices.say(words)
		return
	}
	var accepted mmoadmin.Console
	seat := p.seat()
	seat.Player = operator{asker{p.w, p.game, mmoadmin.Operator}, func(err error) {
		p.signingIn = nil
		p.w.readAccounts()
		if p.notices.fail("", err); err == nil {
			p.console = &accepted
			p.wipe()
			p.refresh()
		}
		if p.w.tabs.current.page == p {
			p.w.Canvas().Unfocus()
			p.focus()
		}
	}}
	p.signingIn = p.w.launcher.Operate(p.game, seat, func(ctx context.Context, console mmoadmin.Console) error {
		accepted = console
		_, err := console.Uptime(ctx)
		return err
	})
}

func (p *consolePage) signOut() {
	p.console = nil
	p.notices.clear()
	p.w.draw()
	p.focus()
}

// call runs a request in the background. done gets its error only if the operator is still signed in.
func (p *consolePage) call(work func(context.Context, mmoadmin.Console) error, done func(error)) {
	console := p.console
	if console == nil {
		return
	}
	p.w.background(func(ctx context.Context) error { return work(ctx, *console) }, func(err error) {
		switch {
		case p.console != console:
		case errors.Is(err, mmoadmin.ErrWrongPassword): // it has been changed since
			p.signOut()
			p.notices.fail("", err)
		default:
			done(err)
		}
	})
}

func (p *consolePage) refresh() {
	var up time.Duration
	p.call(func(ctx context.Context, c mmoadmin.Console) (err error) {
		up, err = c.Uptime(ctx)
		return err
	}, func(err error) {
		if p.uptime.Set("Up for " + plain.Span(up)); err != nil {
			p.uptime.Set("Not answering")
		}
	})
	p.lists.load()
}
