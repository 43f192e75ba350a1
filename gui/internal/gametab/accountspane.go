package gametab

import (
	"reflect"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/games"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// An accountsPane lists a game's remembered accounts and groups, to arrange and to play together.
type accountsPane struct {
	tools        parts.Tools
	actions      Actions
	playTogether func(users []string, options games.Options)
	forget       func(user string)
	// game is as it was last drawn.
	game model.Game

	root         kit.Object
	groups, list *fyne.Container
	play, save   *kit.Button
	// rows outlive a change of order, and with them the ticks and the keyboard's focus.
	rows map[string]*accountRow
}

type accountRow struct {
	root   kit.Object
	tick   *kit.Button
	detail *kit.Text
}

func newAccountsPane(tools parts.Tools, actions Actions, play func([]string, games.Options), forget func(string)) *accountsPane {
	p := &accountsPane{tools: tools, actions: actions, playTogether: play, forget: forget, rows: map[string]*accountRow{}}
	p.groups, p.list = kit.Column(6), kit.Column(2)
	p.play = kit.Primary.New("", func() { play(p.ticked(), games.Options{}) })
	p.save = kit.Plain.New("Save as a group…", p.saveGroup)
	p.root = kit.Column(10, kit.Flow(8, p.play, p.save), p.groups, p.list)
	return p
}

func (p *accountsPane) ticked() (users []string) {
	for _, account := range p.game.Accounts {
		if row := p.rows[account.User]; row != nil && row.tick.Selected() {
			users = append(users, account.User)
		}
	}
	return users
}

func (p *accountsPane) newRow(user string) *accountRow {
	row := &accountRow{tick: kit.NewCheck("", false, func(bool) { p.tools.Redraw() }), detail: kit.Small.Clip("")}
	up := kit.Quiet.New("", func() { p.actions.Move(p.game.ID, user, -1) }).WithIcon(theme.MoveUpIcon())
	down := kit.Quiet.New("", func() { p.actions.Move(p.game.ID, user, 1) }).WithIcon(theme.MoveDownIcon())
	more := kit.Quiet.New("", func() { p.edit(user) }).WithIcon(theme.MoreHorizontalIcon())
	row.root = kit.Row(2, kit.Fill(row.tick), kit.Fill(row.detail), up, down, more)
	return row
}

func (p *accountsPane) draw(game model.Game) {
	if !reflect.DeepEqual(game.Groups, p.game.Groups) {
		p.groups.Objects = nil
		for _, group := range game.Groups {
			p.groups.Objects = append(p.groups.Objects, p.groupRow(group))
		}
	}
	kit.ShowIf(len(game.Groups) > 0, p.groups)
	p.game = game
	p.list.Objects = nil
	for _, account := range game.Accounts {
		if p.rows[account.User] == nil {
			p.rows[account.User] = p.newRow(account.User)
		}
		row := p.rows[account.User]
		row.tick.SetText(account.Label)
		row.detail.Set(describe(account))
		p.list.Objects = append(p.list.Objects, row.root)
	}
	ticked := len(p.ticked())
	if ticked == 0 {
		p.play.SetText("Tick accounts to play")
	} else {
		p.play.SetText("Play " + plain.Count(ticked, "account"))
	}
	p.play.SetEnabled(ticked > 0)
	p.save.SetEnabled(ticked > 1)
}

func describe(account model.Account) string {
	var words []string
	if account.Nickname != "" {
		words = append(words, account.User)
	}
	if account.Played > 0 {
		words = append(words, plain.Span(account.Played)+" played")
	}
	return strings.Join(words, " · ")
}

func (p *accountsPane) groupRow(group model.Group) kit.Object {
	who := kit.Column(0, kit.Strong.Clip(group.Name), kit.Small.Clip(strings.Join(group.Users, ", ")))
	remove := kit.Quiet.New("", func() {
		p.tools.ShowDialog(dialog.Confirmation("Remove the group "+group.Name+"?", "Its accounts stay remembered.", "Remove", func() {
			p.actions.SetGroup(group.Game, group.Name, nil)
		}))
	}).WithIcon(theme.DeleteIcon())
	shortcut := kit.Quiet.New("Shortcut", func() { p.makeShortcut(model.Shortcut{Game: group.Game, Group: group.Name}) })
	play := kit.Primary.New("Play all", func() { p.playTogether(group.Users, games.Options{}) })
	return kit.Card(kit.Page, 8, kit.Row(4, kit.Fill(kit.Pad(0, 4, who)), shortcut, remove, play))
}

func (p *accountsPane) makeShortcut(plays model.Shortcut) {
	p.actions.MakeShortcut(plays, func(fileName string, err error) {
		parts.TellIfFailed(p.tools, "The shortcut was not made")(err)
		if err == nil {
			words := "Open “" + fileName + "” to play with one click. It holds no password."
			p.tools.ShowDialog(dialog.Message("The shortcut is on your desktop", words))
		}
	})
}

func (p *accountsPane) saveGroup() {
	users := p.ticked()
	name := kit.NewField("Such as: The family", "")
	p.tools.ShowDialog(&dialog.Dialog{
		Title: "Save as a group",
		About: strings.Join(users, ", "),
		Body:  []kit.Object{kit.Labelled("The group's name", name)},
		Yes:   "Save",
		No:    "Cancel",
		Ready: func() bool { return parts.Typed(name) != "" },
		OnYes: func() { p.actions.SetGroup(p.game.ID, parts.Typed(name), users) },
	})
}

func (p *accountsPane) edit(user string) {
	account, _ := p.game.Account(user)
	nickname := kit.NewField(user, account.Nickname)
	d := &dialog.Dialog{Title: user, About: p.game.Name, Yes: "Save", No: "Cancel"}
	d.OnYes = func() { p.actions.Rename(p.game.ID, user, nickname.Text) }
	makeShortcut := func() { p.makeShortcut(model.Shortcut{Game: p.game.ID, User: user}) }
	d.Body = []kit.Object{kit.Labelled("Nickname", nickname), kit.Row(16,
		kit.Link.New("Make a desktop shortcut", func() { d.Close(makeShortcut) }),
		kit.Link.New("Forget this account", func() { d.Close(func() { p.forget(user) }) }),
	)}
	p.tools.ShowDialog(d)
}
