package parts

import (
	"fmt"

	"porthole/gui/internal/dialog"
	"porthole/gui/kit"
)

// SavedPlaceholder is what a password field shows while the saved login would serve.
// A saved password never enters a field, so it can be neither revealed nor copied.
const SavedPlaceholder = "•••••••• (saved)"

// RememberRow is the line under a password field: Remember me, or the way to forget.
type RememberRow struct {
	Root kit.Object
	Tick *kit.Button

	isSaved *kit.Text
	forget  *kit.Button
}

// NewRememberRow returns a row whose box is not ticked.
func NewRememberRow(forget func()) *RememberRow {
	r := &RememberRow{
		Tick:    kit.NewCheck("Remember me", false, nil),
		isSaved: kit.Small.Label("Remembered on this computer"),
		forget:  kit.Link.New("Forget", forget),
	}
	r.Root = kit.Sized(0, 28, kit.Row(0, r.Tick, r.isSaved, kit.Grow(), r.forget))
	return r
}

// Draw shows whether the account is remembered, and whether its login is saved too.
func (r *RememberRow) Draw(isRemembered, isSaved bool) {
	kit.ShowIf(!isSaved, r.Tick)
	kit.ShowIf(isSaved, r.isSaved)
	kit.ShowIf(isRemembered, r.forget)
}

// ForgetDialog asks before an account is forgotten.
func ForgetDialog(gameName, user string, forget func()) *dialog.Dialog {
	const text = "Porthole will forget this account and its saved login. It stays on %s, and you can log in again with its password."
	return dialog.Confirmation("Forget "+user+"?", fmt.Sprintf(text, gameName), "Forget", forget)
}
