package model

import (
	"errors"
	"reflect"
	"sync"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/gui/internal/notice"
)

// Accounts is the remembered accounts of all games, and where their logins are saved. GameAccounts acts on those of one game.
type Accounts struct {
	loop     *loop
	banner   *Banner
	activity *Activity
	store    *accounts.Store

	// reading keeps a slow reading from replacing a newer one. It is taken before the loop's lock.
	reading       sync.Mutex
	list          accounts.List
	hasPassphrase bool
}

// Reread reads the small file of names, and never the keyring. Unlike the other actions it
// waits for the disk, so the window's goroutine must not call it.
func (a *Accounts) Reread() {
	a.reading.Lock()
	defer a.reading.Unlock()
	list, err := a.store.Load()
	hasPassphrase := a.store.HasPassphrase()

	var hasChanged bool
	var newlyRemembered []*attempt
	a.loop.locked(func() {
		newlyRemembered = a.activity.attempts().rememberedBetween(a.list, list)
		hasChanged = !reflect.DeepEqual(list, a.list) || hasPassphrase != a.hasPassphrase
		a.list = list
		a.hasPassphrase = hasPassphrase
		if err != nil {
			isNew := a.banner.addOnce(notice.Of(err))
			hasChanged = hasChanged || isNew
		}
	})
	if hasChanged {
		a.loop.announce()
	}
	for _, attempt := range newlyRemembered {
		attempt.reach(Remembered)
	}
}

func (a *Accounts) edit(change func(*accounts.Store) error) {
	a.loop.startInOrder(func() {
		a.banner.warnThat(notSavedWords, change(a.store))
		a.Reread()
	})
}

// CreatePassphrase makes the locked file that saved logins then go into. If the offer to do so
// came with a warning of a password that was not saved, it saves that password too.
func (a *Accounts) CreatePassphrase(passphrase string, offer notice.Notice, done func(error)) {
	a.editSecrets(done, func(store *accounts.Store) error {
		if err := store.CreatePassphrase(passphrase); err != nil {
			return err
		}
		return saveAfterAll(offer)
	})
}

// SaveAfterAll saves the password that a warning says was not saved, now that there is a locked file for it.
func (a *Accounts) SaveAfterAll(offer notice.Notice, done func(error)) {
	a.editSecrets(done, func(*accounts.Store) error { return saveAfterAll(offer) })
}

func saveAfterAll(offer notice.Notice) error {
	if notSaved, ok := errors.AsType[*games.NotSaved](offer.Cause); ok {
		return notSaved.Retry()
	}
	return nil
}

// RemovePassphrase deletes the locked file, and the logins in it.
func (a *Accounts) RemovePassphrase(done func(error)) {
	a.editSecrets(done, (*accounts.Store).RemovePassphrase)
}

func (a *Accounts) editSecrets(done func(error), change func(*accounts.Store) error) {
	a.loop.start(func() {
		err := change(a.store)
		a.Reread()
		a.loop.reply(done, err)
	})
}

// label returns an account's nickname, or else its name. It needs the lock held.
func (a *Accounts) label(game, user string) string {
	account, _ := a.list.Find(game, user)
	return account.Label()
}
