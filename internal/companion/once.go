package companion

import (
	"context"
	"slices"
	"sync"
	"time"
)

// oncePatience is how long ReadOnce waits for a game whose player is being asked.
const oncePatience = 45 * time.Second

// Reading is what one open port gave.
type Reading struct {
	Port int
	// User is "" where the account is unknown.
	User string
	Toon Toon
	// Err is why there is no Toon.
	Err error
}

// ReadOnce asks all of a game's ports at once, and returns a reading for each that is open, in their order.
// runs are the running games of every tab.
func ReadOnce(ctx context.Context, game string, source Source, runs []Run) []Reading {
	ports := source.Ports()
	readings := make([]Reading, len(ports))
	owners := make([]Run, len(ports))
	var asking sync.WaitGroup
	for i, port := range ports {
		asking.Go(func() {
			conn := thisMachine.connect(ctx, port, runs)
			if conn == nil {
				return
			}
			defer conn.Close()
			owners[i] = conn.owner
			if !owners[i].isOfAnotherGame(game) {
				readings[i].Port = port
				readings[i].Toon, readings[i].Err = ask(ctx, source, conn, oncePatience)
			}
		})
	}
	asking.Wait()
	for i, owner := range owners {
		readings[i].User = userOf(owner, owners)
	}
	return slices.DeleteFunc(readings, func(r Reading) bool { return r.Port == 0 })
}

// userOf returns the account of one of the ports' owners. A game takes one port, so a run that seems to
// own two has started a second game, and it cannot be told which is the account's.
func userOf(owner Run, owners []Run) string {
	ports := 0
	for _, other := range owners {
		if other.ID == owner.ID {
			ports++
		}
	}
	if ports > 1 {
		return ""
	}
	return owner.User
}
