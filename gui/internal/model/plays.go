package model

import (
	"context"
	"slices"
	"time"

	"porthole/games"
	"porthole/games/launch"
	"porthole/gui/internal/notice"
)

// Seat is one account to play.
type Seat struct {
	User string
	// Password is what was typed. When it is empty, the saved login serves.
	Password string
	// Remember keeps the account and its login once the server has accepted them.
	Remember bool
}

// PlayRequest is one press of Play.
type PlayRequest struct {
	Game    Identity
	Seats   []Seat
	Options games.Options
	// Report, if set, is told of each seat's milestones, on the window's goroutine.
	Report func(user string, reached Milestone)
}

// Milestone is a point in an attempt at which the screen that began it has something to do.
type Milestone int

// The milestones. An attempt reaches either LetIn or NotLetIn, and a new account also Remembered, before or after that.
const (
	// Remembered says that the account is now among the game's Accounts.
	Remembered Milestone = iota
	// Queued says that the server has accepted the password, and has put the account in line.
	Queued
	// LetIn says that the game has started, or that the login is done and there is no program to start.
	LetIn
	// NotLetIn says that the attempt has failed, or was cancelled.
	NotLetIn
)

// Plays is one game's attempts: it begins them, and takes in how they go.
type Plays struct {
	loop     *loop
	launcher *games.Launcher
	banner   *Banner
	desktop  *Desktop
	presence *Presence
	prompter prompter
	entry    *Entry
	notices  *Notices
	accounts *GameAccounts
	files    *Files

	attempts attemptList
	// seenRuns are the ids of the running games that have, or have had, an attempt.
	seenRuns map[string]bool
	// notBefore is when a server that said "too fast" may be asked again.
	notBefore time.Time
}

// Start plays a request's seats with one update. It passes over a seat that is already on its
// way, as after a double click, and does nothing while the server has asked for a pause.
func (p *Plays) Start(request PlayRequest) {
	p.loop.change(func() {
		g := p.entry.gameAsDrawn(request.Game)
		request.Seats = slices.DeleteFunc(slices.Clone(request.Seats), func(seat Seat) bool { return p.isPending(seat.User) })
		if g == nil || len(request.Seats) == 0 || time.Now().Before(p.notBefore) {
			return
		}
		p.presence.setTrouble(false)
		p.begin(g, request, func(g *games.Game, options games.Options, seats []games.Seat) []*games.Play {
			options.AskIfPlaying = true
			return p.launcher.Play(g, options, seats...)
		})
	})
}

// Update installs, updates or repairs the game without logging in. It does not begin while a login is under way.
func (p *Plays) Update(options games.Options) {
	update := func(g *games.Game, options games.Options, seats []games.Seat) []*games.Play {
		return []*games.Play{p.launcher.Update(g, options, seats[0].Player)}
	}
	p.loop.change(func() {
		switch {
		case p.entry.game == nil || p.isPending(""): // as after a double click
		case p.attempts.has(isPending):
			p.notices.set(notice.Notice{Tone: notice.Caution, Text: "That has to wait until nobody is logging in."})
		default:
			p.begin(p.entry.game, PlayRequest{Seats: []Seat{{}}, Options: options}, update)
		}
	})
}

// Cancel gives up an attempt that has not reached its game.
func (p *Plays) Cancel(id AttemptID) {
	p.loop.change(func() { p.cancel(id) })
}

// adopt gives an attempt to a running game, if this window did not start it.
func (p *Plays) adopt(run *launch.Run) {
	p.loop.locked(func() {
		// A game of ours may be running a moment before its attempt has heard so.
		if p.seenRuns[run.ID] || p.isPending(run.User) {
			return
		}
		p.seenRuns[run.ID] = true
		adopted := p.addAttempt(p.entry.gameOrStandIn(), run.User)
		adopted.reported = games.State{Stage: games.Running, Run: run}
		p.loop.start(func() { adopted.Changed(games.AwaitEnd(adopted.ctx, run)) })
	})
}

// The methods below need the lock held.

// begin adds an attempt for each seat. Another goroutine then offers what other programs have
// installed, unless an earlier attempt is doing so, and calls run, which returns a play for each seat.
func (p *Plays) begin(g *games.Game, request PlayRequest, run func(*games.Game, games.Options, []games.Seat) []*games.Play) {
	mayOffer := !p.attempts.has(isPending)
	p.notices.set()
	var attempts []*attempt
	var seats []games.Seat
	for _, seat := range request.Seats {
		p.notices.dropEndingsOf(seat.User)
		if seat.Password != "" {
			p.banner.dropOffersToSave(g.ID, seat.User)
		}
		a := p.addAttempt(g, seat.User)
		a.options = request.Options
		a.report = request.Report
		attempts = append(attempts, a)
		seats = append(seats, games.Seat{User: seat.User, Password: seat.Password, Remember: seat.Remember, Player: a})
	}
	p.loop.start(func() {
		var err error
		if mayOffer {
			g, err = p.launcher.OfferInstalls(attempts[0].ctx, g, &request.Options, attempts[0])
		}
		if err != nil {
			for _, a := range attempts {
				a.Changed(games.GaveUp(err))
			}
			return
		}
		for i, play := range run(g, request.Options, seats) {
			context.AfterFunc(attempts[i].ctx, play.Cancel)
		}
	})
}

func (p *Plays) addAttempt(g *games.Game, user string) *attempt {
	a := &attempt{prompter: p.prompter.about(g, user), plays: p, id: AttemptID(p.loop.newID())}
	a.ctx, a.cancel = context.WithCancel(p.loop.life)
	p.attempts = append(p.attempts, a)
	return a
}

func (p *Plays) isPending(user string) bool {
	return p.attempts.has(func(a *attempt) bool { return a.user == user && isPending(a) })
}

func (p *Plays) cancel(id AttemptID) {
	if a, ok := first(p.attempts, hasID(id)); ok && isPending(a) {
		a.cancel()
	}
	p.files.cancelAutoUpdate(id)
}

func (p *Plays) cancelAll() {
	for _, a := range p.attempts {
		p.cancel(a.id)
	}
}

func (p *Plays) dismiss(id AttemptID) {
	p.attempts = slices.DeleteFunc(p.attempts, func(a *attempt) bool { return a.id == id && hasEnded(a) })
}

func (p *Plays) dismissEnded() { p.attempts = slices.DeleteFunc(p.attempts, hasEnded) }

// showsAClock allows a second more than a countdown, since the tick after its end is the one that takes it away.
func (p *Plays) showsAClock() bool {
	return len(p.attempts) > 0 || time.Since(p.notBefore) < 2*time.Second
}
