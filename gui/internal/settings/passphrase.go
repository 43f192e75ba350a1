package settings

import (
	"porthole/auth/accounts"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/fault"
)

// PassphraseDialog asks for a new passphrase, twice.
func PassphraseDialog(tools parts.Tools, chosen func(passphrase string)) *dialog.Dialog {
	const words = "Porthole will keep your logins in a file that only this passphrase opens. " +
		"Those already saved move there the next time they play. If you forget it, you only have to type your passwords again."
	first, again := kit.NewPassword(""), kit.NewPassword("")
	problems := parts.NewNoticeArea(tools, nil)
	return &dialog.Dialog{
		Title: "Choose a passphrase",
		Body: []kit.Object{
			kit.Body.Wrap(words),
			problems.Root,
			kit.Labelled("Passphrase", first),
			kit.Labelled("The same again", again),
		},
		Yes: "Lock my logins",
		No:  "Cancel",
		Ready: func() bool {
			err := accounts.CheckPassphrase(first.Text)
			if err == nil && first.Text != again.Text {
				err = fault.WrongInput.New("the two are not the same")
			}
			problems.ShowError(err)
			return err == nil
		},
		OnYes: func() { chosen(first.Text) },
	}
}
