package gui

import (
	"errors"
	"log/slog"
	"path/filepath"
	"slices"

	"porthole/games"
	"porthole/games/launch"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// An attempt is one press of Play, or a running game that another Porthole started.
// It is that play's games.Player.
type attempt struct {
	asker

	state games.State
	// firstPlace is where it joined the queue, which the bar measures from.
	firstPlace int
	queued     bool
	cancel     func()
}

// play starts one attempt for each seat.
func (w *window) play(g *games.Game, options games.Options, seats ...games.Seat) {
	added := make([]*attempt, len(seats))
	for i := range seats {
		added[i] = &attempt{asker: asker{w, g, seats[i].User}}
		seats[i].Player = added[i]
	}
	options.AskIfPlaying, w.troubled = true, false
	for i, play := range w.launcher.Play(g, options, seats...) {
		added[i].cancel = play.Cancel
	}
	w.attempts = append(w.attempts, added...)
	w.draw()
}

// update starts an attempt that only installs, updates or repairs.
func (w *window) update(g *games.Game, options games.Options) {
	a := &attempt{asker: asker{w, g, ""}}
	a.cancel = w.launcher.Update(g, options, a).Cancel
	w.attempts = append(w.attempts, a)
	w.draw()
}

// adopt takes on the running games that this window did not start.
func (w *window) adopt(runs []*launch.Run) {
	for _, run := range runs {
		// One of ours may be running a moment before it has told us.
		if w.seenRuns[run.ID] || w.pending(run.Game, run.User) != nil {
			continue
		}
		w.seenRuns[run.ID] = true
		g, _ := w.catalog.Find(run.Game)
		if g == nil {
			g = &games.Game{ID: run.Game, Name: run.Game}
		}
		a := &attempt{asker: asker{w, g, run.User}, state: games.State{Stage: games.Running, Run: run}}
		w.attempts = append(w.attempts, a)
		go func() { a.Changed(games.State{Stage: games.Ended, Run: run, Err: run.Wait(w.life)}) }()
	}
}

// pending returns an account's attempt that has not reached its game yet, or nil. An empty user is anyone.
func (w *window) pending(game, user string) *attempt {
	for _, a := range w.attempts {
		if a.game.ID == game && (user == "" || a.user == user) && a.state.Stage < games.Running {
			return a
		}
	}
	return nil
}

func (w *window) dismiss(a *attempt) {
	w.attempts = slices.DeleteFunc(w.attempts, func(other *attempt) bool { return other == a })
}

// cancelAll cancels a game's attempts, but not its running games.
func (w *window) cancelAll(game string) {
	for _, a := range w.attempts {
		if a.game.ID == game && a.state.Stage < games.Running {
			a.cancel()
		}
	}
}

// action returns the words and the deed of the attempt's one button.
func (a *attempt) action() (string, func()) {
	if a.state.Stage == games.Asking && a.w.tabs.current.id != a.game.ID {
		return "Answer", func() { a.w.tabs.choose(a.game.ID) }
	}
	switch a.state.Stage {
	case games.Queued:
		return "Leave queue", a.cancel
	case games.Running:
		return "Stop", func() {
			a.w.confirm("Stop the game of "+a.label()+"?", "It will close at once, wherever they are in it.", "Stop the game", func() {
				a.w.banner.warn(a.state.Run.Stop())
			})
		}
	case games.Ended:
		return "Show", func() {
			a.w.dismiss(a)
			a.w.tabs.choose(a.game.ID)
		}
	default:
		return "Cancel", a.cancel
	}
}

// Changed implements games.Player.
func (a *attempt) Changed(s games.State) {
	var tail, log string
	var endedAtOnce bool
	if s.Stage == games.Ended && s.Run != nil && s.Err == nil {
		tail, log, endedAtOnce = s.Run.EndedAtOnce()
	}
	a.w.do(func() {
		a.enter(s)
		if endedAtOnce {
			a.tellOfEarlyEnd(tail, log)
		}
	})
}

func (a *attempt) enter(s games.State) {
	w := a.w
	if panel := w.loginPanel(a.game.ID); panel != nil && a.state.Stage == games.Updating && s.Stage != games.Updating {
		panel.files.refresh(s.Err == nil)
	}
	w.announce(a, s)
	a.queued = a.queued || s.Stage == games.Queued
	w.launched = w.launched || s.Stage == games.Running
	w.troubled = w.troubled || isProblem(s.Err)
	a.state, a.firstPlace = s, max(a.firstPlace, s.Place.Position)
	if s.Stage < games.Running {
		return
	}
	slog.Info("shown", "game", a.game.ID, "state", s.Describe(s.Since))
	w.readAccounts()
	if s.Run != nil {
		w.seenRuns[s.Run.ID] = true
	}
	crash, crashed := errors.AsType[*launch.Crash](s.Err)
	if crashed {
		a.showCrash(crash)
	}
	panel := w.loginPanel(a.game.ID)
	if panel != nil && !crashed {
		panel.outcome(a)
	}
	// A failure on a tab that is out of sight stays in the activity bar until it has been seen.
	unseen := isProblem(s.Err) && !crashed && panel != nil && !panel.inSight()
	if panel == nil && isProblem(s.Err) && !crashed { // its tab has been hidden or rebuilt meanwhile
		w.banner.warn(s.Err)
	}
	if s.Stage == games.Ended && !unseen {
		w.dismiss(a)
	}
}

func (a *attempt) showCrash(crash *launch.Crash) {
	a.showLog("The game stopped", plain.Sentence(crash.Error())+" You can press Play to start it again.", crash.Tail, crash.Log)
}

// tellOfEarlyEnd uses a notice and no dialog, since the player may well have closed the game themselves.
func (a *attempt) tellOfEarlyEnd(tail, log string) {
	const words = "The game closed as soon as it started."
	showLog := func() { a.showLog("The game closed at once", words+" If you did not close it, try Repair.", tail, log) }
	a.w.troubled = true
	if panel := a.w.loginPanel(a.game.ID); panel != nil && panel.inSight() {
		panel.lastGame.caution(panel.about(a)+words, kit.Plain.New("Show its log", showLog))
	} else {
		a.w.banner.add(warning{text: a.about() + ": " + words, offer: "Show its log", action: showLog})
	}
}

func (a *attempt) showLog(title, words, tail, log string) {
	body := []kit.Object{kit.Body.Wrap(words)}
	if tail != "" {
		body = append(body, kit.Labelled("The last lines of its log", kit.Card(kit.Page, 12, kit.Mono.Wrap(tail))))
	}
	body = append(body, kit.Row(0, kit.Link.New("Open the log's folder", func() { a.w.openFolder(filepath.Dir(log)) })))
	a.w.present(&dialog{title: title, about: a.about(), body: body, width: 600, yes: "OK"})
}
