package companion

import (
	"context"
	"errors"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"
)

const (
	pollEvery = 5 * time.Second
	// watchPatience is how long a request waits while the game asks its player. A second request could raise a second question.
	watchPatience = 10 * time.Minute
	// reactionTime is less than any player takes to answer the game's question.
	reactionTime = time.Second
	// ownerLookups is how often a port's owner is looked for, until the toon or the running games change.
	ownerLookups = 3
)

// Watcher polls the ports of one tab's game. It is safe for concurrent use.
type Watcher struct {
	game    string
	machine machine

	mu    sync.Mutex
	runs  []Run
	ports map[int]*port
}

// A port is what is known of the program that listens on one.
type port struct {
	// status is Closed until the first request has ended.
	status Status
	toon   Toon
	// address is where the last search for the owner connected.
	address netip.AddrPort
	owner   Run
	// lookupsLeft is how many more visits will look for the owner.
	lookupsLeft int
	// since is when the status was reached.
	since time.Time

	visited time.Time
	// endVisit is set while a visit is under way, and asked is when that sent its request.
	endVisit context.CancelFunc
	asked    time.Time
}

// NewWatcher returns a watcher for the game with an id. It does nothing between calls of Poll.
func NewWatcher(game string) *Watcher {
	return &Watcher{game: game, machine: thisMachine, ports: map[int]*port{}}
}

// Poll begins a visit to each port that is due, and returns. runs are the running games of every tab.
// With none of its own game among them it is Pause.
func (w *Watcher) Poll(ctx context.Context, source Source, runs []Run) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.takeRuns(runs)
	if len(w.ownRuns()) == 0 {
		w.pause()
		return
	}
	for _, number := range source.Ports() {
		if w.ports[number] == nil {
			w.ports[number] = &port{lookupsLeft: ownerLookups}
		}
		p := w.ports[number]
		if p.endVisit != nil || time.Since(p.visited) < pollEvery {
			continue
		}
		visitCtx, endVisit := context.WithCancel(ctx)
		p.visited = time.Now()
		p.endVisit = endVisit
		go func() {
			w.visit(visitCtx, source, number, p)
			endVisit()
			w.locked(func() { p.endVisit = nil })
		}()
	}
}

// Pause ends the visits that are under way, and forgets the toons. A No is kept, since its game may still be running at the next Poll.
func (w *Watcher) Pause() { w.locked(w.pause) }

// pause needs the lock held.
func (w *Watcher) pause() {
	for number, p := range w.ports {
		if !p.status.awaitsAskAgain() {
			w.drop(number)
		}
	}
}

// takeRuns drops what is known of games that have ended. It needs the lock held.
func (w *Watcher) takeRuns(runs []Run) {
	haveOneID := func(a, b Run) bool { return a.ID == b.ID }
	if slices.EqualFunc(runs, w.runs, haveOneID) {
		return
	}
	w.runs = runs
	for number, p := range w.ports {
		hasEnded := p.owner.isKnown() && !slices.ContainsFunc(runs, func(run Run) bool { return haveOneID(run, p.owner) })
		if hasEnded {
			w.drop(number)
		} else if !p.owner.isKnown() {
			p.lookupsLeft = ownerLookups
		}
	}
}

// drop needs the lock held. A visit that is under way goes on with a port that nothing reads any more.
func (w *Watcher) drop(number int) {
	if p := w.ports[number]; p != nil && p.endVisit != nil {
		p.endVisit()
	}
	delete(w.ports, number)
}

// AskAgain has the next Poll ask a port whose game has said No, or has not answered.
func (w *Watcher) AskAgain(number int) {
	w.locked(func() {
		if p := w.ports[number]; p != nil && p.status.awaitsAskAgain() {
			w.drop(number)
			w.ports[number] = &port{status: Waiting, owner: p.owner, lookupsLeft: ownerLookups}
		}
	})
}

// visit connects to a port and, if that is allowed, asks it. After a No it only connects, which raises no
// question in the game, to learn when the game has gone and the port is the next one's.
func (w *Watcher) visit(ctx context.Context, source Source, number int, p *port) {
	conn, ownerIsCurrent := w.connect(ctx, number, p)
	if conn == nil {
		w.locked(func() { *p = port{lookupsLeft: ownerLookups, visited: p.visited, endVisit: p.endVisit} })
		return
	}
	defer conn.Close()

	var mayAsk bool
	w.locked(func() {
		isTheNextGame := p.owner.Started.After(p.since)
		mayAsk = !p.owner.isOfAnotherGame(w.game) && (!p.status.awaitsAskAgain() || isTheNextGame)
		if mayAsk {
			p.asked = time.Now()
		}
	})
	if mayAsk {
		toon, err := ask(ctx, source, conn, watchPatience)
		w.locked(func() { p.record(toon, err, ownerIsCurrent) })
	}
}

// connect returns nil for a closed port, and reports whether it has looked for the owner.
// Looking reads every process, so it is not done at each visit.
func (w *Watcher) connect(ctx context.Context, number int, p *port) (conn net.Conn, hasLooked bool) {
	w.mu.Lock()
	runs, address, mustLook := w.runs, p.address, p.lookupsLeft > 0
	w.mu.Unlock()
	if !mustLook {
		conn, _ = w.machine.dial(ctx, address) // a port that cannot be reached counts as closed
		return conn, false
	}
	found := w.machine.connect(ctx, number, runs)
	if found == nil {
		return nil, true
	}
	w.locked(func() {
		p.address = found.address
		p.owner = found.owner
		p.lookupsLeft--
		if found.owner.isKnown() {
			p.lookupsLeft = 0
		}
	})
	return found, true
}

// record takes in the outcome of a request. ownerIsCurrent says that the owner was looked for on its connection.
func (p *port) record(toon Toon, err error, ownerIsCurrent bool) {
	isSameToon := toon.isSameToon(p.toon.Face)
	if !isSameToon && !ownerIsCurrent {
		// The player has picked another toon, or another game has the port now. The next visit, which is due at once, tells which.
		p.owner = Run{}
		p.lookupsLeft = ownerLookups
		p.visited = time.Time{}
	}
	if isSameToon && toon.Zone == "" {
		toon.Zone = p.toon.Zone
	}
	p.toon = toon
	p.status = statusAfter(err, time.Since(p.asked))
	p.since = time.Now()
	p.asked = time.Time{}
}

func statusAfter(err error, waited time.Duration) Status {
	switch {
	case err == nil:
		return Playing
	case errors.Is(err, ErrRefused):
		return Refused
	case errors.Is(err, ErrNoToon):
		return NoToon
	case errors.Is(err, ErrNoReply) && waited >= reactionTime:
		// How a game says No is not documented, so a connection that is dropped after a wait may be one.
		return Unanswered
	}
	return Unreadable
}

func (w *Watcher) locked(use func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	use()
}

// ownRuns needs the lock held.
func (w *Watcher) ownRuns() []Run {
	return slices.DeleteFunc(slices.Clone(w.runs), func(run Run) bool { return run.Game != w.game })
}
