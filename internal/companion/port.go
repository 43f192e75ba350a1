package companion

import (
	"context"
	"errors"
	"net/netip"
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
