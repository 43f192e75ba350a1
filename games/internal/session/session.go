package games

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/internal/logs/mask"
	"porthole/internal/text/pasted"
)

// A session stands between a flow and the player for one login. It is the flow's Vault and
// Prompter, so that remembering and masking work alike for every protocol.
type session struct {
	launcher *Launcher
	game     *Game
	seat     Seat
	report   func(State)

	secrets mask.Set
	// account is where this login is remembered. Its name may differ from the seat's in letter case.
	account accounts.Account
	// caseVariant is a remembered account whose name differs from the seat's only in letter case.
	// It is set only if the seat's own name is not remembered.
	caseVariant        accounts.Account
	isRemembered       bool // the account is remembered already
	accountsFileBroken bool // the accounts file cannot be used
	// fallbackPassword is a typed password that waits in case the saved token is refused.
	fallbackPassword string
	savedSecret      string // the secret that the login began with
	acceptedSecret   string // the secret that the server has accepted
	gotTicket        bool   // the login ended with a ticket
	showedNotice     bool   // the login showed a notice, which asks the player to follow a link in an email
	saving           sync.WaitGroup

	mu sync.Mutex
	// tokensToRevoke are revoked when the session ends. A token leaves the list once it is saved.
	tokensToRevoke []string
}

func (l *Launcher) newSession(g *Game, seat Seat, report func(State)) *session {
	s := &session{launcher: l, game: g, seat: seat, report: report}
	s.secrets.Add(seat.Password)
	return s
}

func (s *session) login(ctx context.Context, credentials auth.Credentials) (auth.Ticket, error) {
	ticket, err := s.game.Flow.Login(ctx, credentials, s)
	s.gotTicket = err == nil
	if refusal, ok := errors.AsType[*auth.Refusal](err); ok {
		err = s.masked(refusal)
	}
	return ticket, err
}

// credentials returns what to log in with: the typed password, the saved secret, or else a password that it asks for.
func (s *session) credentials(ctx context.Context) (c auth.Credentials, err error) {
	c = auth.Credentials{User: s.seat.User, Password: s.seat.Password, Vault: s}
	s.findAccount()
	hasSecret := s.account.HasSecret(s.game.Origin)
	if c.Password == "" && (s.seat.Retype || !hasSecret) {
		c.Password, err = s.Password(ctx, s.caseVariantHint())
		if err != nil {
			return c, err
		}
	}
	if c.Password != "" {
		if !hasSecret || !s.account.AwaitsEmail {
			return c, nil
		}
		// The saved token waits for approval by email, so it is tried first. Sending the password
		// would register a new token, which the email that was sent does not approve.
		s.fallbackPassword = c.Password
		c.Password = ""
	}

	s.savedSecret, err = s.launcher.secretOf(ctx, s.account, s)
	switch {
	case errors.Is(err, context.Canceled):
		return c, err
	case err != nil:
		c.Password, err = s.Password(ctx, fmt.Sprintf("The saved login cannot be read: %v.", err))
	case s.savedSecret == "":
		c.Password, err = s.Password(ctx, "The saved login is gone from this computer.")
	}
	s.Hide(s.savedSecret)
	c.Saved = s.savedSecret
	return c, err
}

func (s *session) findAccount() {
	list, err := s.launcher.Accounts.Load()
	s.accountsFileBroken = err != nil
	if s.accountsFileBroken {
		s.seat.Player.Warn(err)
	}
	s.account, s.isRemembered = list.Find(s.game.ID, s.seat.User)
	s.caseVariant, _ = list.Twin(s.game.ID, s.seat.User)
}

// caseVariantHint tells a player who is asked for a password why the saved one was not used.
func (s *session) caseVariantHint() string {
	if s.caseVariant.User == "" {
		return ""
	}
	return fmt.Sprintf("This name is remembered as %s, in those letters.", s.caseVariant.User)
}

func (s *session) masked(r *auth.Refusal) *auth.Refusal {
	safe := *r
	safe.Message = s.secrets.Text(r.Message)
	return &safe
}

// Hide implements auth.Vault.
func (s *session) Hide(secrets ...string) { s.secrets.Add(secrets...) }

// reportAsking shows that the login waits for the player, until the function that it returns is called.
func (s *session) reportAsking() func() {
	s.report(State{Stage: Asking})
	return func() { s.report(State{Stage: LoggingIn}) }
}

// Password implements auth.Prompter.
func (s *session) Password(ctx context.Context, reason string) (string, error) {
	if password := s.fallbackPassword; password != "" {
		s.fallbackPassword = ""
		return password, nil
	}
	defer s.reportAsking()()
	password, err := s.seat.Player.Password(ctx, reason)
	if err == nil && password == "" {
		return "", auth.Invalid("the password is empty")
	}
	s.Hide(password)
	return password, err
}

// Passphrase implements Unlocker.
func (s *session) Passphrase(ctx context.Context, again bool) (string, error) {
	defer s.reportAsking()()
	return s.seat.Player.Passphrase(ctx, again)
}

// Code implements auth.Prompter.
func (s *session) Code(ctx context.Context, request auth.CodeRequest) (string, error) {
	defer s.reportAsking()()
	request.Message = s.secrets.Text(request.Message)
	request.Agreement = s.secrets.Text(request.Agreement)
	for range auth.MaxTries {
		typed, err := s.seat.Player.Code(ctx, request)
		code := strings.Join(strings.Fields(pasted.Text(typed)), "")
		if err != nil || code != "" {
			s.Hide(code)
			return code, err
		}
	}
	return "", auth.ErrTooManyTries
}

// Notice implements auth.Prompter.
func (s *session) Notice(ctx context.Context, notice *auth.Refusal) error {
	defer s.reportAsking()()
	s.showedNotice = true
	return s.seat.Player.Notice(ctx, s.masked(notice))
}

// Queued implements auth.Prompter.
func (s *session) Queued(place auth.Place) { s.report(State{Stage: Queued, Place: place}) }
