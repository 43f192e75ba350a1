package companion

import (
	"context"
	"net"
	"slices"
	"sync"
	"time"
)

const (
	pollEvery = 5 * time.Second
	// watchPatience is how long a request waits while the game asks its player. A second request could raise a second question.
	watchPatience = 10 * time.Minute
)

// Watcher polls the ports of one tab's game. It is safe for concurrent use.
type Watcher struct {
	game    string
	machine machine

	mu    sync.Mutex
	runs  []Run
	ports map[int]*port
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
			mustRepeat := w.visit(visitCtx, source, number, p)
			if mustRepeat {
				w.visit(visitCtx, source, number, p)
			}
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
func (w *Watcher) visit(ctx context.Context, source Source, number int, p *port) (mustRepeat bool) {
	conn, ownerIsCurrent := w.connect(ctx, number, p)
	if conn == nil {
		w.locked(p.noteClosed)
		return false
	}
	defer conn.Close()

	var mayAsk bool
	w.locked(func() {
		mayAsk = !p.owner.isOfAnotherGame(w.game) && !p.status.awaitsAskAgain()
		if mayAsk {
			p.asked = time.Now()
		}
	})
	if !mayAsk {
		return false
	}
	toon, err := ask(ctx, source, conn, watchPatience)
	w.locked(func() {
		// Either the player has picked another toon, or another game has the port now. Only a new search tells which.
		mustRepeat = err == nil && !ownerIsCurrent && !toon.isSameToon(p.toon.Face)
		if mustRepeat {
			p.lookupsLeft = ownerLookups
			p.asked = time.Time{}
		} else {
			p.record(toon, err)
		}
	})
	return mustRepeat
}

// connect returns nil for a closed port, and reports whether it has looked for the owner.
// Looking reads every process, so it is not done at each visit.
func (w *Watcher) connect(ctx context.Context, number int, p *port) (conn net.Conn, hasLooked bool) {
	w.mu.Lock()
	runs, address, mustLook := w.runs, p.address, p.needsLookup()
	w.mu.Unlock()
	if !mustLook {
		conn, _ = w.machine.dial(ctx, address) // a port that cannot be reached counts as closed
		return conn, false
	}
	found := w.machine.connect(ctx, number, runs)
	if found == nil {
		return nil, true
	}
	w.locked(func() { p.noteOwner(found) })
	return found, true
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
