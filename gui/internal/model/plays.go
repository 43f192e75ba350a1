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

// Plays is the actions that start and stop games.
type Plays struct{ state *state }

// Start plays a request's seats with one update. It passes over a seat that is already on its
// way, as after a double click, and does nothing while the server has asked for a pause.
func (p Plays) Start(request PlayRequest) {
	s := p.state
	var batch *batch
	s.change(func() {
		g := s.gameAsDrawn(request.Game)
		if g == nil || time.Now().Before(s.tab(g.ID).notBefore) {
			return
		}
		isOnItsWay := func(seat Seat) bool { return s.attempts.isPending(g.ID, seat.User) }
		request.Seats = slices.DeleteFunc(slices.Clone(request.Seats), isOnItsWay)
		if len(request.Seats) == 0 {
			return
		}
		s.presence.hasUnreadTrouble = false
		batch = p.newBatch(g, request)
	})
	if batch != nil {
		s.start(batch.play)
	}
}

// Update installs, updates or repairs a game without logging in. It does not begin while a login to that game is under way.
func (p Plays) Update(game string, options games.Options) {
	s := p.state
	var batch *batch
	s.change(func() {
		g := s.game(game)
		switch {
		case g == nil || s.attempts.isPending(game, ""): // as after a double click
		case s.attempts.anyPending(game):
			mustWait := notice.Notice{Tone: notice.Caution, Text: "That has to wait until nobody is logging in."}
			s.tab(game).notices = []notice.Notice{mustWait}
		default:
			batch = p.newBatch(g, PlayRequest{Seats: []Seat{{}}, Options: options})
		}
	})
	if batch != nil {
		s.start(batch.update)
	}
}

// Cancel gives up an attempt that has not reached its game.
func (p Plays) Cancel(id AttemptID) {
	p.cancelWhere(func(a *attempt) bool { return a.id == id })
	p.state.change(func() {
		for _, t := range p.state.tabs {
			if t.autoUpdateID == id {
				t.autoUpdater.Decline()
			}
		}
	})
}

func (p Plays) cancelAll(game string) {
	p.cancelWhere(func(a *attempt) bool { return a.game.ID == game })
}

func (p Plays) cancelWhere(matches func(*attempt) bool) {
	p.state.locked(func() {
		for _, a := range p.state.attempts {
			if matches(a) && a.isPending() {
				a.cancel()
			}
		}
	})
}

// Stop ends an attempt's running game.
func (p Plays) Stop(id AttemptID) {
	s := p.state
	var run *launch.Run
	s.locked(func() {
		if i := slices.IndexFunc(s.attempts, func(a *attempt) bool { return a.id == id }); i >= 0 {
			run = s.attempts[i].reported.Run
		}
	})
	if run != nil {
		s.start(func() { s.warnThat("Porthole could not stop the game.", run.Stop()) })
	}
}

// Dismiss takes an attempt that has ended out of the activity bar.
func (p Plays) Dismiss(id AttemptID) {
	p.state.change(func() {
		p.state.attempts.removeEnded(func(a *attempt) bool { return a.id == id })
	})
}

// SetNotices replaces the notices on a game's tab. With none, it clears them.
func (p Plays) SetNotices(game string, notices ...notice.Notice) {
	p.state.change(func() { p.state.tab(game).notices = notices })
}

// ClearTab takes away all that a game's tab says of earlier attempts.
func (p Plays) ClearTab(game string) {
	p.state.change(func() {
		t := p.state.tab(game)
		t.notices = nil
		t.endings = nil
		t.packs.Notices = nil
	})
}

// adoptRunning gives an attempt to each running game that this window did not start.
func (p Plays) adoptRunning() {
	s := p.state
	for _, run := range s.launcher.Runs.Running() {
		var adopted *attempt
		s.locked(func() {
			// A game of ours may be running a moment before its attempt has heard so.
			if s.seenRuns[run.ID] || s.attempts.isPending(run.Game, run.User) {
				return
			}
			s.seenRuns[run.ID] = true
			adopted = p.addAttempt(s.gameOrStandIn(run.Game), run.User)
			adopted.reported = games.State{Stage: games.Running, Run: run}
		})
		if adopted != nil {
			s.start(func() { adopted.Changed(games.AwaitEnd(adopted.ctx, run)) })
		}
	}
}

// addAttempt needs the lock held.
func (p Plays) addAttempt(g *games.Game, user string) *attempt {
	s := p.state
	a := &attempt{asker: asker{state: s, game: g, user: user}, id: AttemptID(s.newID())}
	a.ctx, a.cancel = context.WithCancel(s.life)
	s.attempts = append(s.attempts, a)
	return a
}

// newBatch needs the lock held.
func (p Plays) newBatch(g *games.Game, request PlayRequest) *batch {
	s := p.state
	b := &batch{
		state:            s,
		game:             g,
		options:          request.Options,
		mayOfferOfficial: !s.attempts.anyPending(g.ID),
	}
	s.tab(g.ID).notices = nil
	for _, seat := range request.Seats {
		s.tab(g.ID).dropEndingsOf(seat.User)
		a := p.addAttempt(g, seat.User)
		a.options = request.Options
		a.report = request.Report
		b.attempts = append(b.attempts, a)
		b.seats = append(b.seats, games.Seat{User: seat.User, Password: seat.Password, Remember: seat.Remember, Player: a})
	}
	return b
}

// A batch is the attempts of one press of Play or Install, until the launcher has them.
type batch struct {
	state    *state
	game     *games.Game
	options  games.Options
	attempts []*attempt
	seats    []games.Seat
	// mayOfferOfficial says that no other batch of the game is under way.
	mayOfferOfficial bool
}

func (b *batch) play() {
	if err := b.offerOfficialInstall(); err != nil {
		b.end(err)
		return
	}
	b.options.AskIfPlaying = true
	for i, play := range b.state.launcher.Play(b.game, b.options, b.seats...) {
		context.AfterFunc(b.attempts[i].ctx, play.Cancel)
	}
}

func (b *batch) update() {
	if err := b.offerOfficialInstall(); err != nil {
		b.end(err)
		return
	}
	play := b.state.launcher.Update(b.game, b.options, b.attempts[0])
	context.AfterFunc(b.attempts[0].ctx, play.Cancel)
}

func (b *batch) end(err error) {
	for _, a := range b.attempts {
		a.Changed(games.GaveUp(err))
	}
}

// offerOfficialInstall asks whether to use what another program has installed, for a game that has no files yet.
func (b *batch) offerOfficialInstall() (err error) {
	if !b.mayOfferOfficial {
		return nil
	}
	first := b.attempts[0]
	b.game, err = first.state.launcher.OfferInstalls(first.ctx, b.game, &b.options, first)
	return err
}

// ChooseInstall implements games.InstallChooser, and shows meanwhile that the attempt waits for the player.
func (a *attempt) ChooseInstall(ctx context.Context, g *games.Game, offers []games.Official) (games.InstallChoice, error) {
	a.Changed(games.State{Stage: games.Asking})
	return a.asker.ChooseInstall(ctx, g, offers)
}
