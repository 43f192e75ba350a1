package gametab

import (
	"cmp"

	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
)

// The reminders for a form that is not filled in.
const (
	typeYourName     = "Type your user name first."
	typeYourPassword = "Type your password first."
)

// A loginForm is the fields for an account that is not in the list.
type loginForm struct {
	// isOpen keeps it in the list's place. A game with no remembered account shows it anyway.
	isOpen bool

	fields   kit.Object
	name     *kit.Field
	password *parts.Password
}

func newLoginForm(tools parts.Tools, game model.Identity, forget func(user string)) *loginForm {
	f := &loginForm{name: kit.NewField(cmp.Or(game.UserHint, "User name"), "")}
	f.password = parts.NewPassword(tools, func() { forget(f.user()) })
	f.fields = kit.Column(12, kit.Labelled("Account", f.name), kit.Labelled("Password", f.password.Field))
	f.name.OnChanged = func(name string) {
		if name != "" { // an account that another Porthole remembers meanwhile must not take the form away
			f.isOpen = true
		}
		parts.Conceal(f.password.Field)
		tools.Redraw()
	}
	f.password.Field.OnChanged = func(string) { tools.Redraw() }
	return f
}

// hasAnswered reports whether a notice is a reminder that the player has since followed.
func (f *loginForm) hasAnswered(n notice.Notice) bool {
	return n.Text == typeYourName && f.user() != "" || n.Text == typeYourPassword && f.password.Field.Text != ""
}

func (f *loginForm) user() string { return parts.Typed(f.name) }

func (f *loginForm) title() string {
	if f.password.Remember.Selected() {
		return "Add an account"
	}
	return "Play without saving"
}

// open shows the form afresh. Nothing typed for the last account carries over.
func (f *loginForm) open(user string, remember bool) {
	f.isOpen = true
	parts.Wipe(f.password.Field)
	f.password.Remember.Select(remember)
	f.name.Replace(user)
}

// finish is for a login that has been accepted. It leaves neither a password nor a tick for the next
// person at this computer. The name stays, for another game in a moment.
func (f *loginForm) finish() {
	f.isOpen = false
	parts.Wipe(f.password.Field)
	f.password.Remember.Select(false)
}

// abandon is finish for a form that the player has left. Without its name, a login that it began has no more to do with it.
func (f *loginForm) abandon() {
	f.finish()
	f.name.SetText("")
}

// firstField returns where the player would start typing.
func (f *loginForm) firstField() *kit.Field {
	if f.user() == "" {
		return f.name
	}
	return f.password.Field
}
