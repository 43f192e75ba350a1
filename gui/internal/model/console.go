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

type consoleSession struct {
	Console

	// signIn is set while the password is being checked, and server once it has been accepted.
	signIn *games.Play
	server *mmoadmin.Console
	search string
	// searches counts them, so that a slow answer cannot replace a newer one.
	searches int
}

func (c *consoleSession) signOut() {
	if c.signIn != nil {
		c.signIn.Cancel()
	}
	*c = consoleSession{search: c.search}
}

// Consoles is the actions of an operator's tab. What they have to say goes into the game's Notices.
type Consoles struct{ state *state }

// SignIn checks the operator's password, and tells done whether it was accepted.
func (c Consoles) SignIn(game Identity, seat Seat, done func(signedIn bool)) {
	s := c.state
	s.change(func() {
		g, t := s.gameAsDrawn(game), s.tab(game.ID)
		if g == nil || g.Console == nil || t.console.Stage != SignedOut || s.life.Err() != nil {
			return
		}
		player := &operator{asker: asker{state: s, game: g, user: mmoadmin.Operator}, done: done}
		player.play = s.launcher.Operate(g, games.Seat{Password: seat.Password, Remember: seat.Remember, Player: player}, player.check)
		t.notices = nil
		t.console.Stage = SigningIn
		t.console.signIn = player.play
	})
}

// An operator is the games.Player of a sign-in.
type operator struct {
	asker

	// play is guarded by the state's lock.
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
	if next.Stage != games.Ended {
		return
	}
	s := o.state
	Accounts{s}.Reread()
	var signedIn bool
	s.change(func() {
		t := s.tab(o.game.ID)
		if t.console.signIn != o.play { // the operator has given up meanwhile
			return
		}
		t.console.signOut()
		signedIn = next.Err == nil
		if signedIn {
			t.console.Stage = SignedIn
			t.console.server = &o.accepted
		} else if notice.IsProblem(next.Err) {
			t.notices = []notice.Notice{notice.Of(next.Err)}
		}
	})
	Consoles{s}.Refresh(o.game.ID)
	s.window.Deliver(func() { o.done(signedIn) })
}

// SignOut forgets the password that was typed, or gives up a sign-in that is under way.
func (c Consoles) SignOut(game string) {
	c.state.change(func() {
		t := c.state.tab(game)
		t.console.signOut()
		t.notices = nil
	})
}

// Refresh asks for all that the console shows.
func (c Consoles) Refresh(game string) {
	ask(c, game, mmoadmin.Console.Uptime, func(t *tab, got Fetched[time.Duration]) { t.console.Uptime = got })
	ask(c, game, mmoadmin.Console.Summary, func(t *tab, got Fetched[mmoadmin.Summary]) { t.console.Summary = got })
	ask(c, game, mmoadmin.Console.Realms, func(t *tab, got Fetched[[]mmoadmin.Realm]) { t.console.Realms = got })
	c.askForAccounts(game, 1)
}

// Search asks for a page of the accounts whose names hold a text.
func (c Consoles) Search(game, search string, page int) {
	c.state.locked(func() { c.state.tab(game).console.search = search })
	c.askForAccounts(game, page)
}

func (c Consoles) askForAccounts(game string, page int) {
	var search string
	var thisSearch int
	c.state.locked(func() {
		session := &c.state.tab(game).console
		search = session.search
		session.searches++
		thisSearch = session.searches
	})
	request := func(server mmoadmin.Console, ctx context.Context) (AccountsPage, error) {
		list, err := server.Accounts(ctx, search, page)
		return AccountsPage{Found: list, Search: search, Number: page}, err
	}
	ask(c, game, request, func(t *tab, got Fetched[AccountsPage]) {
		if t.console.searches == thisSearch {
			t.console.Accounts = got
		}
	})
}

// Send gives the server an order.
func (c Consoles) Send(game string, order mmoadmin.Order) {
	c.state.change(func() {
		if t := c.state.tab(game); t.console.Stage == SignedIn {
			t.notices = []notice.Notice{notice.Say("Working…")}
		}
	})
	request := func(server mmoadmin.Console, ctx context.Context) (string, error) { return server.Send(ctx, order) }
	ask(c, game, request, func(t *tab, said Fetched[string]) {
		if said.Err != nil {
			failure := notice.Of(said.Err)
			failure.Cures = nil // the order may have been carried out all the same, so no button sends it again
			t.notices = []notice.Notice{failure}
			return
		}
		t.notices = []notice.Notice{notice.Say(said.Value)}
		if order == (mmoadmin.Shutdown{}) {
			t.console.signOut()
		}
		go c.Refresh(game) // it needs the lock that is held here
	})
}

// ReadLevel tells done an account's GM level.
func (c Consoles) ReadLevel(game, account string, done func(level int, err error)) {
	request := func(server mmoadmin.Console, ctx context.Context) (int, error) { return server.Level(ctx, account) }
	ask(c, game, request, func(_ *tab, got Fetched[int]) {
		go c.state.window.Deliver(func() { done(got.Value, got.Err) })
	})
}

// ask sends one request of a signed-in operator. keep gets the answer, with the lock held, if they are still signed in by then.
func ask[T any](c Consoles, game string, request func(mmoadmin.Console, context.Context) (T, error), keep func(*tab, Fetched[T])) {
	s := c.state
	var server *mmoadmin.Console
	s.locked(func() { server = s.tab(game).console.server })
	if server == nil {
		return
	}
	s.start(func() {
		value, err := request(*server, s.life)
		s.change(func() {
			t := s.tab(game)
			switch {
			case t.console.server != server:
			case errors.Is(err, mmoadmin.ErrWrongPassword): // it has been changed since the sign-in
				t.console.signOut()
				t.notices = []notice.Notice{notice.Of(err)}
			default:
				keep(t, Fetched[T]{Revision: s.newID(), Value: value, Err: err})
			}
		})
	})
}
