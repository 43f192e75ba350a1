package model

import (
	"context"
	"time"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/internal/companion"
	"porthole/internal/text/plain"
)

// Account is a remembered account. Its saved password is never in a snapshot.
type Account struct {
	User     string
	Nickname string
	// Label is the nickname, or else the user name, fit to show on one line.
	Label string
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

// views needs the lock held.
func (a Accounts) views(g *games.Game) []Account {
	t := a.state.tab(g.ID)
	var views []Account
	for _, account := range a.state.accounts.Of(g.ID) {
		views = append(views, Account{
			User:       account.User,
			Nickname:   account.Nickname,
			Label:      plain.Line(account.Label()),
			IsSaved:    account.HasSecret(g.Origin),
			WasRefused: t.refused[account.User],
			LastUsed:   account.LastUsed,
			Played:     t.played[account.User],
			Toon:       t.liveNews.lastToons[account.User],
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

// rereadPlayed reads how long each of a game's accounts has played.
func (a Accounts) rereadPlayed(game string) {
	played := a.state.launcher.Runs.Played(game)
	a.state.change(func() { a.state.tab(game).played = played })
}

// Rename gives an account a nickname; "" takes it away.
func (a Accounts) Rename(game, user, nickname string) {
	a.edit(func(store *accounts.Store) error { return store.SetNickname(game, user, nickname) })
}

// Move swaps an account with the one before it, for a step of -1, or after it, for 1. Then it calls done.
func (a Accounts) Move(game, user string, step int, done func()) {
	a.edit(func(store *accounts.Store) error { return store.Move(game, user, step) })
	a.state.startInOrder(func() { a.state.window.Deliver(done) })
}

// SetGroup makes accounts a group. With none, it removes the group.
func (a Accounts) SetGroup(game, name string, users []string) {
	a.edit(func(store *accounts.Store) error { return store.SetGroup(game, name, users) })
}

// Forget removes an account and its saved login.
func (a Accounts) Forget(game, user string, done func(error)) {
	a.state.start(func() { a.state.reply(done, a.forget(game, user)) })
}

func (a Accounts) forget(game, user string) error {
	s := a.state
	var g *games.Game
	s.locked(func() { g = s.gameOrStandIn(game) })
	warning, err := s.launcher.Forget(s.life, g, user, asker{state: s, game: g, user: user})
	s.warn(warning)
	if err == nil {
		s.change(func() { s.tab(game).forget(user) })
	}
	a.Reread()
	a.rereadPlayed(game)
	return err
}

func (a Accounts) forgetAll(game string) error {
	var own []accounts.Account
	a.state.locked(func() { own = a.state.accounts.Of(game) })
	for _, account := range own {
		if err := a.forget(game, account.User); err != nil {
			return err
		}
	}
	return nil
}

// Register creates an account on a game's server. After cancel, done gets context.Canceled.
func (a Accounts) Register(game Identity, account auth.NewAccount, done func(error)) (cancel func()) {
	s := a.state
	ctx, cancel := context.WithCancel(s.life)
	var g *games.Game
	s.locked(func() { g = s.gameAsDrawn(game) })
	s.start(func() {
		defer cancel()
		if g == nil {
			s.reply(done, errGameIsGone)
			return
		}
		registrar, err := g.Registrar()
		if err == nil {
			err = games.Register(ctx, registrar, account, asker{state: s, game: g, user: account.User})
		}
		if ctx.Err() != nil {
			err = ctx.Err()
		}
		s.reply(done, err)
	})
	return cancel
}
