package companion

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// A fakeGame is a program on a port.
type fakeGame struct {
	// owner is the id of the run that the system would name, or "".
	owner string
	// delay is how long it takes to give its toon, or its error.
	delay time.Duration
	toon  Toon
	err   error

	// consents has the value of each request.
	consents []string
}

// A rig is a watcher on a machine whose ports are 1 to 3. It is also the Source.
type rig struct {
	*testing.T
	Source

	watcher *Watcher
	runs    []Run

	mu             sync.Mutex
	games          map[netip.AddrPort]*fakeGame
	dials, lookups int
}

type fakeConn struct {
	net.Conn

	game *fakeGame
}

func watching(t *testing.T, test func(*rig)) {
	synctest.Test(t, func(t *testing.T) {
		r := &rig{T: t, watcher: NewWatcher("ttr"), games: map[netip.AddrPort]*fakeGame{}}
		r.watcher.machine = machine{dial: r.dial, findOwner: r.findOwner}
		test(r)
	})
}

func (r *rig) dial(_ context.Context, address netip.AddrPort) (net.Conn, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.dials++
	if r.games[address] == nil {
		return nil, net.ErrClosed
	}
	conn, _ := net.Pipe()
	return fakeConn{Conn: conn, game: r.games[address]}, nil
}

func (r *rig) findOwner(_ context.Context, conn net.Conn, runs []Run) Run {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.lookups++
	for _, run := range runs {
		if run.ID == conn.(fakeConn).game.owner {
			return run
		}
	}
	return Run{}
}

func (*rig) Ports() []int { return []int{1, 2, 3} }

func (r *rig) Ask(conn net.Conn, consent string) (Toon, error) {
	if found, ok := conn.(*link); ok {
		conn = found.Conn
	}
	r.mu.Lock()
	game := conn.(fakeConn).game
	game.consents = append(game.consents, consent)
	answer := *game
	r.mu.Unlock()
	ended := make(chan struct{})
	go func() {
		_, _ = conn.Read(make([]byte, 1)) // nothing is written, so this returns at the deadline or when it is closed
		close(ended)
	}()
	select {
	case <-time.After(answer.delay):
		return answer.toon, answer.err
	case <-ended:
		return Toon{}, ErrNoReply
	}
}

func (r *rig) edit(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change()
}

// listen puts a game on a port's IPv6 address. nil closes the port.
func (r *rig) listen(port uint16, game *fakeGame) *fakeGame {
	r.edit(func() { r.games[netip.AddrPortFrom(loopbacks[0], port)] = game })
	return game
}

// start adds a run for each user, whose id is the user's name.
func (r *rig) start(users ...string) {
	for _, user := range users {
		r.runs = append(r.runs, Run{ID: user, Game: "ttr", User: user, Started: time.Now()})
	}
}

// pass polls once a second.
func (r *rig) pass(seconds int) {
	for range seconds {
		r.watcher.Poll(r.Context(), r, r.runs)
		time.Sleep(time.Second)
		synctest.Wait()
	}
}

func (r *rig) want(cards string) {
	r.Helper()
	statuses := []string{"closed", "waiting", "silent", "refused", "unanswered", "no toon", "unreadable", ""}
	var got []string
	for _, card := range r.watcher.Cards() {
		got = append(got, fmt.Sprintf("%s=%s%s", card.User, statuses[card.Status], card.Toon.Name))
	}
	if strings.Join(got, ", ") != cards {
		r.Errorf("the cards are %q, want %q", strings.Join(got, ", "), cards)
	}
}

func (r *rig) wantRequests(game *fakeGame, count int) {
	r.Helper()
	r.edit(func() {
		if len(game.consents) != count {
			r.Errorf("%d requests, want %d", len(game.consents), count)
		}
	})
}

func named(name string) Toon { return Toon{Face: Face{ID: "id of " + name, Name: name}} }

func TestPollsOnlyWhileAGameRunsAndWithOneConsent(t *testing.T) {
	watching(t, func(r *rig) {
		first := r.listen(1, &fakeGame{owner: "bob", toon: named("Bobbin")})
		second := r.listen(2, &fakeGame{owner: "alice", toon: named("Dizzy")})
		r.runs = []Run{{ID: "pirate", Game: "tlopo"}}
		r.pass(20)
		if r.dials != 0 {
			t.Errorf("%d connections with no game running", r.dials)
		}
		r.start("alice", "bob")
		r.pass(60)
		r.want("alice=Dizzy, bob=Bobbin")
		r.wantRequests(first, 12)
		if first.consents[0] != second.consents[11] || len(first.consents[0]) != 32 || r.lookups != 2 {
			t.Errorf("the consents are %q and %q, after %d lookups", first.consents[0], second.consents[11], r.lookups)
		}
		r.runs = nil
		r.pass(20)
		r.want("")
		r.wantRequests(first, 12)
	})
}

