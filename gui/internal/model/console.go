package model

import (
	"context"
	"errors"
	"time"

	"porthole/auth/mmoadmin"
	"porthole/games"
	"porthole/gui/internal/notice"
)

// Console is the state of an operator's tab.
type Console struct {
	Stage    ConsoleStage
	Uptime   Fetched[time.Duration]
	Summary  Fetched[mmoadmin.Summary]
	Realms   Fetched[[]mmoadmin.Realm]
	Accounts Fetched[AccountsPage]
}

// ConsoleStage is whether the operator is signed in.
type ConsoleStage int

// The stages of a console.
const (
	SignedOut ConsoleStage = iota
	SigningIn
	SignedIn
)

// Fetched is a server's last answer to one request.
type Fetched[T any] struct {
	// Revision differs for each answer, and is 0 before the first.
	Revision int
	Value    T
	Err      error
}

// IsNotOffered reports whether the server is too old to know the request.
func (f Fetched[T]) IsNotOffered() bool { return errors.Is(f.Err, mmoadmin.ErrNotOffered) }

// AccountsPage is one page of a search among a server's accounts.
type AccountsPage struct {
	Found mmoadmin.Accounts

	Search string
	// Number counts from 1.
	Number int
}

// ConsoleSession is an operator's dealings with one server. What its actions have to say goes into the game's Notices.
type ConsoleSession struct {
	loop     *loop
	launcher *games.Launcher
	accounts *Accounts
	prompter prompter
	entry    *Entry
	notices  *Notices

	view Console
	// signIn is set while the password is being checked, and server once it has been accepted.
	signIn *games.Play
	server *mmoadmin.Console
	search string
	// searches counts them, so that a slow answer cannot replace a newer one.
	searches int
}

// SignIn checks the operator's password, and tells done whether it was accepted.
func (c *ConsoleSession) SignIn(drawn Identity, seat Seat, done func(signedIn bool)) {
	c.loop.change(func() {
		g := c.entry.gameAsDrawn(drawn)
		if g == nil || g.Console == nil || c.view.Stage != SignedOut || c.loop.life.Err() != nil {
			return
		}
		player := &operator{prompter: c.prompter.about(g, mmoadmin.Operator), session: c, done: done}
		player.play = c.launcher.Operate(g, games.Seat{Password: seat.Password, Remember: seat.Remember, Player: player}, player.check)
		c.notices.set()
		c.view.Stage = SigningIn
		c.signIn = player.play
	})
}

// An operator is the games.Player of a sign-in.
type operator struct {
	prompter

	session *ConsoleSession
	// play is guarded by the lock.
	play     *games.Play
	accepted mmoadmin.Console
	done     func(signedIn bool)
}

func (o *operator) check(ctx context.Context, server mmoadmin.Console) error {
	o.accepted = server
	_, err := server.Uptime(ctx)
	return err
}

// Changed implements games.Player.
func (o *operator) Changed(next games.State) {
	if next.Stage == games.Ended {
		o.session.finishSignIn(o, next.Err)
	}
}

func (c *ConsoleSession) finishSignIn(player *operator, err error) {
	c.accounts.Reread()
	var signedIn bool
	c.loop.change(func() {
		if c.signIn != player.play { // the operator has given up meanwhile
			return
		}
		c.signOut()
		signedIn = err == nil
		if signedIn {
			c.view.Stage = SignedIn
			c.server = &player.accepted
		} else if notice.IsProblem(err) {
			c.notices.set(notice.Of(err))
		}
	})
	c.Refresh()
	c.loop.window.Deliver(func() { player.done(signedIn) })
}

// SignOut forgets the password that was typed, or gives up a sign-in that is under way.
func (c *ConsoleSession) SignOut() {
	c.loop.change(func() {
		c.signOut()
		c.notices.set()
	})
}

// Refresh asks for all that the console shows.
func (c *ConsoleSession) Refresh() { c.loop.locked(c.refresh) }

// Search asks for a page of the accounts whose names hold a text.
func (c *ConsoleSession) Search(search string, page int) {
	c.loop.locked(func() {
		c.search = search
		c.askForAccounts(page)
	})
}

// Send gives the server an order.
func (c *ConsoleSession) Send(order mmoadmin.Order) {
	request := func(server mmoadmin.Console, ctx context.Context) (string, error) { return server.Send(ctx, order) }
	c.loop.change(func() {
		if c.view.Stage == SignedIn {
			c.notices.set(notice.Say("Working…"))
		}
		ask(c, request, func(said Fetched[string]) { c.finishOrder(order, said) })
	})
}

// ReadLevel tells done an account's GM level.
func (c *ConsoleSession) ReadLevel(account string, done func(level int, err error)) {
	request := func(server mmoadmin.Console, ctx context.Context) (int, error) { return server.Level(ctx, account) }
	c.loop.locked(func() {
		ask(c, request, func(got Fetched[int]) {
			go c.loop.window.Deliver(func() { done(got.Value, got.Err) })
		})
	})
}

// The functions below need the lock held.

func (c *ConsoleSession) signOut() {
	if c.signIn != nil {
		c.signIn.Cancel()
	}
	c.view = Console{}
	c.signIn = nil
	c.server = nil
}

func (c *ConsoleSession) refresh() {
	ask(c, mmoadmin.Console.Uptime, func(got Fetched[time.Duration]) { c.view.Uptime = got })
	ask(c, mmoadmin.Console.Summary, func(got Fetched[mmoadmin.Summary]) { c.view.Summary = got })
	ask(c, mmoadmin.Console.Realms, func(got Fetched[[]mmoadmin.Realm]) { c.view.Realms = got })
	c.askForAccounts(1)
}

func (c *ConsoleSession) askForAccounts(page int) {
	c.searches++
	search, thisSearch := c.search, c.searches
	request := func(server mmoadmin.Console, ctx context.Context) (AccountsPage, error) {
		list, err := server.Accounts(ctx, search, page)
		return AccountsPage{Found: list, Search: search, Number: page}, err
	}
	ask(c, request, func(got Fetched[AccountsPage]) {
		if c.searches == thisSearch {
			c.view.Accounts = got
		}
	})
}

func (c *ConsoleSession) finishOrder(order mmoadmin.Order, said Fetched[string]) {
	if said.Err != nil {
		failure := notice.Of(said.Err)
		failure.Cures = nil // the order may have been carried out all the same, so no button sends it again
		c.notices.set(failure)
		return
	}
	c.notices.set(notice.Say(said.Value))
	if order == (mmoadmin.Shutdown{}) {
		c.signOut()
	}
	c.refresh()
}

// ask sends one request of a signed-in operator. keep gets the answer, with the lock held, if they are still signed in by then.
func ask[T any](c *ConsoleSession, request func(mmoadmin.Console, context.Context) (T, error), keep func(Fetched[T])) {
	server := c.server
	if server == nil {
		return
	}
	c.loop.start(func() {
		value, err := request(*server, c.loop.life)
		c.loop.change(func() {
			switch {
			case c.server != server:
			case errors.Is(err, mmoadmin.ErrWrongPassword): // it has been changed since the sign-in
				c.signOut()
				c.notices.set(notice.Of(err))
			default:
				keep(Fetched[T]{Revision: c.loop.newID(), Value: value, Err: err})
			}
		})
	})
}
