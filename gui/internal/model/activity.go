package model

import (
	"slices"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/internal/companion"
)

type attemptList []*attempt

func (l attemptList) isPending(game, user string) bool {
	return slices.ContainsFunc(l, func(a *attempt) bool { return a.game.ID == game && a.user == user && a.isPending() })
}

func (l attemptList) anyPending(game string) bool {
	return slices.ContainsFunc(l, func(a *attempt) bool { return a.game.ID == game && a.isPending() })
}

// anyOnItsWay is anyPending without the attempts that wait for a closed game to open. A game
// is often closed for a patch, and that wait is the best time to fetch it.
func (l attemptList) anyOnItsWay(game string) bool {
	return slices.ContainsFunc(l, func(a *attempt) bool {
		return a.game.ID == game && a.isPending() && a.reported.Stage != games.AwaitingOpen
	})
}

func (l attemptList) anyRunning() bool { return slices.ContainsFunc(l, (*attempt).isRunning) }

func (l attemptList) isRunning(game string) bool {
	return slices.ContainsFunc(l, func(a *attempt) bool { return a.game.ID == game && a.isRunning() })
}

func (l attemptList) companionRuns() []companion.Run {
	var runs []companion.Run
	for _, a := range l {
		if run := a.reported.Run; a.isRunning() {
			runs = append(runs, companion.Run{ID: run.ID, Game: run.Game, User: run.User, Started: run.Started, Keeper: run.Keeper})
		}
	}
	return runs
}

func (l attemptList) allRunning() bool {
	return !slices.ContainsFunc(l, func(a *attempt) bool { return !a.isRunning() })
}

// firstQueued returns nil if nobody is in a queue.
func (l attemptList) firstQueued() *attempt {
	i := slices.IndexFunc(l, func(a *attempt) bool { return a.reported.Stage == games.Queued })
	if i < 0 {
		return nil
	}
	return l[i]
}

// rememberedBetween returns the attempts whose accounts are in the later list, and were not in the earlier.
func (l attemptList) rememberedBetween(earlier, later accounts.List) []*attempt {
	return slices.DeleteFunc(slices.Clone(l), func(a *attempt) bool {
		_, wasRemembered := earlier.Find(a.game.ID, a.user)
		_, isRemembered := later.Find(a.game.ID, a.user)
		return wasRemembered || !isRemembered
	})
}

func (l *attemptList) removeEnded(matches func(*attempt) bool) {
	*l = slices.DeleteFunc(*l, func(a *attempt) bool { return a.reported.Stage == games.Ended && matches(a) })
}
