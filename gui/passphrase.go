package gui

import (
	"context"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// Passphrase implements games.Player.
func (a asker) Passphrase(ctx context.Context, again bool) (string, error) {
	return a.ask(ctx, func() (*dialog, *kit.Field) {
		field, problems := kit.NewPassword("Passphrase"), newNoticeArea(a.w)
		if again {
			problems.fail("", accounts.ErrWrongPassphrase)
		}
		words := kit.Body.Wrap("Your saved logins are locked. They stay unlocked until you close Porthole.")
		return &dialog{title: "Unlock your saved logins", about: a.about(), body: []kit.Object{problems.root, words, field}, yes: "Unlock", no: "Cancel"}, field
	})
}

// choosePassphrase makes the locked file, and then runs next in the background, if it is not nil.
func (w *window) choosePassphrase(next func() error) {
	first, again, problems := kit.NewPassword(""), kit.NewPassword(""), newNoticeArea(w)
	w.present(&dialog{
		title: "Choose a passphrase", yes: "Lock my logins", no: "Cancel",
		body: []kit.Object{
			kit.Body.Wrap("Porthole will keep your logins in a file that only this passphrase opens. Those already saved move there the next time they play. If you forget it, you only have to type your passwords again."),
			problems.root, kit.Labelled("Passphrase", first), kit.Labelled("The same again", again),
		},
		ready: func() bool {
			err := accounts.CheckPassphrase(first.Text)
			if err == nil && first.Text != again.Text {
				err = auth.Invalid("the two are not the same")
			}
			problems.clear()
			problems.fail("", err)
			return err == nil
		},
		done: func(yes bool) {
			if passphrase := first.Text; yes {
				w.changeSecrets(func(store *accounts.Store) error {
					if err := store.CreatePassphrase(passphrase); err != nil || next == nil {
						return err
					}
					return next()
				})
			}
		},
	})
}

func (w *window) changeSecrets(change func(*accounts.Store) error) {
	w.background(func(context.Context) error { return change(w.launcher.Accounts) }, func(err error) {
		if w.readAccounts(); err != nil {
			w.tell("That did not work", plain.Sentence(err.Error()))
		}
	})
}

// saveWithPassphrase is the way out that the banner offers when there is no keyring.
func (w *window) saveWithPassphrase(retry func() error) {
	if w.launcher.Accounts.HasPassphrase() {
		w.changeSecrets(func(*accounts.Store) error { return retry() })
	} else {
		w.choosePassphrase(retry)
	}
}
