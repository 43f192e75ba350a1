package model

import (
	"errors"
	"reflect"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/gui/internal/notice"
)

// Accounts is the actions on remembered accounts.
type Accounts struct{ state *state }

// Reread reads the small file of names, and never the keyring. Unlike the other actions it
// waits for the disk, so the window's goroutine must not call it.
func (a Accounts) Reread() {
	s := a.state
	s.readingAccounts.Lock()
	defer s.readingAccounts.Unlock()
	list, err := s.launcher.Accounts.Load()
	hasPassphrase := s.launcher.Accounts.HasPassphrase()

	var hasChanged bool
	var newlyRemembered []*attempt
	s.locked(func() {
		newlyRemembered = s.attempts.rememberedBetween(s.accounts, list)
		hasChanged = !reflect.DeepEqual(list, s.accounts) || hasPassphrase != s.hasPassphrase
		s.accounts = list
		s.hasPassphrase = hasPassphrase
		if err != nil {
			isNew := s.warnings.AddOnce(notice.Of(err))
			hasChanged = hasChanged || isNew
		}
	})
	if hasChanged {
		nudge(s.changes)
	}
	for _, attempt := range newlyRemembered {
		attempt.reach(Remembered)
	}
}

func (a Accounts) edit(change func(*accounts.Store) error) {
	a.state.startInOrder(func() {
		a.state.warnThat(notSavedWords, change(a.state.launcher.Accounts))
		a.Reread()
	})
}

// CreatePassphrase makes the locked file that saved logins then go into. If the offer to do so
// came with a warning of a password that was not saved, it saves that password too.
func (a Accounts) CreatePassphrase(passphrase string, offer notice.Notice, done func(error)) {
	a.editSecrets(done, func(store *accounts.Store) error {
		if err := store.CreatePassphrase(passphrase); err != nil {
			return err
		}
		return saveAfterAll(offer)
	})
}

// SaveAfterAll saves the password that a warning says was not saved, now that there is a locked file for it.
func (a Accounts) SaveAfterAll(offer notice.Notice, done func(error)) {
	a.editSecrets(done, func(*accounts.Store) error { return saveAfterAll(offer) })
}

func saveAfterAll(offer notice.Notice) error {
	if notSaved, ok := errors.AsType[*games.NotSaved](offer.Cause); ok {
		return notSaved.Retry()
	}
	return nil
}

// RemovePassphrase deletes the locked file, and the logins in it.
func (a Accounts) RemovePassphrase(done func(error)) {
	a.editSecrets(done, (*accounts.Store).RemovePassphrase)
}

func (a Accounts) editSecrets(done func(error), change func(*accounts.Store) error) {
	a.state.start(func() {
		err := change(a.state.launcher.Accounts)
		a.Reread()
		a.state.reply(done, err)
	})
}
