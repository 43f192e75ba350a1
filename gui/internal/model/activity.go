package model

import (
	"cmp"
	"slices"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/internal/companion"
)

// Activity is the attempts of all tabs together, as the activity bar shows them.
type Activity struct {
	loop   *loop
	banner *Banner

	plays []*Plays // one for each tab
}

// Cancel gives up an attempt that has not reached its game.
func (a *Activity) Cancel(id AttemptID) {
	a.loop.change(func() {
		for _, plays := range a.plays {
			plays.cancel(id)
		}
	})
}

// Stop ends an attempt's running game.
func (a *Activity) Stop(id AttemptID) {
	a.loop.locked(func() {
		if found, ok := first(a.attempts(), hasID(id)); ok && found.reported.Run != nil {
			run := found.reported.Run
			a.loop.start(func() { a.banner.warnThat("Porthole could not stop the game.", run.Stop()) })
		}
	})
}

// Dismiss takes an attempt that has ended out of the activity bar.
func (a *Activity) Dismiss(id AttemptID) {
	a.loop.change(func() {
		for _, plays := range a.plays {
			plays.dismiss(id)
		}
	})
}

// The methods below need the lock held.

func (a *Activity) include(plays *Plays) { a.plays = append(a.plays, plays) }

// attempts returns them in the order in which they began.
func (a *Activity) attempts() attemptList {
	var all attemptList
	for _, plays := range a.plays {
		all = append(all, plays.attempts...)
	}
	slices.SortFunc(all, func(one, other *attempt) int { return cmp.Compare(one.id, other.id) })
	return all
}

func (a *Activity) showsAClock() bool { return slices.ContainsFunc(a.plays, (*Plays).showsAClock) }

type attemptList []*attempt

func (l attemptList) has(matches func(*attempt) bool) bool { return slices.ContainsFunc(l, matches) }

func (l attemptList) companionRuns() []companion.Run {
	var runs []companion.Run
	for _, a := range l {
		if run := a.reported.Run; isRunning(a) {
			runs = append(runs, companion.Run{ID: run.ID, Game: run.Game, User: run.User, Started: run.Started, Keeper: run.Keeper})
		}
	}
	return runs
}

// rememberedBetween returns the attempts whose accounts are in the later list, and were not in the earlier.
func (l attemptList) rememberedBetween(earlier, later accounts.List) []*attempt {
	return slices.DeleteFunc(slices.Clone(l), func(a *attempt) bool {
		_, wasRemembered := earlier.Find(a.game.ID, a.user)
		_, isRemembered := later.Find(a.game.ID, a.user)
		return wasRemembered || !isRemembered
	})
}

func hasID(id AttemptID) func(*attempt) bool { return func(a *attempt) bool { return a.id == id } }

func isPending(a *attempt) bool { return a.reported.Stage < games.Running }

// isOnItsWay is isPending, except for an attempt that waits for a closed game to open. A game
// is often closed for a patch, and that wait is the best time to fetch it.
func isOnItsWay(a *attempt) bool { return isPending(a) && a.reported.Stage != games.AwaitingOpen }

func isQueued(a *attempt) bool { return a.reported.Stage == games.Queued }

func isRunning(a *attempt) bool { return a.reported.Stage == games.Running }

func hasEnded(a *attempt) bool { return a.reported.Stage == games.Ended }
