package model

import (
	"context"
	"errors"
	"slices"
	"time"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/gui/internal/notice"
	"porthole/internal/companion"
	"porthole/internal/names"
)

// Account is a remembered account. Its saved password is never in a snapshot.
type Account struct {
	User     string
	Nickname string
	// Label is what to call it, and Full is that with the user name. Name is for a place that shows the user name anyway.
	Label, Full, Name string
	// IsSaved says that it can play without its password being typed.
	IsSaved bool
	// WasRefused says that its saved login has not served since it last played, so the password may have changed.
	WasRefused bool
	LastUsed   time.Time
	Played     time.Duration
	// Toon is the one that it played last. It has no Name if there is none.
	Toon companion.Likeness
}

// Group is accounts that are played together.
type Group = accounts.Group

// GameAccounts is one game's accounts, and what the window has learnt of them.
type GameAccounts struct {
	loop     *loop
	launcher *games.Launcher
	banner   *Banner
	all      *Accounts
	prompter prompter
	entry    *Entry
	notices  *Notices

	played map[string]time.Duration // by user
	// refused are the remembered users whose saved login has not served since they last played.
	refused map[string]bool
}

// Rename gives an account a nickname; "" takes it away.
func (a *GameAccounts) Rename(user, nickname string) {
	a.all.edit(func(store *accounts.Store) error { return store.SetNickname(a.entry.id, user, nickname) })
}

// Move swaps an account with the one before it, for a step of -1, or after it, for 1. Then it calls done.
func (a *GameAccounts) Move(user string, step int, done func()) {
	a.all.edit(func(store *accounts.Store) error { return store.Move(a.entry.id, user, step) })
	a.loop.startInOrder(func() { a.loop.window.Deliver(done) })
}

// SetGroup makes accounts a group. With none, it removes the group.
func (a *GameAccounts) SetGroup(name string, users []string) {
	a.all.edit(func(store *accounts.Store) error { return store.SetGroup(a.entry.id, name, users) })
}

// RenameGroup gives a group another name. Its shortcuts go on working.
func (a *GameAccounts) RenameGroup(name, newName string) {
	a.all.edit(func(store *accounts.Store) error { return store.RenameGroup(a.entry.id, name, newName) })
}

// SaveAgain carries out the cure of that name. If the keyring still does not take the password, the
// offer comes back, now with the passphrase as well, for a player who cannot unlock the keyring.
func (a *GameAccounts) SaveAgain(offer notice.Notice) {
	a.loop.start(func() {
		err := saveAfterAll(offer)
		a.all.Reread()
		a.loop.change(func() {
			switch {
			case errors.Is(err, accounts.ErrNoKeyring):
				offer.Cures = []notice.Cure{notice.SaveAgain, notice.UsePassphrase}
				a.banner.add(offer)
			case err != nil:
				a.banner.add(notice.Of(err))
			default:
				saved := notice.Say("The password of " + a.label(offer.Users[0]) + " is saved.")
				saved.Users = offer.Users
				a.notices.add(saved, false)
			}
		})
	})
}

// Forget removes an account and its saved login, and gives up any login of it that is under way.
func (a *GameAccounts) Forget(user string, done func(error)) {
	a.loop.start(func() { a.loop.reply(done, a.forget(user)) })
}

func (a *GameAccounts) forget(user string) error {
	var g *games.Game
	a.loop.locked(func() { g = a.entry.gameOrStandIn() })
	warning, err := a.launcher.Forget(a.loop.life, g, user, a.prompter.about(g, user))
	a.banner.Warn(warning)
	if err == nil {
		a.loop.change(func() {
			a.notices.dropAllOf(user)
			a.setRefused(user, false)
		})
	}
	a.all.Reread()
	a.rereadPlayed()
	return err
}

func (a *GameAccounts) forgetAll() error {
	var users []string
	a.loop.locked(func() { users = a.users() })
	for _, user := range users {
		if err := a.forget(user); err != nil {
			return err
		}
	}
	return nil
}

// Register creates an account on the game's server. After cancel, done gets context.Canceled.
func (a *GameAccounts) Register(drawn Identity, account auth.NewAccount, done func(error)) (cancel func()) {
	ctx, cancel := context.WithCancel(a.loop.life)
	var g *games.Game
	a.loop.locked(func() { g = a.entry.gameAsDrawn(drawn) })
	a.loop.start(func() {
		defer cancel()
		if g == nil {
			a.loop.reply(done, errGameIsGone)
			return
		}
		registrar, err := g.Registrar()
		if err == nil {
			err = games.Register(ctx, registrar, account, a.prompter.about(g, account.User))
		}
		if ctx.Err() != nil {
			err = ctx.Err()
		}
		a.loop.reply(done, err)
	})
	return cancel
}

// rereadPlayed reads how long each account has played.
func (a *GameAccounts) rereadPlayed() {
	played := a.launcher.Runs.Played(a.entry.id)
	a.loop.change(func() { a.played = played })
}

// The methods below need the lock held.

func (a *GameAccounts) setRefused(user string, wasRefused bool) { a.refused[user] = wasRefused }

func (a *GameAccounts) users() []string { return usersOf(a.all.list.Of(a.entry.id)) }

// label returns what to call an account, fit to show on one line.
func (a *GameAccounts) label(user string) string { return a.book().Shown(user) }

func (a *GameAccounts) book() names.Book { return a.all.books[a.entry.id] }

// withPresentNames returns a copy of some notices, in which an account that has been renamed since has its new name.
func (a *GameAccounts) withPresentNames(notices []notice.Notice) []notice.Notice {
	notices = slices.Clone(notices)
	for i, said := range notices {
		if said.Who != "" && len(said.Users) == 1 {
			notices[i].Who = a.label(said.Users[0])
		}
	}
	return notices
}

func (a *GameAccounts) views(lastToons map[string]companion.Likeness) []Account {
	var views []Account
	for _, account := range a.all.list.Of(a.entry.id) {
		called := a.book().Account(account.User)
		views = append(views, Account{
			User:       account.User,
			Nickname:   account.Nickname,
			Label:      a.label(account.User),
			Full:       called.Full(),
			Name:       called.Name,
			IsSaved:    account.HasSecret(a.entry.game.Origin),
			WasRefused: a.refused[account.User],
			LastUsed:   account.LastUsed,
			Played:     a.played[account.User],
			Toon:       lastToons[account.User],
		})
	}
	return views
}

func usersOf(list []accounts.Account) []string {
	var users []string
	for _, account := range list {
		users = append(users, account.User)
	}
	return users
}
