package gui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"porthole/games"
	"porthole/games/launch"
	"porthole/games/live"
)

// These are all that a notification ever says. Some desktops read markup in one, so no
// server's words and no player's may be in it.
const (
	queueEndedWords = "Your turn has come. The game is starting."
	queueLostWords  = "Your wait in the queue has ended without a game."
	openedWords     = "The game is open. Porthole is logging you in."
	alertWords      = "A new invasion or fleet has appeared."
)

// watch moves the clocks on, and notices what other Porthole processes have done.
func (w *window) watch() {
	for ticks := time.Tick(time.Second); ; {
		runs := w.launcher.Runs.Running()
		w.quietly(func() { w.tick(runs) })
		select {
		case <-ticks:
		case <-w.life.Done():
			return
		}
	}
}

// tick draws only when something moves, so that an idle window costs nothing.
func (w *window) tick(runs []*launch.Run) {
	w.adopt(runs)
	if !w.ticking {
		if w.ticking = true; w.catalog.Config.Scale != 0 {
			w.rescale(w.catalog.Config.Scale)
		}
		w.fitScreen(w.Canvas().Size())
	}
	w.refreshFeeds()
	moving := len(w.attempts) > 0 || time.Now().Before(w.busyUntil)
	if (w.readAccounts() || moving) && !w.hidden {
		w.draw()
	}
	if w.hidden {
		w.stepAside()
	}
}

func (w *window) playing() bool {
	return slices.ContainsFunc(w.attempts, func(a *attempt) bool { return a.state.Stage == games.Running })
}

// refreshFeeds asks what is due: everything for the visible tab unless a game is running, and
// any feed that the player wants alerts from. It waits for the first tick, when the window is up.
func (w *window) refreshFeeds() {
	for _, g := range w.catalog.Visible() {
		inSight, alerts := w.tabs.current.id == g.ID, w.catalog.Config.Game(g.ID).Alerts
		if !w.ticking || len(g.Feeds) == 0 || !inSight && !alerts {
			continue
		}
		all := inSight && !w.playing()
		w.launcher.Refresh(g, func(f live.Feed) bool { return all || alerts && f.Alerts }, func(isNew bool) {
			w.do(func() {
				if isNew && alerts {
					w.notify(alertWords)
				}
			})
		})
	}
}

func (w *window) notify(words string) {
	go w.send(fyne.NewNotification("Porthole", words)) // it may wait on the desktop
}

// announce tells a player who is looking elsewhere that a wait is over.
func (w *window) announce(a *attempt, next games.State) {
	switch {
	case w.foreground:
	case a.state.Stage == games.AwaitingOpen && next.Stage == games.Starting:
		w.notify(openedWords)
	case a.queued && next.Stage == games.Running:
		w.notify(queueEndedWords)
	case a.queued && next.Stage == games.Ended && next.Run == nil && isProblem(next.Err):
		w.notify(queueLostWords)
	}
}

// stepAside does what the player has chosen for when their games have started, and comes back when they have ended.
func (w *window) stepAside() {
	settled := len(w.dialogs) == 0 && !slices.ContainsFunc(w.attempts, func(a *attempt) bool { return a.state.Stage != games.Running })
	launched := w.launched && settled && w.playing() && !w.troubled
	w.launched = w.launched && !settled
	switch choice := w.catalog.Config.AfterLaunch; {
	case launched && choice != "":
		w.hide()
	case w.hidden && (!w.playing() || !settled || w.troubled):
		w.raise()
	case w.hidden && choice == "close" && !slices.ContainsFunc(w.attempts, (*attempt).justStarted):
		// Until now the window has only hidden, so that it could tell of a game that ends at once.
		w.Close()
	}
}

func (a *attempt) justStarted() bool { return time.Since(a.state.Run.Started) < launch.Settling }

func (w *window) hide() {
	w.hidden = true
	if w.minimise != nil {
		w.minimise()
	} else {
		w.Hide()
	}
}

func (w *window) raise() {
	w.hidden = false
	w.Show()
	w.restore()
	w.RequestFocus()
}
