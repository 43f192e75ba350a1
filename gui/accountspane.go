package gui

import (
	"context"
	"reflect"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// An accountsPane lists a game's remembered accounts and groups, to arrange and to play together.
type accountsPane struct {
	w    *window
	game *games.Game

	root         kit.Object
	groups, list *fyne.Container
	play, save   *kit.Button
	// rows outlive a change of order, and with them the ticks and the keyboard's focus.
	rows        map[string]*accountRow
	shownGroups []accounts.Group
	played      map[string]time.Duration
	// attempts is how many there were when played was read.
	attempts int
}

type accountRow struct {
	root   kit.Object
	tick   *kit.Button
	detail *kit.Text
}

func newAccountsPane(w *window, g *games.Game) *accountsPane {
	p := &accountsPane{w: w, game: g, groups: kit.Column(6), list: kit.Column(2), rows: map[string]*accountRow{}, attempts: -1}
	p.play = kit.Primary.New("", func() { p.playAll(p.ticked()) })
	p.save = kit.Plain.New("Save as a group…", p.saveGroup)
	p.root = kit.Column(10, kit.Flow(8, p.play, p.save), p.groups, p.list)
	return p
}

func (p *accountsPane) playAll(users []string) {
	p.w.loginPanel(p.game.ID).playTogether(users, games.Options{})
}

func (p *accountsPane) ticked() (users []string) {
	for _, account := range p.w.accounts.Of(p.game.ID) {
		if row := p.rows[account.User]; row != nil && row.tick.Selected() {
			users = append(users, account.User)
		}
	}
	return users
}

// change edits the accounts file in the background, since another Porthole may hold its lock.
func (p *accountsPane) change(edit func(*accounts.Store) error) {
	p.w.background(func(context.Context) error { return edit(p.w.launcher.Accounts) }, func(err error) {
		p.w.banner.warn(err)
		p.w.readAccounts()
	})
}

func (p *accountsPane) newRow(user string) *accountRow {
	row := &accountRow{tick: kit.NewCheck("", false, func(bool) { p.w.draw() }), detail: kit.Small.Clip("")}
	move := func(icon fyne.Resource, step int) kit.Object {
		return kit.Quiet.New("", func() { p.change(func(s *accounts.Store) error { return s.Move(p.game.ID, user, step) }) }).WithIcon(icon)
	}
	more := kit.Quiet.New("", func() { p.edit(user) }).WithIcon(theme.MoreHorizontalIcon())
	row.root = kit.Row(2, kit.Fill(row.tick), kit.Fill(row.detail), move(theme.MoveUpIcon(), -1), move(theme.MoveDownIcon(), 1), more)
	return row
}

func (p *accountsPane) draw() {
	if n := len(p.w.attempts); n != p.attempts { // a game may have ended
		p.attempts, p.played = n, p.w.launcher.Runs.Played(p.game.ID)
	}
	p.list.Objects = nil
	for _, account := range p.w.accounts.Of(p.game.ID) {
		if p.rows[account.User] == nil {
			p.rows[account.User] = p.newRow(account.User)
		}
		row := p.rows[account.User]
		row.tick.SetText(plain.Line(account.Label()))
		row.detail.Set(p.describe(account))
		p.list.Objects = append(p.list.Objects, row.root)
	}
	ticked := len(p.ticked())
	if p.play.SetText("Play " + plain.Count(ticked, "account")); ticked == 0 {
		p.play.SetText("Tick accounts to play")
	}
	p.play.SetEnabled(ticked > 0)
	p.save.SetEnabled(ticked > 1)

	if groups := p.w.accounts.GroupsOf(p.game.ID); !reflect.DeepEqual(groups, p.shownGroups) {
		p.shownGroups, p.groups.Objects = groups, nil
		for _, group := range groups {
			p.groups.Objects = append(p.groups.Objects, p.groupRow(group))
		}
	}
	kit.ShowIf(len(p.groups.Objects) > 0, p.groups)
}

func (p *accountsPane) describe(account accounts.Account) string {
	var words []string
	if account.Nickname != "" {
		words = append(words, account.User)
	}
	if played := p.played[account.User]; played > 0 {
		words = append(words, plain.Span(played)+" played")
	}
	return strings.Join(words, " · ")
}

func (p *accountsPane) groupRow(group accounts.Group) kit.Object {
	w := p.w
	who := kit.Column(0, kit.Strong.Clip(group.Name), kit.Small.Clip(strings.Join(group.Users, ", ")))
	remove := kit.Quiet.New("", func() {
		w.confirm("Remove the group "+group.Name+"?", "Its accounts stay remembered.", "Remove", func() {
			p.change(func(s *accounts.Store) error { return s.SetGroup(group.Game, group.Name, nil) })
		})
	}).WithIcon(theme.DeleteIcon())
	shortcut := kit.Quiet.New("Shortcut", func() { w.makeShortcut(p.game, group.Name, "--group", group.Name) })
	play := kit.Primary.New("Play all", func() { p.playAll(group.Users) })
	return kit.Card(kit.Page, 8, kit.Row(4, kit.Fill(kit.Pad(0, 4, who)), shortcut, remove, play))
}

func (p *accountsPane) saveGroup() {
	users, name := p.ticked(), kit.NewField("Such as: The family", "")
	p.w.present(&dialog{
		title: "Save as a group", about: strings.Join(users, ", "), yes: "Save", no: "Cancel",
		body:  []kit.Object{kit.Labelled("The group's name", name)},
		ready: func() bool { return typed(name) != "" },
		done: func(yes bool) {
			if chosen := typed(name); yes {
				p.change(func(s *accounts.Store) error { return s.SetGroup(p.game.ID, chosen, users) })
			}
		},
	})
}

func (p *accountsPane) edit(user string) {
	w := p.w
	account, _ := w.accounts.Find(p.game.ID, user)
	nickname := kit.NewField(user, account.Nickname)
	d := &dialog{title: user, about: p.game.Name, yes: "Save", no: "Cancel"}
	d.done = func(yes bool) {
		if chosen := nickname.Text; yes {
			p.change(func(s *accounts.Store) error { return s.SetNickname(p.game.ID, user, chosen) })
		}
	}
	instead := func(action func()) func() {
		return func() {
			d.close(false)
			action()
		}
	}
	d.body = []kit.Object{kit.Labelled("Nickname", nickname), kit.Row(16,
		kit.Link.New("Make a desktop shortcut", instead(func() { w.makeShortcut(p.game, account.Label(), "--user", user) })),
		kit.Link.New("Forget this account", instead(func() { w.forget(p.game, user) })))}
	w.present(d)
}
