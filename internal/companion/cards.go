package companion

import (
	"maps"
	"slices"
	"time"
)

// stallTime is how long a toon stays on show while its game does not answer, as it may not while it loads a place.
const stallTime = 20 * time.Second

// Status is what a running game has to show.
type Status int

// The statuses.
const (
	// Closed is a game that has no port open. It is still starting, or its switch is off.
	Closed Status = iota
	// Waiting is a game that has been asked and has not answered, so it is probably asking its player.
	Waiting
	// Silent is a game that has shown a toon, and has now stopped answering.
	Silent
	// Refused and Unanswered are not asked again until the player says so.
	Refused
	Unanswered
	NoToon
	Unreadable
	// Playing is the one status that has a toon.
	Playing
)

func (s Status) awaitsAskAgain() bool { return s == Refused || s == Unanswered }

// Card is one running game.
type Card struct {
	// Port is zero for a Closed one.
	Port int
	// User is "" where the account is unknown.
	User   string
	Status Status
	Toon   Toon
}

// Cards returns the running games: first those whose account is known, in the order of their starts.
func (w *Watcher) Cards() []Card {
	w.mu.Lock()
	defer w.mu.Unlock()
	runs := w.ownRuns()
	if len(runs) == 0 {
		return nil
	}
	byRun, strangers := w.openCards()
	// A port of unknown owner may be that of a run which has none.
	strangerMayBeOurs := len(byRun) < len(runs)
	strangers = slices.DeleteFunc(strangers, func(card Card) bool {
		mayBeAnotherProgram := card.Status == Unreadable || card.Status == NoToon
		alwaysShows := card.Status == Playing || card.Status == Refused
		return mayBeAnotherProgram || !alwaysShows && !strangerMayBeOurs
	})
	var cards []Card
	for _, run := range runs {
		if card, hasPort := byRun[run.ID]; hasPort {
			cards = append(cards, card)
		} else if len(strangers) == 0 {
			cards = append(cards, Card{User: run.User, Status: Closed})
		}
	}
	return append(cards, strangers...)
}

// openCards returns the cards of the open ports: by their run's id, and those whose account is unknown. It needs the lock held.
func (w *Watcher) openCards() (byRun map[string]Card, strangers []Card) {
	var owners []Run
	for _, p := range w.ports {
		owners = append(owners, p.owner)
	}
	byRun = map[string]Card{}
	for _, number := range slices.Sorted(maps.Keys(w.ports)) {
		p := w.ports[number]
		card := Card{Port: number, User: userOf(p.owner, owners), Status: p.status, Toon: p.toon}
		if p.isKeptWaiting() {
			card.Status = Waiting
			card.Toon = Toon{}
		}
		if p.isKeptWaiting() && p.status == Playing {
			card.Status = Silent
		}
		switch {
		case card.Status == Closed || p.owner.isOfAnotherGame(w.game):
		case card.User == "":
			strangers = append(strangers, card)
		default:
			byRun[p.owner.ID] = card
		}
	}
	return byRun, strangers
}

func (p *port) isKeptWaiting() bool {
	switch {
	case p.asked.IsZero():
		return false
	case p.status == Closed:
		return true
	case p.status == Playing:
		return time.Since(p.asked) >= stallTime
	}
	return time.Since(p.asked) >= reactionTime
}
