package gametab

import (
	"slices"
	"time"

	"fyne.io/fyne/v2/theme"

	"porthole/games"
	"porthole/gui/internal/accountlist"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

type plays interface {
	Start(model.PlayRequest)
	Update(games.Options)
	Cancel(model.AttemptID)
}

// A playPanel is the right side of a game's tab: who will play, and Play. It shows the
// remembered accounts, or the form when there are none or the player has asked for it.
type playPanel struct {
	tools      parts.Tools
	plays      plays
	accounts   accounts
	tabNotices parts.TabNotices
	// game is as it was last drawn.
	game model.Game

	form      *loginForm
	list      *accountlist.List
	passwords passwordBoxes
	menus     rowMenus

	root                 kit.Object
	heading              *kit.Text
	headingRow           kit.Object
	back                 *kit.Button
	searchRow, listLinks kit.Object
	playOnce, saveGroup  *kit.Button
	notices              *parts.NoticeArea
	// endings tell how the last game ended. They are below Play, and so out of the keyboard's way to it.
	endings        *parts.NoticeArea
	play, whenOpen *kit.Button
	progress       *progressCard
	files          *filesRow
}

func newPlayPanel(tools parts.Tools, tab *model.Tab, game model.Game, links kit.Object, editGame, editServer func()) *playPanel {
	p := &playPanel{tools: tools, plays: tab.Plays, accounts: tab.Accounts, tabNotices: tab.Notices, game: game, passwords: passwordBoxes{}}
	p.menus = rowMenus{
		tools:          tools,
		accounts:       tab.Accounts,
		shortcuts:      tab.Shortcuts,
		game:           func() model.Game { return p.game },
		changePassword: p.changePassword,
		move:           p.move,
		forgotten:      p.dropForgotten,
	}
	p.form = newLoginForm(tools, game.Identity, p.menus.confirmForgetting)
	p.list = accountlist.New(tools, accountlist.Actions{Changed: p.followChoice, Play: p.submit, Move: p.move, Menu: p.menus.of}, game)

	p.heading = kit.Heading.Clip("")
	p.back = kit.Link.New("Cancel", p.closeForm)
	p.headingRow = kit.Row(4, kit.Fill(p.heading), p.back)
	p.searchRow = kit.Column(0, p.list.Search)
	add := kit.Link.New("Add an account", func() { p.openForm("", true) }).WithIcon(theme.ContentAddIcon())
	p.playOnce = kit.Link.New("Play without saving", func() { p.openForm("", false) })
	p.saveGroup = kit.Link.New("Save as a group…", func() { p.menus.askForGroupName(p.chosen()) })
	p.listLinks = kit.Row(0, add, kit.Grow(), p.playOnce, p.saveGroup)
	cures := p.cures(tab.Entry, editGame, editServer)
	p.notices = parts.NewNoticeArea(tools, cures)
	p.endings = parts.NewNoticeArea(tools, cures)
	p.play = kit.Hero.New("Play", p.submit)
	p.whenOpen = kit.Plain.New("Play when it opens", func() { p.start(games.Options{WhenOpen: true}) })
	p.progress = newProgressCard(p.plays.Cancel)
	p.files = newFilesRow(p.update, tab.Files)

	above := kit.Column(panelGap, p.headingRow, p.searchRow, p.form.fields)
	controls := kit.Column(panelGap,
		p.notices.Root,
		p.form.password.RememberRow,
		p.listLinks,
		p.play,
		p.whenOpen,
		p.files.root,
		ownLauncherButton(tab.Files, game),
		p.progress.root,
		p.endings.Root,
		parts.UnencryptedWarning(game.Identity),
	)
	p.root = newPanelLayout(above, p.list, controls, links)
	return p
}

func (p *playPanel) showsForm() bool { return p.form.isOpen || len(p.game.Accounts) == 0 }

// chosen returns who Play would start.
func (p *playPanel) chosen() []string {
	if !p.showsForm() {
		users, _ := p.list.Chosen(p.game)
		return users
	}
	if p.form.user() == "" {
		return nil
	}
	return []string{p.form.user()}
}

// isBlocked reports whether Play would do nothing.
func (p *playPanel) isBlocked() bool {
	chosen := p.chosen()
	if p.game.Wait > 0 {
		return true
	}
	if len(chosen) == 0 {
		return !p.showsForm() // in the form, Play says what is missing
	}
	return !slices.ContainsFunc(chosen, p.isIdle)
}

func (p *playPanel) isIdle(user string) bool {
	_, isPending := p.game.Pending(user)
	return !isPending
}

func (p *playPanel) draw(game model.Game) {
	p.game = game
	showsForm, chosen := p.showsForm(), p.chosen()
	kit.ShowIf(len(game.Accounts) > 0, p.headingRow)
	for _, ofTheForm := range []kit.Object{p.back, p.form.fields, p.form.password.RememberRow} {
		kit.ShowIf(showsForm, ofTheForm)
	}
	for _, ofTheList := range []kit.Object{p.list.Root, p.listLinks} {
		kit.ShowIf(!showsForm, ofTheList)
	}
	if showsForm {
		p.heading.Set(p.form.title())
		p.form.password.Draw(game, p.form.user())
	} else {
		p.heading.Set("Who's playing?")
		p.drawList(chosen)
	}
	kit.ShowIf(!showsForm && p.list.Search.Visible(), p.searchRow)

	p.notices.Show(slices.DeleteFunc(withoutObviousName(game.Notices, chosen), p.form.hasAnswered)...)
	p.endings.Show(withoutObviousName(game.Endings, chosen)...)
	p.play.SetText(p.playLabel())
	p.play.SetEnabled(!p.isBlocked())
	kit.ShowIf(game.Live.Status == model.StatusClosed && !p.isBlocked(), p.whenOpen)

	attempt, isBusy := p.attemptToShow(chosen)
	kit.ShowIf(isBusy, p.progress.root)
	p.progress.draw(attempt, !slices.Equal(chosen, []string{attempt.User}))
	p.files.draw(game, isBusy || len(game.Endings) > 0)
}

func (p *playPanel) drawList(chosen []string) {
	p.list.Draw(p.game, p.passwords.draw(p.game, chosen))
	_, group := p.list.Chosen(p.game)
	couldBeAGroup := len(chosen) > 1 && group == ""
	kit.ShowIf(couldBeAGroup, p.saveGroup)
	kit.ShowIf(!couldBeAGroup, p.playOnce)
}

// attemptToShow returns the first chosen account's attempt, or else any that the game has in hand.
func (p *playPanel) attemptToShow(chosen []string) (model.Attempt, bool) {
	for _, user := range chosen {
		if attempt, ok := p.game.Pending(user); ok {
			return attempt, true
		}
	}
	return p.game.AnyPending()
}

func (p *playPanel) playLabel() string {
	if p.game.Wait > 0 {
		return "Play in " + plain.Span(max(p.game.Wait, time.Second))
	}
	if p.showsForm() {
		return "Play"
	}
	users, group := p.list.Chosen(p.game)
	return nameWhoPlays(accountlist.Labels(p.game, users), group)
}

// nameWhoPlays returns the words for the Play button. Where it must, it shortens a name and keeps the count of the others.
func nameWhoPlays(labels []string, group string) string {
	const room = 18 // letters, after "Play as "
	switch {
	case group != "":
		return "Play as " + plain.Line(group)
	case len(labels) == 0:
		return "Play"
	case len(labels) == 1:
		return "Play as " + labels[0]
	}
	if both := labels[0] + " and " + labels[1]; len(labels) == 2 && len([]rune(both)) <= room {
		return "Play as " + both
	}
	others := " + " + plain.Number(len(labels)-1) + " more"
	return "Play as " + plain.Shorten(labels[0], room-len(others)) + others
}

// withoutObviousName leaves the account's name off the notices that are about the only one chosen.
func withoutObviousName(notices []notice.Notice, chosen []string) []notice.Notice {
	notices = slices.Clone(notices)
	for i := range notices {
		if slices.Equal(notices[i].Users, chosen) {
			notices[i].Who = ""
		}
	}
	return notices
}

// A progressCard shows how one attempt is getting on: its update, its login, or its place in the queue.
type progressCard struct {
	root               kit.Object
	who, title, detail *kit.Text
	whoRow             kit.Object
	bar                *kit.Bar
	button             *kit.Button
	shown              model.AttemptID
}

func newProgressCard(cancel func(model.AttemptID)) *progressCard {
	c := &progressCard{who: kit.Caption.Clip(""), title: kit.Strong.Clip(""), detail: kit.Small.Wrap(""), bar: kit.NewBar(0)}
	c.button = kit.Quiet.New("", func() { cancel(c.shown) })
	c.whoRow = kit.Column(0, c.who)
	heading := kit.Row(4, kit.Fill(kit.Column(0, c.whoRow, c.title)), c.button)
	c.root = kit.Card(kit.AccentWash, 12, kit.Column(6, heading, c.bar, c.detail))
	return c
}

// draw is told by needsName that it is not plain whose attempt this is.
func (c *progressCard) draw(attempt model.Attempt, needsName bool) {
	c.shown = attempt.ID
	c.title.Set(attempt.Title)
	c.detail.Set(attempt.Detail)
	c.who.Set(attempt.Label)
	kit.ShowIf(needsName && attempt.Label != "" && attempt.Stage != games.Updating, c.whoRow) // an update is for all who wait on it
	c.bar.Set(attempt.Share)
	kit.ShowIf(attempt.HasShare, c.bar)
	c.button.SetText(attempt.CancelLabel())
}
