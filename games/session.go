package games

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/internal/mask"
)

// A session stands between a flow and the player for one login. It is the flow's Vault and
// Prompter, so that remembering and masking work alike for every protocol.
type session struct {
	launcher *Launcher
	game     *Game
	seat     Seat
	report   func(State)

	secrets mask.Set
	account accounts.Account
	known   bool   // the account is remembered already
	broken  bool   // the accounts file cannot be used
	saved   string // the secret that the login began with
	kept    string // the secret that the server has accepted
	saving  sync.WaitGroup

	mu sync.Mutex
	// loans are the tokens to revoke at the end: each that is not remembered by then.
	loans []string
}

func (l *Launcher) newSession(g *Game, seat Seat, report func(State)) *session {
	s := &session{launcher: l, game: g, seat: seat, report: report}
	s.secrets.Add(seat.Password)
	return s
}

func (s *session) login(ctx context.Context, credentials auth.Credentials) (auth.Ticket, error) {
	ticket, err := s.game.Flow.Login(ctx, credentials, s)
	if refusal, ok := errors.AsType[*auth.Refusal](err); ok {
		err = s.masked(refusal)
	}
	return ticket, err
}

func (s *session) credentials(ctx context.Context) (auth.Credentials, error) {
	c := auth.Credentials{User: s.seat.User, Password: s.seat.Password, Vault: s}
	list, err := s.launcher.Accounts.Load()
	if s.broken = err != nil; s.broken {
		s.seat.Player.Warn(err)
	}
	s.account, s.known = list.Find(s.game.ID, s.seat.User)
	if c.Password != "" {
		return c, nil
	} else if s.seat.Retype || !s.account.HasSecret(s.game.Origin) {
		c.Password, err = s.Password(ctx, "")
		return c, err
	}

	s.saved, err = s.launcher.secretOf(ctx, s.account, s)
	switch {
	case errors.Is(err, context.Canceled):
		return c, err
	case err != nil:
		c.Password, err = s.Password(ctx, fmt.Sprintf("The saved login cannot be read: %v.", err))
	case s.saved == "":
		c.Password, err = s.Password(ctx, "The saved login is gone from this computer.")
	}
	s.Hide(s.saved)
	c.Saved = s.saved
	return c, err
}

func (s *session) masked(r *auth.Refusal) *auth.Refusal {
	safe := *r
	safe.Message = s.secrets.Text(r.Message)
	return &safe
}

// Hide implements auth.Vault.
func (s *session) Hide(secrets ...string) { s.secrets.Add(secrets...) }

// asking shows that the login waits for the player, until the function that it returns is called.
func (s *session) asking() func() {
	s.report(State{Stage: Asking})
	return func() { s.report(State{Stage: LoggingIn}) }
}

// Password implements auth.Prompter.
func (s *session) Password(ctx context.Context, reason string) (string, error) {
	defer s.asking()()
	password, err := s.seat.Player.Password(ctx, reason)
	if err == nil && password == "" {
		return "", auth.Invalid("the password is empty")
	}
	s.Hide(password)
	return password, err
}

// Passphrase implements Unlocker.
func (s *session) Passphrase(ctx context.Context, again bool) (string, error) {
	defer s.asking()()
	return s.seat.Player.Passphrase(ctx, again)
}

// Code implements auth.Prompter.
func (s *session) Code(ctx context.Context, request auth.CodeRequest) (string, error) {
	defer s.asking()()
	request.Message, request.Agreement = s.secrets.Text(request.Message), s.secrets.Text(request.Agreement)
	for range auth.MaxTries {
		typed, err := s.seat.Player.Code(ctx, request)
		if code := strings.Join(strings.Fields(typed), ""); err != nil || code != "" {
			s.Hide(code)
			return code, err
		}
	}
	return "", auth.ErrTooManyTries
}

// Notice implements auth.Prompter.
func (s *session) Notice(ctx context.Context, notice *auth.Refusal) error {
	defer s.asking()()
	return s.seat.Player.Notice(ctx, s.masked(notice))
}

// Queued implements auth.Prompter.
func (s *session) Queued(place auth.Place) { s.report(State{Stage: Queued, Place: place}) }
