package games

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"porthole/auth"
	"porthole/games/launch"
	"porthole/internal/config"
)

// Seat is one account to play.
type Seat struct {
	User string
	// Password is what was typed. When empty, the saved secret serves or the player is asked.
	Password string
	// Remember keeps the account once its server accepts it.
	Remember bool
	// Retype passes over a saved secret.
	Retype bool
	Player Player
}

// Options are the choices that hold for every seat.
type Options struct {
	// Detach ends the play once the game has started.
	Detach bool
	// AskIfPlaying asks before starting an account a second time.
	AskIfPlaying bool
}

// Play is one press of Play for one account.
type Play struct {
	Game *Game
	User string

	launcher *Launcher
	player   Player
	options  Options
	turn     *turn
	cancel   context.CancelFunc
	done     chan struct{}
	err      error
}

// Play starts each seat's play, and returns at once. One that fails does not stop the others.
func (l *Launcher) Play(g *Game, options Options, seats ...Seat) []*Play {
	var plays []*Play
	var previous <-chan struct{}
	for _, seat := range seats {
		seat.User = strings.TrimSpace(seat.User)
		ctx, cancel := context.WithCancel(l.closing)
		p := &Play{
			Game: g, User: seat.User, launcher: l, player: seat.Player, options: options,
			turn: newTurn(previous), cancel: cancel, done: make(chan struct{}),
		}
		previous = p.turn.taken
		plays = append(plays, p)
		l.busy.Go(func() {
			defer close(p.done)
			defer cancel()
			session := l.newSession(g, seat, p.report)
			run, err := p.play(ctx, session)
			p.turn.pass()
			session.finish()
			p.err = session.secrets.Error(err)
			slog.Info("play ended", "game", g.ID, "error", p.err)
			p.report(State{Stage: Ended, Run: run, Err: p.err})
		})
	}
	return plays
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
	p.player.Changed(s)
}

func (p *Play) play(ctx context.Context, session *session) (*launch.Run, error) {
	p.report(State{Stage: Starting})
	if err := p.check(ctx); err != nil {
		return nil, err
	}
	// A game that cannot start is no reason to send a password.
	if _, err := p.Game.commandLine(); err != nil {
		return nil, err
	}
	if err := p.awaitTurn(ctx); err != nil {
		return nil, err
	}
	ticket, err := session.login(ctx)
	if err != nil {
		return nil, err
	}
	run, err := p.start(ctx, ticket)
	if err != nil {
		return nil, err
	}
	p.report(State{Stage: Running, Run: run})
	if p.options.Detach {
		return run, nil
	}
	return run, run.Wait(ctx)
}

// Playable returns why the game cannot be played as it is configured, or nil.
func (g *Game) Playable() error {
	if g.Problem == nil && g.Flow == nil {
		return config.EntryError(g.ID, errors.New("has no api_url to log in at"))
	}
	return g.Problem
}

func (p *Play) check(ctx context.Context) error {
	if err := p.Game.Playable(); err != nil {
		return err
	}
	if !auth.IsToken(p.User) {
		return auth.Invalid("type a user name first")
	}
	playing := func(r *launch.Run) bool { return r.Game == p.Game.ID && r.User == p.User }
	if !p.options.AskIfPlaying || !slices.ContainsFunc(p.launcher.Runs.Running(), playing) {
		return nil
	}
	yes, err := p.player.Confirm(ctx, Question{
		Title: "Already playing",
		Text:  fmt.Sprintf("%s is already playing. Logging in again will disconnect that game.", p.User),
		Yes:   "Log in again", No: "Keep playing", Risky: true,
	})
	if err == nil && !yes {
		return context.Canceled
	}
	return err
}

func (p *Play) start(ctx context.Context, ticket auth.Ticket) (*launch.Run, error) {
	spec, err := p.Game.spec(p.User, ticket)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return p.launcher.Runs.Start(spec)
}