func TestOneRequestWaitsForThePlayer(t *testing.T) {
	watching(t, func(r *rig) {
		game := r.listen(1, &fakeGame{owner: "alice", toon: named("Dizzy"), delay: 3 * time.Minute})
		r.start("alice", "bob")
		r.pass(170)
		r.want("alice=waiting, bob=closed")
		r.wantRequests(game, 1)
		r.pass(10)
		r.want("alice=Dizzy, bob=closed")
	})
}

func TestAfterANoItDoesNotAskAgainUnasked(t *testing.T) {
	for name, c := range map[string]struct {
		game fakeGame
		want string
	}{
		"a refusal":                {fakeGame{err: ErrRefused}, "refused"},
		"a drop after a wait":      {fakeGame{err: ErrNoReply, delay: 3 * time.Second}, "unanswered"},
		"a question left for ever": {fakeGame{delay: time.Hour}, "unanswered"},
	} {
		t.Run(name, func(t *testing.T) {
			watching(t, func(r *rig) {
				c.game.owner = "alice"
				game := r.listen(1, &c.game)
				r.start("alice")
				r.pass(700)
				r.start("bob") // another game's start is no request to ask
				r.pass(700)
				r.want("alice=" + c.want + ", bob=closed")
				r.wantRequests(game, 1)

				r.edit(func() { *game = fakeGame{owner: "alice", toon: named("Dizzy")} })
				r.watcher.AskAgain(1)
				r.want("alice=waiting, bob=closed")
				r.pass(1)
				r.want("alice=Dizzy, bob=closed")
			})
		})
	}
}

func TestANoOutlastsAPauseInThePolling(t *testing.T) {
	for _, owner := range []string{"alice", "a game from another launcher"} {
		watching(t, func(r *rig) {
			game := r.listen(1, &fakeGame{owner: owner, err: ErrRefused})
			r.start("alice")
			r.pass(10)
			r.watcher.Pause()
			time.Sleep(time.Minute)
			r.pass(10)
			r.wantRequests(game, 1)
		})
	}
	watching(t, func(r *rig) {
		game := r.listen(1, &fakeGame{err: ErrRefused})
		r.start("alice")
		r.pass(10)
		r.runs = nil
		r.pass(10)
		r.start("bob")
		r.pass(10)
		r.wantRequests(game, 1)
	})
}

func TestAPortThatTheNextGameReuses(t *testing.T) {
	for name, first := range map[string]fakeGame{
		"after a toon":                   {owner: "alice", toon: named("Dizzy")},
		"after a No":                     {owner: "alice", err: ErrRefused},
		"after a No of unknown owner":    {err: ErrRefused},
		"while the first is being asked": {owner: "alice", delay: time.Hour},
	} {
		t.Run(name, func(t *testing.T) {
			watching(t, func(r *rig) {
				r.listen(1, &first)
				r.start("alice")
				r.pass(32)
				r.runs = nil
				r.start("bob")
				r.listen(1, &fakeGame{owner: "bob", toon: named("Bobbin")})
				r.pass(5)
				r.want("bob=Bobbin")
			})
		})
	}
}

func TestAToonIsNeverShownUnderTheAccountThatHadItsPort(t *testing.T) {
	watching(t, func(r *rig) {
		r.listen(1, &fakeGame{owner: "alice", toon: named("Dizzy")})
		r.start("alice", "bob")
		r.pass(5)
		// Both games go on running, and only their switches change.
		r.listen(1, &fakeGame{owner: "bob", toon: named("Bobbin")})
		r.pass(1)
		r.want("alice=closed, bob=Bobbin")
	})
}

func TestWhenUnsureThereIsNoAccount(t *testing.T) {
	watching(t, func(r *rig) {
		r.listen(1, &fakeGame{toon: named("Dizzy")})
		r.start("alice")
		r.pass(60)
		r.want("=Dizzy")
		if r.lookups != ownerLookups {
			t.Errorf("%d lookups", r.lookups)
		}
		r.listen(2, &fakeGame{owner: "alice", toon: named("Bobbin")})
		r.listen(3, &fakeGame{owner: "alice", toon: named("Snoozy")})
		r.pass(5)
		r.want("=Dizzy, =Bobbin, =Snoozy")
	})
}

func TestAnotherProgramAndAnotherTabsGame(t *testing.T) {
	watching(t, func(r *rig) {
		r.listen(1, &fakeGame{err: ErrUnreadable})
		other := r.listen(2, &fakeGame{owner: "elsewhere", toon: named("Bobbin")})
		r.runs = []Run{{ID: "elsewhere", Game: "myserver", User: "bob"}}
		r.start("alice", "carol")
		// The game has the same port as the other program, in the other address family.
		r.games[netip.AddrPortFrom(loopbacks[1], 1)] = &fakeGame{owner: "alice", toon: named("Dizzy")}
		r.listen(3, &fakeGame{err: ErrUnreadable})
		r.pass(20)
		r.want("alice=Dizzy, carol=closed")
		r.wantRequests(other, 0)
	})
}

