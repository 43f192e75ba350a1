package companion

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"net"
	"net/netip"
	"sync"
	"time"
)

const (
	// reactionTime is less than any player takes to answer the game's question.
	reactionTime = time.Second
	// ownerLookups is how often a port's owner is looked for in a row. One that stays unknown is looked for again when the
	// toon or the running games change, and after lookupPause, since a busy computer may have spoilt the searches.
	ownerLookups = 3
	lookupPause  = 2 * time.Minute
)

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
	lookedUp    time.Time
	// since is when the status was reached.
	since time.Time
	// slowFailures counts the requests in a row that gave no toon, and took long enough to have raised a question.
	slowFailures int

	visited time.Time
	// endVisit is set while a visit is under way, and asked is when that sent its request.
	endVisit context.CancelFunc
	asked    time.Time
}

// forgetGame drops all that the port's game has said.
func (p *port) forgetGame() {
	*p = port{visited: p.visited, endVisit: p.endVisit, lookupsLeft: ownerLookups}
}

// noteClosed keeps the No of a known run, which may have closed its port only for a moment.
func (p *port) noteClosed() {
	if !p.status.awaitsAskAgain() || !p.owner.isKnown() {
		p.forgetGame()
	}
	p.lookupsLeft = ownerLookups
}

func (p *port) needsLookup() bool {
	return p.lookupsLeft > 0 || !p.owner.isKnown() && time.Since(p.lookedUp) >= lookupPause
}

// noteOwner takes in the result of a search for the owner. What the port said under another owner may not be this one's.
func (p *port) noteOwner(found *link) {
	mayHaveSaidTheNo := p.status.awaitsAskAgain() && !p.owner.isKnown() && found.owner.Started.Before(p.since)
	if found.owner.ID != p.owner.ID && !mayHaveSaidTheNo {
		p.forgetGame()
	}
	p.address = found.address
	p.owner = found.owner
	p.lookedUp = time.Now()
	p.lookupsLeft--
	if found.owner.isKnown() {
		p.lookupsLeft = 0
	}
}

// record takes in the outcome of a request.
func (p *port) record(toon Toon, err error) {
	if toon.isSameToon(p.toon.Face) && toon.Zone == "" {
		toon.Zone = p.toon.Zone
	}
	p.toon = toon
	if err != nil && time.Since(p.asked) >= reactionTime {
		p.slowFailures++
	} else {
		p.slowFailures = 0
	}
	p.status = p.statusAfter(err)
	p.since = time.Now()
	p.asked = time.Time{}
}

// statusAfter allows for the fact that how a game says No is not documented. A connection that is dropped
// after a first wait may be a No. So may any slow failure that comes twice, since a game that has
// been given an OK answers at once.
func (p *port) statusAfter(err error) Status {
	hasAnsweredBefore := p.status == Playing || p.status == NoToon
	wasDropped := errors.Is(err, ErrNoReply) && p.slowFailures == 1 && !hasAnsweredBefore
	switch {
	case err == nil:
		return Playing
	case errors.Is(err, ErrRefused):
		return Refused
	case wasDropped || p.slowFailures > 1:
		return Unanswered
	case errors.Is(err, ErrNoToon):
		return NoToon
	}
	return Unreadable
}

// connectTime is how long a port may take to accept a connection before it counts as closed.
const connectTime = 3 * time.Second

// consent is the value that a game asks its player about. Each new value raises a new question in
// the game, so a run of Porthole has only one. It is never written down.
var consent = sync.OnceValue(func() string {
	value := make([]byte, 16)
	_, _ = rand.Read(value) // it never fails
	return hex.EncodeToString(value)
})

// loopbacks are the only hosts that are ever asked. A name could lead elsewhere. A game listens on both
// where it can, and favours the first.
var loopbacks = []netip.Addr{netip.IPv6Loopback(), netip.AddrFrom4([4]byte{127, 0, 0, 1})}

// A machine is this computer's ports and processes, which tests replace.
type machine struct {
	dial      func(ctx context.Context, address netip.AddrPort) (net.Conn, error)
	findOwner func(ctx context.Context, conn net.Conn, runs []Run) Run
}

var thisMachine = machine{dial: dial, findOwner: findOwner}

func dial(ctx context.Context, address netip.AddrPort) (net.Conn, error) {
	dialer := net.Dialer{Timeout: connectTime}
	return dialer.DialContext(ctx, "tcp", address.String())
}

// A link is an open connection to a port.
type link struct {
	net.Conn

	address netip.AddrPort
	owner   Run
}

// connect returns nil for a closed port. It prefers an address whose owner is known, because another
// program can have the same port in the other address family, and Wine knows only the owners of IPv4 ports.
func (m machine) connect(ctx context.Context, port int, runs []Run) *link {
	var best *link
	for _, host := range loopbacks {
		address := netip.AddrPortFrom(host, uint16(port))
		conn, err := m.dial(ctx, address)
		if err != nil {
			continue
		}
		found := &link{Conn: conn, address: address, owner: m.findOwner(ctx, conn, runs)}
		switch {
		case best == nil:
			best = found
		case found.owner.isKnown():
			_ = best.Close()
			best = found
		default:
			_ = found.Close()
		}
		if best.owner.isKnown() || len(runs) == 0 {
			break
		}
	}
	return best
}

// ask is Source.Ask, which it gives up when ctx ends or patience is over.
func ask(ctx context.Context, source Source, conn net.Conn, patience time.Duration) (Toon, error) {
	_ = conn.SetDeadline(time.Now().Add(patience)) // it fails only for a closed connection, on which Ask fails too
	stop := context.AfterFunc(ctx, func() { _ = conn.Close() })
	defer stop()
	return source.Ask(conn, consent())
}
