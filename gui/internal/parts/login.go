package parts

import (
	"fmt"

	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/kit"
)

// Password is a form's password field, and the line under it: Remember me, or the way to forget.
// A saved password never enters the field, so it can be neither revealed nor copied.
type Password struct {
	Field *kit.Field
	// RememberRow holds Remember.
	RememberRow kit.Object
	Remember    *kit.Button

	isSaved *kit.Text
	forget  *kit.Button
}

// NewPassword returns an empty field, whose box is not ticked.
func NewPassword(tools Tools, forget func()) *Password {
	p := &Password{
		Field:    kit.NewPassword(""),
		Remember: kit.NewCheck("Remember me", false, func(bool) { tools.Redraw() }),
		isSaved:  kit.Small.Label("Remembered on this computer"),
		forget:   kit.Link.New("Forget", forget),
	}
	p.RememberRow = kit.Sized(0, 28, kit.Row(0, p.Remember, p.isSaved, kit.Grow(), p.forget))
	return p
}

// Draw shows whether a game remembers a user, and has saved their login too.
func (p *Password) Draw(game model.Game, user string) {
	account, isRemembered := game.Account(user)
	kit.ShowIf(!account.IsSaved, p.Remember)
	kit.ShowIf(account.IsSaved, p.isSaved)
	kit.ShowIf(isRemembered, p.forget)
	if account.IsSaved {
		SetPlaceholder(p.Field, "•••••••• (saved)")
	} else {
		SetPlaceholder(p.Field, "")
	}
}

// Seat returns a user's login as it is filled in, and whether that is enough to log in with. It hides a password that was revealed.
func (p *Password) Seat(game model.Game, user string) (seat model.Seat, isEnough bool) {
	Conceal(p.Field)
	account, _ := game.Account(user)
	seat = model.Seat{User: user, Password: p.Field.Text, Remember: p.Remember.Selected() && !account.IsSaved}
	return seat, seat.Password != "" || account.IsSaved
}

// ForgetDialog asks before an account is forgotten.
func ForgetDialog(gameName, user string, forget func()) *dialog.Dialog {
	const text = "Porthole will forget this account, and all that it has saved about it. " +
		"It stays on %s, and you can log in again with its password."
	return dialog.Confirmation("Forget "+user+"?", fmt.Sprintf(text, gameName), "Forget", forget)
}