func TestACardFollowsItsGame(t *testing.T) {
	watching(t, func(r *rig) {
		r.listen(2, &fakeGame{owner: "bob", toon: named("Bobbin")})
		r.start("alice", "bob")
		onElmStreet := named("Dizzy")
		onElmStreet.Zone = "Elm Street"
		for _, step := range []struct {
			game    *fakeGame
			seconds int
			want    string
			zone    string
		}{
			{nil, 10, "closed", ""},
			{&fakeGame{err: ErrNoReply}, 10, "unreadable", ""},
			{&fakeGame{err: ErrNoToon}, 10, "no toon", ""},
			{&fakeGame{toon: onElmStreet}, 10, "Dizzy", "Elm Street"},
			{&fakeGame{toon: named("Dizzy")}, 10, "Dizzy", "Elm Street"},
			{&fakeGame{toon: named("Snoozy")}, 10, "Snoozy", ""},
			{&fakeGame{toon: named("Snoozy"), delay: time.Minute}, 15, "Snoozy", ""},
			{&fakeGame{err: ErrUnreadable}, 15, "silent", ""},
			{&fakeGame{err: ErrUnreadable}, 50, "unreadable", ""},
			{nil, 10, "closed", ""},
		} {
			if step.game != nil {
				step.game.owner = "alice"
			}
			r.listen(1, step.game)
			r.pass(step.seconds)
			r.want("alice=" + step.want + ", bob=Bobbin")
			if zone := r.watcher.Cards()[0].Toon.Zone; zone != step.zone {
				t.Errorf("the zone is %q, want %q", zone, step.zone)
			}
		}
	})
}

func TestAStrangersToonIsNotGivenToTheGameThatTakesItsPort(t *testing.T) {
	watching(t, func(r *rig) {
		r.listen(1, &fakeGame{toon: named("Dizzy")})
		r.start("bob")
		r.pass(5)
		r.listen(1, &fakeGame{owner: "bob", delay: time.Hour})
		r.pass(2)
		r.want("bob=waiting")
	})
}

func TestAQuestionThatComesBackIsTakenForANo(t *testing.T) {
	for _, err := range []error{ErrNoToon, ErrUnreadable} {
		watching(t, func(r *rig) {
			game := r.listen(1, &fakeGame{owner: "alice", err: err, delay: 3 * time.Second})
			r.start("alice")
			r.pass(60)
			r.want("alice=unanswered")
			r.wantRequests(game, 2)
		})
	}
}

func TestOneSlowFailureIsNoNo(t *testing.T) {
	watching(t, func(r *rig) {
		r.start("alice")
		for _, game := range []fakeGame{
			{err: ErrNoToon, delay: 3 * time.Second}, // OK is pressed before a toon is picked
			{toon: named("Dizzy")},
			{err: ErrNoReply, delay: 3 * time.Second},
			{toon: named("Dizzy")},
		} {
			game.owner = "alice"
			r.listen(1, &game)
			r.pass(5)
		}
		r.want("alice=Dizzy")
	})
}

func TestANoOutlastsAPortThatClosesForAMoment(t *testing.T) {
	watching(t, func(r *rig) {
		game := r.listen(1, &fakeGame{owner: "alice", err: ErrRefused})
		r.start("alice", "bob")
		for _, next := range []*fakeGame{game, nil, game, nil} {
			r.listen(1, next)
			r.pass(10)
		}
		r.wantRequests(game, 1)
		r.listen(1, &fakeGame{owner: "bob", toon: named("Bobbin")})
		r.pass(5)
		r.want("alice=closed, bob=Bobbin")
	})
}

func TestWhichStrangersHaveACard(t *testing.T) {
	watching(t, func(r *rig) {
		r.listen(1, &fakeGame{err: ErrNoToon}) // as any other program that answers in JSON
		r.start("alice")
		r.pass(5)
		r.want("alice=closed")
		r.listen(2, &fakeGame{owner: "alice", toon: named("Dizzy")})
		r.listen(3, &fakeGame{err: ErrRefused})
		r.pass(5)
		r.want("alice=Dizzy, =refused")
	})
}

func TestAnOwnerThatWasMissedIsFoundLater(t *testing.T) {
	watching(t, func(r *rig) {
		game := r.listen(1, &fakeGame{toon: named("Dizzy")})
		r.start("alice")
		r.pass(30)
		r.edit(func() { game.owner = "alice" })
		r.pass(120)
		r.want("alice=Dizzy")
	})
}
