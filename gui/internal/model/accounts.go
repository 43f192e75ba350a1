package model

import (
	"errors"
	"reflect"
	"sync"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/gui/internal/notice"
	"porthole/internal/names"
)

// Accounts is the remembered accounts of all games, and where their logins are saved. GameAccounts acts on those of one game.
type Accounts struct {
	loop     *loop
	banner   *Banner
	activity *Activity
	launcher *games.Launcher

	// reading keeps a slow reading from replacing a newer one. It is taken before the loop's lock.
	reading       sync.Mutex
	list          accounts.List
	hasPassphrase bool
	// books say what the accounts are called, by their game's id. The map is replaced, and never changed.
	books map[string]names.Book
}

// Reread reads the small file of names, and never the keyring. Unlike the other actions it
// waits for the disk, so the window's goroutine must not call it.
func (a *Accounts) Reread() {
	a.reading.Lock()
	defer a.reading.Unlock()
	list, err := a.launcher.Accounts.Load()
	hasPassphrase := a.launcher.Accounts.HasPassphrase()
	// The list and the books change only while reading is held, so they can be looked at without the loop's lock.
	books := a.books
	listHasChanged := !reflect.DeepEqual(list, a.list)
	if listHasChanged {
		books = a.readBooks(list)
	}

	var hasChanged bool
	var newlyRemembered []*attempt
	a.loop.locked(func() {
		newlyRemembered = a.activity.attempts().rememberedBetween(a.list, list)
		hasChanged = listHasChanged || hasPassphrase != a.hasPassphrase
		if listHasChanged && err == nil {
			a.dropOffersOfForgotten(list)
		}
		a.list = list
		a.books = books
		a.hasPassphrase = hasPassphrase
		if err != nil {
			isNew := a.banner.addOnce(notice.Of(err))
			hasChanged = hasChanged || isNew
		}
	})
	if hasChanged {
		a.loop.announce()
	}
	if listHasChanged {
		a.loop.tickEarly() // the clock works out what Steam has of each account and group
	}
	for _, attempt := range newlyRemembered {
		attempt.reach(Remembered)
	}
}

// rereadToons is for when an account's last toon, which it may be called after, has been saved or deleted. It waits for the disk.
func (a *Accounts) rereadToons() {
	a.reading.Lock()
	defer a.reading.Unlock()
	books := a.readBooks(a.list)
	if !reflect.DeepEqual(books, a.books) {
		a.loop.change(func() { a.books = books })
	}
}

func (a *Accounts) readBooks(list accounts.List) map[string]names.Book {
	books := map[string]names.Book{}
	for _, account := range list.Accounts {
		if books[account.Game] == nil {
			books[account.Game] = a.launcher.Names(list, account.Game)
		}
	}
	return books
}

// dropOffersOfForgotten is given the list that is about to replace the present one. It needs the lock held.
func (a *Accounts) dropOffersOfForgotten(next accounts.List) {
	for _, account := range a.list.Accounts {
		if _, isRemembered := next.Find(account.Game, account.User); !isRemembered {
			a.banner.dropOffersToSave(account.Game, account.User)
		}
	}
}

func (a *Accounts) edit(change func(*accounts.Store) error) {
	a.loop.startInOrder(func() {
		a.banner.warnThat(notSavedWords, change(a.launcher.Accounts))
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
		err := change(a.launcher.Accounts)
		a.Reread()
		a.loop.reply(done, err)
	})
}
