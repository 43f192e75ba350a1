package games

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"

	"porthole/auth"
	"porthole/games/internal/session"
	"porthole/games/launch"
	"porthole/internal/config"
	"porthole/internal/text/pasted"
)

// Seat is one account to play.
type Seat struct {
	User string
	// Password is what was typed. When empty, the saved secret serves or the player is asked.
	Password string
	// Remember keeps the account once its server accepts it.
	Remember bool
	// Retype asks for the password even if a secret is saved.
	Retype bool
	Player Player
}

// Options are the choices that hold for every seat.
type Options struct {
	// WhenOpen first waits for the game's status to say that it is open.
	WhenOpen bool
	// NoUpdate plays what is installed.
	NoUpdate bool
	// Repair hashes every file.
	Repair bool
	// Seed is an install to copy matching files from, and the player's own.
	Seed string
	// Detach ends the play once the game has started.
	Detach bool
	// AskIfPlaying asks before starting an account a second time, even where that is harmless.
	AskIfPlaying bool
}

// Play is one press of Play for one account.
type Play struct {
	launcher *Launcher
	game     *Game
	seat     Seat
	options  Options
	turn     *turn
	ctx      context.Context
	cancel   context.CancelFunc
	done     chan struct{}
	err      error
}

// Play starts each seat's play, and returns at once. They share one update, and after that
// one that fails does not stop the others.
func (l *Launcher) Play(g *Game, options Options, seats ...Seat) []*Play {
	plays := make([]*Play, len(seats))
	var previous <-chan struct{}
	for i, seat := range seats {
		plays[i] = l.newPlay(g, options, seat)
		plays[i].turn = newTurn(previous)
		previous = plays[i].turn.done
	}
	shared := newSharedUpdate(plays)
	for _, p := range plays {
		p.run(func(ctx context.Context) State {
			session := p.beginSession()
			run, err := p.play(ctx, shared, session)
			shared.leave(p)
			p.turn.end()
			session.Finish()
			return State{Run: run, Err: session.Mask(err)}
		})
	}
	return plays
}

// newPlay works on a copy of the game, so that its owner may change the original.
func (l *Launcher) newPlay(g *Game, options Options, seat Seat) *Play {
	seat.User = pasted.Text(seat.User)
	p := &Play{launcher: l, game: new(*g), seat: seat, options: options, done: make(chan struct{})}
	p.ctx, p.cancel = context.WithCancel(l.closing)
	return p
}

// run does the play's work in the background, and reports the state that it returns as Ended.
func (p *Play) run(work func(context.Context) State) {
	p.launcher.background.Go(func() {
		defer close(p.done)
		defer p.cancel()
		p.report(State{Stage: Starting})
		last := work(p.ctx).ended(p.options)
		p.err = last.Err
		slog.Info("play ended", "game", p.game.ID, "error", p.err)
		p.report(last)
	})
}

// Cancel gives up at once. A game that has started goes on.
func (p *Play) Cancel() { p.cancel() }

// Wait returns the error of the play's last state.
func (p *Play) Wait() error {
	<-p.done
	return p.err
}

func (p *Play) report(s State) {
	s.Since = time.Now()
	p.seat.Player.Changed(s)
}

// play starts one seat's game, and waits for it to end. Forgetting the account gives up all but that wait.
func (p *Play) play(ctx context.Context, shared *sharedUpdate, session *session.Session) (*launch.Run, error) {
	isRemembered := session.NoteAccount()
	login, endLogin := p.beginLogin(ctx)
	var watching sync.WaitGroup
	watching.Go(func() { p.watchForForgetting(login, isRemembered) })
	run, err := p.reachGame(login, shared, session)
	endLogin()
	watching.Wait()
	if err != nil || run == nil {
		return nil, err
	}
	p.report(State{Stage: Running, Run: run})
	if p.options.Detach {
		return run, nil
	}
	return run, run.Wait(ctx)
}

// reachGame takes one seat through every step: check, wait for the game to open, update, log in and launch.
// It returns no run for a game that has no program.
func (p *Play) reachGame(ctx context.Context, shared *sharedUpdate, session *session.Session) (*launch.Run, error) {
	if err := p.checkBeforePlay(ctx); err != nil {
		return nil, err
	}
	if p.options.WhenOpen {
		p.report(State{Stage: AwaitingOpen})
		if err := p.launcher.Board(p.game).AwaitOpen(ctx); err != nil {
			return nil, err
		}
		p.report(State{Stage: Starting})
	}
	if err := shared.await(ctx, p); err != nil {
		return nil, err
	}
	// Check first that the game could start, so that no password is sent for one that cannot.
	if p.game.hasProgram() {
		if err := p.checkItCanStart(ctx); err != nil {
			return nil, err
		}
	}
	credentials, err := p.credentialsInTurn(ctx, session)
	if err != nil {
		return nil, err
	}
	ticket, err := session.LogIn(ctx, credentials)
	if err != nil || !p.game.hasProgram() {
		return nil, err
	}
	if err := p.followManifest(ctx, ticket.Manifest); err != nil {
		return nil, err
	}
	return p.start(ctx, ticket)
}

// Playable returns why the game cannot be played as it is configured, or nil.
func (g *Game) Playable() error {
	if g.Console != nil {
		return auth.Invalid(g.Name + " is an operator's console, and has no game to play")
	}
	if g.Problem == nil && g.Flow == nil {
		return config.EntryError(g.ID, errors.New("has no api_url to log in at"))
	}
	return g.Problem
}

// checkBeforePlay refuses a game or a user name that cannot be played, and asks before an account is logged in a second time.
func (p *Play) checkBeforePlay(ctx context.Context) error {
	if err := p.game.Playable(); err != nil {
		return err
	}
	if !auth.IsToken(p.seat.User) {
		return auth.Invalid("type a user name first")
	}
	playing := func(r *launch.Run) bool { return r.Game == p.game.ID && r.User == p.seat.User }
	mustAsk := p.options.AskIfPlaying || p.game.Exclusive
	if !mustAsk || !slices.ContainsFunc(p.launcher.Runs.Running(), playing) {
		return nil
	}
	list, _ := p.launcher.Accounts.Load() // without the list, the account goes by its user name
	name := p.launcher.Names(list, p.game.ID).Shown(p.seat.User)
	yes, err := p.seat.Player.Confirm(ctx, Question{
		Title: "Already playing",
		Text:  fmt.Sprintf("%s is already playing. Logging in again will disconnect that game.", name),
		Yes:   "Log in again",
		No:    "Keep playing",
		Risky: true,
	})
	if err == nil && !yes {
		return context.Canceled
	}
	return err
}
