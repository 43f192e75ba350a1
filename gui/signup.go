package gui

import (
	"context"
	"slices"

	"porthole/auth"
	"porthole/games"
	"porthole/gui/kit"
)

// A signupPanel takes the login's place while the player creates an account.
type signupPanel struct {
	asker

	registrar auth.Registrar
	// leave goes back to the login, with the new account if there is one.
	leave func(created *auth.NewAccount)

	root                         kit.Object
	name, email, password, again *kit.Field
	rules                        []auth.Rule
	marks                        []*kit.Text // one for each rule
	mismatch                     *kit.Text
	notices                      *noticeArea
	create                       *kit.Button
	// cancel is set while the server is being asked.
	cancel context.CancelFunc
}

func newSignupPanel(w *window, g *games.Game, registrar auth.Registrar, leave func(*auth.NewAccount)) *signupPanel {
	p := &signupPanel{
		asker: asker{w: w, game: g}, registrar: registrar, leave: leave, rules: registrar.Rules(), notices: newNoticeArea(w),
		name: kit.NewField("", ""), email: kit.NewField("", ""), password: kit.NewPassword(""), again: kit.NewPassword(""),
		mismatch: kit.Small.In(kit.Bad).Wrap(""),
	}
	group := func(caption string, field *kit.Field, about auth.Field) kit.Object {
		column := kit.Labelled(caption, field)
		for i, rule := range p.rules {
			if rule.Field == about {
				column.Add(p.marks[i])
			}
		}
		return column
	}
	for range p.rules {
		p.marks = append(p.marks, kit.Small.Wrap(""))
	}
	for _, field := range []*kit.Field{p.name, p.email, p.password, p.again} {
		field.OnChanged = func(string) { w.draw() }
	}
	email := group("Email address", p.email, auth.FieldEmail)
	kit.ShowIf(slices.ContainsFunc(p.rules, func(r auth.Rule) bool { return r.Field == auth.FieldEmail }), email)

	p.create = kit.Primary.New("Create account", p.submit)
	p.root = kit.Column(10, kit.Heading.Wrap("Create an account"),
		group("User name", p.name, auth.FieldUser), email, group("Password", p.password, auth.FieldPassword),
		kit.Column(4, kit.Labelled("Password again", p.again), p.mismatch), p.notices.root, unencryptedWarning(g),
		kit.Row(8, kit.Fill(p.create), kit.Plain.New("Cancel", p.back)))
	return p
}

func (p *signupPanel) account() auth.NewAccount {
	return auth.NewAccount{User: p.name.Text, Email: p.email.Text, Password: p.password.Text}.Trimmed()
}

func (p *signupPanel) ready() bool {
	return p.cancel == nil && p.account().Check(p.rules, auth.FieldPassword) == nil && p.again.Text == p.password.Text
}

func (p *signupPanel) draw() {
	for i, rule := range p.rules {
		words, colour := "Needs "+rule.Text, kit.Muted
		if rule.Holds(p.account()) {
			words, colour = "Good: "+rule.Text, kit.Good
		} else if [...]*kit.Field{p.name, p.email, p.password}[rule.Field].Text != "" {
			colour = kit.Bad
		}
		p.marks[i].Set(words)
		p.marks[i].SetColour(colour)
	}
	if p.mismatch.Set("Not the same yet"); p.again.Text == "" || p.again.Text == p.password.Text {
		p.mismatch.Set("")
	}
	p.create.SetEnabled(p.ready())
	p.create.SetText(map[bool]string{true: "Create account", false: "Creating…"}[p.cancel == nil])
}

func (p *signupPanel) back() {
	if p.cancel != nil {
		p.cancel()
	}
	p.leave(nil)
}

func (p *signupPanel) submit() {
	if !p.ready() {
		return
	}
	account := p.account()
	ctx, cancel := context.WithCancel(p.w.life)
	p.cancel, p.user = cancel, account.User
	p.notices.clear()
	p.w.draw()
	browser := p.asker
	p.w.background(func(context.Context) error { return games.Register(ctx, p.registrar, account, browser) }, func(err error) {
		left := ctx.Err() != nil
		cancel()
		if p.cancel = nil; err == nil && !left {
			p.leave(&account)
		}
		p.notices.fail("", err)
	})
}

// Browse implements auth.Browser. The address is Porthole's own page, so it need not be https.
func (a asker) Browse(ctx context.Context, address string) {
	_, _, _ = a.await(ctx, func() (*dialog, *kit.Field) {
		a.w.hand(address)
		return &dialog{title: "One quick check", about: a.about(), no: "Cancel", width: 480, body: []kit.Object{
			kit.Body.Wrap("This server wants to know that you are not a robot. Tick the box on the page that has opened in your browser, then come back."),
			kit.Card(kit.Page, 10, kit.Mono.Wrap(address)),
			kit.Row(12,
				kit.Link.New("Open the page again", func() { a.w.hand(address) }),
				kit.Link.New("Copy its address", func() { a.w.app.Clipboard().SetContent(address) })),
		}}, nil
	})
}
