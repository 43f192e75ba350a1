package gametab

import (
	"slices"

	"porthole/games"
	"porthole/gui/internal/accountlist"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
)

// This file is what the play panel does when the player acts, or an attempt reaches a milestone.

func (p *playPanel) submit() { p.start(games.Options{}) }

func (p *playPanel) start(options games.Options) {
	if p.isBlocked() {
		return
	}
	var seats []model.Seat
	if p.showsForm() {
		seats = p.seatsFromForm()
	} else {
		seats = p.seatsFromList()
	}
	if seats != nil {
		p.plays.Start(model.PlayRequest{Game: p.game.Identity, Seats: seats, Options: options, Report: p.followAttempt})
	}
	p.tools.Redraw()
	p.focus()
}

// seatsFromForm returns nil, and says what is missing, if the form is not filled in.
func (p *playPanel) seatsFromForm() []model.Seat {
	seat, isEnough := p.form.password.Seat(p.game, p.form.user())
	switch {
	case seat.User == "":
		p.tabNotices.Set(notice.Say(typeYourName))
	case isEnough:
		p.form.isOpen = true
		return []model.Seat{seat}
	case p.tools.Focused() == p.form.name: // Enter in the name is a natural way to reach the password, and no mistake
		p.tabNotices.Set()
	default:
		p.tabNotices.Set(notice.Say(typeYourPassword))
	}
	return nil
}

// seatsFromList returns nil, and asks for the first password that is missing, if any is.
func (p *playPanel) seatsFromList() []model.Seat {
	p.list.PinCursor()
	var seats []model.Seat
	for _, user := range p.chosen() {
		if !p.isIdle(user) {
			continue
		}
		account, _ := p.game.Account(user)
		seat := model.Seat{User: user, Password: p.passwords.typedFor(p.game, user)}
		if seat.Password != "" || !account.IsSaved {
			box := p.passwords.of(user)
			seat.Remember = !account.IsSaved && box.remember.Selected()
			box.isOpen = true
			parts.Conceal(box.field)
		}
		if seat.Password == "" && !account.IsSaved {
			p.tabNotices.Set(notice.Say("Type the password of " + account.Label + " first."))
			return nil
		}
		seats = append(seats, seat)
	}
	return seats
}

// followAttempt takes a password off the screen once its server has accepted it. Until the game has
// started it is kept out of sight, so that a player who leaves the queue need not type it again.
func (p *playPanel) followAttempt(user string, reached model.Milestone) {
	isOfTheForm := user == p.form.user()
	box := p.passwords[user]
	account, _ := p.game.Account(user)
	switch {
	case reached == model.Remembered && isOfTheForm:
		typed := p.form.password.Field.Text
		p.form.abandon()
		p.list.Choose(accountlist.Key{User: user})
		p.passwords.of(user).field.Replace(typed)
	case reached == model.Queued && box != nil:
		box.isOpen = false
	case reached == model.LetIn:
		p.passwords.close(user)
		if isOfTheForm {
			p.form.finish()
		}
	case reached == model.NotLetIn && box != nil && !box.isOpen && account.IsSaved:
		p.passwords.close(user) // it has been saved meanwhile, and a saved password is never shown
	}
	// A double click on Play leaves the keyboard nowhere.
	wantsKeyboard := reached == model.NotLetIn || p.tools.Focused() == nil
	if wantsKeyboard && slices.Equal(p.chosen(), []string{user}) {
		p.tools.Redraw()
		p.focus()
	}
}

// focus puts the keyboard in the first field that needs filling, or else on the list.
func (p *playPanel) focus() {
	if p.showsForm() {
		p.tools.Focus(p.form.firstField())
		return
	}
	p.list.PinCursor() // or a login elsewhere would move the choice, and with it the field being typed in
	p.list.Focus()
	p.list.RevealCursor()
	withFields := slices.DeleteFunc(slices.Clone(p.chosen()), func(user string) bool { return !p.passwords.shows(p.game, user) })
	if len(withFields) == 0 {
		return
	}
	firstEmpty := slices.IndexFunc(withFields, func(user string) bool { return p.passwords.of(user).field.Text == "" })
	user := withFields[max(firstEmpty, 0)]
	p.list.ClearSearchIfItHides(user) // or the password would be typed into the search field, for all to read
	p.tools.Focus(p.passwords.of(user).field)
}

// escape cancels a login, but not a download or a place in the queue, which are too much to lose
// to a stray key. With no login to cancel, it takes one step back.
func (p *playPanel) escape() {
	hasCancelled := false
	for _, user := range p.chosen() {
		if attempt, ok := p.game.Pending(user); ok && attempt.Stage == games.LoggingIn {
			p.plays.Cancel(attempt.ID)
			hasCancelled = true
		}
	}
	switch {
	case hasCancelled:
	case len(p.game.Accounts) == 0:
		p.tabNotices.Clear()
	case p.showsForm():
		p.closeForm()
	default:
		p.passwords.closeAllBut(nil)
		p.tabNotices.Clear()
		p.list.StepBack()
		p.list.Focus()
	}
}

func (p *playPanel) openForm(user string, remember bool) {
	p.passwords.closeAllBut(nil)
	p.form.open(user, remember)
	p.tabNotices.Clear()
	p.tools.Redraw()
	p.focus()
}

func (p *playPanel) closeForm() {
	p.form.abandon()
	p.tabNotices.Set()
	p.tools.Redraw()
	p.focus()
}

// choose makes these users the ones that Play starts. One who is not remembered goes in the form.
func (p *playPanel) choose(users []string) {
	if _, isRemembered := p.game.Account(users[0]); !isRemembered {
		p.openForm(users[0], false)
		return
	}
	p.form.abandon()
	p.passwords.closeAllBut(nil)
	p.list.ChooseSeveral(users)
	p.focus()
}

func (p *playPanel) chooseGroup(name string) {
	p.form.abandon()
	p.passwords.closeAllBut(nil)
	p.list.Choose(accountlist.Key{Group: name})
	p.focus()
}

func (p *playPanel) followChoice() {
	p.passwords.closeAllBut(p.chosen())
	p.tools.Redraw()
}

func (p *playPanel) changePassword(user string) {
	p.list.Choose(accountlist.Key{User: user})
	p.passwords.close(user)
	p.passwords.of(user).isOpen = true
	p.tools.Redraw()
	p.focus()
}

func (p *playPanel) move(user string, step int) { p.accounts.Move(user, step, p.list.RevealCursor) }

func (p *playPanel) dropForgotten(user string) {
	p.passwords.close(user)
	if p.form.user() == user {
		p.form.abandon()
	}
	p.tools.Redraw()
	p.focus()
}

func (p *playPanel) update(options games.Options) {
	p.plays.Update(options)
	p.tools.Redraw()
	p.focus()
}
