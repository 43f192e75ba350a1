package gametab

import (
	"cmp"
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"porthole/games"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/plain"
)

// A playPanel is the right side of a game's tab: the account, and Play.
type playPanel struct {
	tools   parts.Tools
	actions Actions
	// game is as it was last drawn.
	game         model.Game
	showAccounts func()

	root           kit.Object
	name, password *kit.Field
	arrow          *kit.DropArrow
	remember       *parts.RememberRow
	notices        *parts.NoticeArea
	// endings tell how the last game ended. They are below Play, and so out of the keyboard's way to it.
	endings        *parts.NoticeArea
	play, whenOpen *kit.Button
	progress       *progressCard
	files          *filesRow
}

func newPlayPanel(tools parts.Tools, actions Actions, game model.Game, links kit.Object) *playPanel {
	p := &playPanel{
		tools:    tools,
		actions:  actions,
		game:     game,
		name:     kit.NewField(cmp.Or(game.UserHint, "User name"), ""),
		password: kit.NewPassword(""),
		progress: newProgressCard(actions.Cancel),
	}
	p.arrow = kit.NewDropArrow(p.listAccounts)
	p.name.ActionItem = p.arrow
	p.name.OnDown = p.listAccounts
	p.remember = parts.NewRememberRow(func() { p.confirmForgetting(p.user()) })
	p.fillIn(game.LastUsed(), "")
	p.name.OnChanged = func(string) {
		parts.Conceal(p.password)
		tools.Redraw()
	}
	p.notices = parts.NewNoticeArea(tools, p.cures())
	p.endings = parts.NewNoticeArea(tools, p.cures())
	p.play = kit.Hero.New("Play", p.submit)
	p.whenOpen = kit.Plain.New("Play when it opens", func() { p.start(games.Options{WhenOpen: true}) })
	p.files = newFilesRow(p.update, func() { actions.CheckFiles(game.ID) })
	p.root = kit.Column(12,
		kit.Labelled("Account", p.name),
		kit.Labelled("Password", p.password),
		p.notices.Root,
		p.remember.Root,
		p.play,
		p.whenOpen,
		p.files.root,
		p.progress.root,
		p.endings.Root,
		parts.UnencryptedWarning(game.Identity),
		kit.Grow(),
		links,
	)
	return p
}

func (p *playPanel) cures() parts.Cures {
	id := p.game.ID
	return parts.Cures{
		notice.PlayAnyway: func(n notice.Notice) {
			if slices.Equal(n.Users, []string{p.user()}) {
				p.start(games.Options{NoUpdate: true})
			} else {
				p.playTogether(n.Users, games.Options{NoUpdate: true})
			}
		},
		notice.AcceptSuggestion: func(n notice.Notice) { p.actions.AcceptSuggestion(id, n) },
		notice.ChooseFolder:     func(notice.Notice) { p.actions.EditGame(id) },
		notice.ChooseProgram: func(notice.Notice) {
			p.tools.ChooseFile(func(path string) {
				p.actions.ChangeGame(id, func(entry *config.Game) { entry.Command = config.Words{List: []string{path}} })
			})
		},
	}
}

func (p *playPanel) user() string { return parts.Typed(p.name) }

// fillIn switches to an account. Nothing typed for the last one carries over.
func (p *playPanel) fillIn(user, password string) {
	p.name.Replace(user)
	parts.Wipe(p.password)
	p.password.Replace(password)
	account, isRemembered := p.game.Account(user)
	p.remember.Tick.Select(isRemembered && !account.IsSaved)
}

func (p *playPanel) focus() {
	if p.user() == "" {
		p.tools.Focus(p.name)
	} else {
		p.tools.Focus(p.password)
	}
}

func (p *playPanel) isBlocked() bool {
	_, isPending := p.game.Pending(p.user())
	return p.game.Wait > 0 || p.user() != "" && isPending
}

func (p *playPanel) submit() { p.start(games.Options{}) }

func (p *playPanel) start(options games.Options) {
	account, _ := p.game.Account(p.user())
	switch {
	case p.isBlocked():
		return
	case p.user() == "":
		p.actions.Tell(p.game.ID, notice.Say("Type your user name first."))
	case p.password.Text != "" || account.IsSaved:
		parts.Conceal(p.password)
		seat := model.Seat{User: p.user(), Password: p.password.Text, Remember: p.remember.Tick.Selected() && !account.IsSaved}
		p.actions.Play(model.PlayRequest{Game: p.game.ID, Seats: []model.Seat{seat}, Options: options, Report: p.follow})
	case p.tools.Focused() == p.name: // Enter in the name is a natural way to reach the password, and no mistake
		p.actions.Tell(p.game.ID)
	default:
		p.actions.Tell(p.game.ID, notice.Say("Type your password first."))
	}
	p.focus()
	p.tools.Redraw()
}

