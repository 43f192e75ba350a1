package gametab

import (
	"slices"

	"porthole/auth"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
)

type registrar interface {
	Register(drawn model.Identity, account auth.NewAccount, done func(error)) (cancel func())
}

// A signupPanel takes the play panel's place while the player creates an account.
type signupPanel struct {
	tools    parts.Tools
	game     model.Game
	accounts registrar
	// closed is given the new account, or nil if the player has left without one.
	closed func(created *auth.NewAccount)
	// cancel is set while the server is being asked.
	cancel func()

	root                         kit.Object
	name, email, password, again *kit.Field
	marks                        []*kit.Text // one for each rule
	mismatch                     *kit.Text
	notices                      *parts.NoticeArea
	create                       *kit.Button
}

func newSignupPanel(tools parts.Tools, game model.Game, accounts registrar, closed func(*auth.NewAccount)) *signupPanel {
	p := &signupPanel{
		tools:    tools,
		game:     game,
		accounts: accounts,
		closed:   closed,
		name:     kit.NewField("", ""),
		email:    kit.NewField("", ""),
		password: kit.NewPassword(""),
		again:    kit.NewPassword(""),
		mismatch: kit.Small.In(kit.Bad).Wrap("Not the same yet"),
	}
	p.notices = parts.NewNoticeArea(tools, parts.Cures{notice.TryAgain: func(notice.Notice) { p.submit() }})
	for range p.game.SignupRules {
		p.marks = append(p.marks, kit.Small.Wrap(""))
	}
	for _, field := range []*kit.Field{p.name, p.email, p.password, p.again} {
		field.OnChanged = func(string) { tools.Redraw() }
	}
	email := p.withRules("Email address", auth.FieldEmail)
	kit.ShowIf(slices.ContainsFunc(game.SignupRules, func(rule auth.Rule) bool { return rule.Field == auth.FieldEmail }), email)
	p.create = kit.Primary.New("Create account", p.submit)
	p.root = kit.Column(10,
		kit.Heading.Wrap("Create an account"),
		p.withRules("User name", auth.FieldUser),
		email,
		p.withRules("Password", auth.FieldPassword),
		kit.Column(4, kit.Labelled("Password again", p.again), p.mismatch),
		p.notices.Root,
		parts.UnencryptedWarning(game.Identity),
		kit.Row(8, kit.Fill(p.create), kit.Plain.New("Cancel", p.leave)),
	)
	return p
}

func (p *signupPanel) field(which auth.Field) *kit.Field {
	switch which {
	case auth.FieldUser:
		return p.name
	case auth.FieldEmail:
		return p.email
	default:
		return p.password
	}
}

// withRules returns a field between its caption and the rules that it must meet.
func (p *signupPanel) withRules(caption string, which auth.Field) kit.Object {
	column := kit.Labelled(caption, p.field(which))
	for i, rule := range p.game.SignupRules {
		if rule.Field == which {
			column.Add(p.marks[i])
		}
	}
	return column
}

func (p *signupPanel) account() auth.NewAccount {
	return auth.NewAccount{User: p.name.Text, Email: p.email.Text, Password: p.password.Text}.Trimmed()
}

func (p *signupPanel) isReady() bool {
	return p.cancel == nil && p.account().Check(p.game.SignupRules, auth.FieldPassword) == nil && p.again.Text == p.password.Text
}

func (p *signupPanel) draw() {
	for i, rule := range p.game.SignupRules {
		words, colour := "Needs "+rule.Text, kit.Muted
		if rule.Holds(p.account()) {
			words, colour = "Good: "+rule.Text, kit.Good
		} else if p.field(rule.Field).Text != "" {
			colour = kit.Bad
		}
		p.marks[i].Set(words)
		p.marks[i].SetColour(colour)
	}
	kit.ShowIf(p.again.Text != "" && p.again.Text != p.password.Text, p.mismatch)
	p.create.SetEnabled(p.isReady())
	if p.cancel != nil {
		p.create.SetText("Creating…")
	} else {
		p.create.SetText("Create account")
	}
}

func (p *signupPanel) leave() {
	if p.cancel != nil {
		p.cancel()
	}
	p.closed(nil)
}

func (p *signupPanel) submit() {
	if !p.isReady() {
		return
	}
	account := p.account()
	p.notices.Show()
	p.cancel = p.accounts.Register(p.game.Identity, account, func(err error) {
		p.cancel = nil
		p.notices.ShowError(err)
		if err == nil {
			p.closed(&account)
		}
	})
	p.tools.Redraw()
}
