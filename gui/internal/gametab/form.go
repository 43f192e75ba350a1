package gametab

import (
	"cmp"

	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
)

// A loginForm is the fields for an account that is not in the list.
type loginForm struct {
	// isOpen keeps it in the list's place. A game with no remembered account shows it anyway.
	isOpen bool
	title  string

	fields         kit.Object
	name, password *kit.Field
	remember       *parts.RememberRow
}

func newLoginForm(tools parts.Tools, game model.Identity, forget func(user string)) *loginForm {
	f := &loginForm{name: kit.NewField(cmp.Or(game.UserHint, "User name"), ""), password: kit.NewPassword("")}
	f.remember = parts.NewRememberRow(func() { forget(f.user()) })
	f.fields = kit.Column(12, kit.Labelled("Account", f.name), kit.Labelled("Password", f.password))
	f.name.OnChanged = func(name string) {
		if name != "" { // an account that another Porthole remembers meanwhile must not take the form away
			f.isOpen = true
		}
		parts.Conceal(f.password)
		tools.Redraw()
	}
	return f
}

func (f *loginForm) user() string { return parts.Typed(f.name) }

// open shows the form afresh. Nothing typed for the last account carries over.
func (f *loginForm) open(user string, remember bool) {
	f.isOpen = true
	f.title = "Play without saving"
	if remember {
		f.title = "Add an account"
	}
	parts.Wipe(f.password)
	f.remember.Tick.Select(remember)
	f.name.Replace(user)
}

// close leaves no password for the next person at this computer to find.
func (f *loginForm) close() {
	f.isOpen = false
	parts.Wipe(f.password)
}

func (f *loginForm) seat(game model.Game) model.Seat {
	account, _ := game.Account(f.user())
	return model.Seat{User: f.user(), Password: f.password.Text, Remember: f.remember.Tick.Selected() && !account.IsSaved}
}

// firstField returns where the player would start typing.
func (f *loginForm) firstField() *kit.Field {
	if f.user() == "" {
		return f.name
	}
	return f.password
}

func (f *loginForm) draw(game model.Game) {
	account, isRemembered := game.Account(f.user())
	f.remember.Draw(isRemembered, account.IsSaved)
	if account.IsSaved {
		parts.SetPlaceholder(f.password, parts.SavedPlaceholder)
	} else {
		parts.SetPlaceholder(f.password, "")
	}
}