// playTogether plays remembered accounts with one update. Any that has no saved login is asked for it.
func (p *playPanel) playTogether(users []string, options games.Options) {
	request := model.PlayRequest{Game: p.game.ID, Options: options, Report: p.follow}
	for _, user := range users {
		request.Seats = append(request.Seats, model.Seat{User: user})
	}
	p.actions.Play(request)
	p.tools.Redraw()
}

func (p *playPanel) follow(user string, reached model.Milestone) {
	switch {
	case user != p.user():
	case reached == model.LetIn:
		parts.Wipe(p.password) // the next person at this computer must not find it
	case reached == model.Stopped:
		p.tools.Focus(p.password)
	}
}

func (p *playPanel) update(options games.Options) {
	p.actions.Update(p.game.ID, options)
	p.focus()
	p.tools.Redraw()
}

// escape cancels only a login. A download or a place in the queue is too much to lose to a stray key.
func (p *playPanel) escape() {
	if attempt, ok := p.game.Pending(p.user()); ok && attempt.Stage == games.LoggingIn {
		p.actions.Cancel(attempt.ID)
	}
}

func (p *playPanel) confirmForgetting(user string) {
	p.tools.ShowDialog(parts.ForgetDialog(p.game.Name, user, func() {
		p.actions.Forget(p.game.ID, user, func(err error) {
			parts.TellIfFailed(p.tools, user+" was not forgotten")(err)
			if err == nil && p.user() == user {
				p.fillIn(p.game.LastUsed(), "")
				p.focus()
			}
		})
	}))
}

func (p *playPanel) listAccounts() {
	const mostListed = 8
	item := func(label, user string) *fyne.MenuItem {
		return &fyne.MenuItem{Label: plain.Shorten(label, 28), Checked: user != "" && user == p.user(), Action: func() {
			p.fillIn(user, "")
			p.focus()
		}}
	}
	accounts := p.game.Accounts
	if len(accounts) == 0 {
		return
	}
	var items []*fyne.MenuItem
	for _, account := range accounts[:min(len(accounts), mostListed)] {
		items = append(items, item(account.Label, account.User))
	}
	items = append(items, fyne.NewMenuItemSeparator(), item("Another account…", ""))
	if len(accounts) > mostListed {
		items = append(items, fyne.NewMenuItem("All "+plain.Count(len(accounts), "account")+"…", p.showAccounts))
	} else if len(accounts) > 1 {
		items = append(items, fyne.NewMenuItem("Play several…", p.showAccounts))
	}
	kit.DropDown(p.name, items)
}

func (p *playPanel) draw(game model.Game) {
	p.game = game
	account, isRemembered := game.Account(p.user())
	p.remember.Draw(isRemembered, account.IsSaved)
	kit.ShowIf(len(game.Accounts) > 0, p.arrow)
	if account.IsSaved {
		p.remember.Tick.Select(false) // or it would still be ticked for the next name typed
		parts.SetPlaceholder(p.password, parts.SavedPlaceholder)
	} else {
		parts.SetPlaceholder(p.password, "")
	}
	p.notices.Show(withoutObviousName(game.Notices, p.user())...)
	p.endings.Show(withoutObviousName(game.Endings, p.user())...)

	label := "Play"
	if game.Wait > 0 {
		label = "Play in " + plain.Span(max(game.Wait, time.Second))
	}
	p.play.SetText(label)
	p.play.SetEnabled(!p.isBlocked())
	kit.ShowIf(game.Live.Status == model.StatusClosed && !p.isBlocked(), p.whenOpen)

	attempt, isBusy := game.Pending(p.user())
	if !isBusy {
		attempt, isBusy = game.AnyPending()
	}
	kit.ShowIf(isBusy, p.progress.root)
	p.progress.draw(attempt)
	p.files.draw(game.Files, isBusy)
}

// withoutObviousName leaves the account's name off the notices that are about the one in the form.
func withoutObviousName(notices []notice.Notice, user string) []notice.Notice {
	notices = slices.Clone(notices)
	for i := range notices {
		if slices.Equal(notices[i].Users, []string{user}) {
			notices[i].Who = ""
		}
	}
	return notices
}
