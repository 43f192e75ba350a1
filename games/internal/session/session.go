// Package session looks after the secrets of one login, in the same way for every protocol. It finds the saved
// one or asks for a password, masks each in whatever is shown, remembers what the server accepts, and revokes a token that is not kept.
package session

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/internal/logs/mask"
	"porthole/internal/text/pasted"
)

// Manager has what the logins of one home share.
type Manager struct {
	store *accounts.Store
	// unlocking is full while one login reads a secret, which may mean asking for the passphrase.
	unlocking chan struct{}
	revoking  sync.WaitGroup
	// saves counts the accepted secrets that are being saved.
	saves atomic.Int32

	mu sync.Mutex
	// holding are the finished sessions that keep a token alive, because the player may yet unlock the keyring for it.
	holding []*Session
}

// NewManager returns the manager of a home's accounts.
func NewManager(store *accounts.Store) *Manager {
	return &Manager{store: store, unlocking: make(chan struct{}, 1)}
}

// Close returns when the sessions that have finished have revoked all the tokens that were not saved.
func (m *Manager) Close() {
	m.mu.Lock()
	for _, s := range m.holding {
		s.revokeAllBut("")
	}
	m.holding = nil
	m.mu.Unlock()
	m.revoking.Wait()
}

// IsSaving reports whether a secret is being saved. If that fails, its player has been warned before this turns false.
func (m *Manager) IsSaving() bool { return m.saves.Load() > 0 }

func (m *Manager) hold(s *Session) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.holding = append(m.holding, s)
}

// Server is where a game's accounts log in.
type Server struct {
	// Game is the game's id, and Origin is what saved secrets are tied to.
	Game, Origin string
	Flow         auth.Flow
}

// Login is who logs in. Its members mean what those of a games.Seat do.
type Login struct {
	User, Password   string
	Remember, Retype bool
}

// Player is whom a session asks and tells.
type Player interface {
	auth.Prompter
	Unlocker
	Warn(problem error)
	// KeyringIsLocked tells that the saved secret cannot be read. Unless the player wants another try, they are asked for the password.
	KeyringIsLocked(ctx context.Context, problem error) (tryAgain bool, err error)
	// WarnNotSaved tells of a secret that the keyring did not take. retry saves it once that is unlocked, or there is a locked file.
	WarnNotSaved(problem error, user string, retry func() error)
	// ShowAsking is called before a question, and the function that it returns after the answer.
	ShowAsking() (answered func())
}

// Session stands between a flow and the player for one login. It is the flow's Vault and Prompter.
type Session struct {
	manager *Manager
	store   *accounts.Store
	server  Server
	login   Login
	player  Player

	secrets mask.Set
	// account is where this login is remembered. Its name may differ from the login's in letter case.
	account accounts.Account
	// caseVariant is a remembered account whose name differs from the login's only in letter case.
	// It is set only if the login's own name is not remembered.
	caseVariant accounts.Account
	// isRemembered says that the account is remembered already, or was at some time in this login.
	isRemembered       atomic.Bool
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
	// awaitsKeyring is the secret that a locked keyring has not taken yet, or "".
	awaitsKeyring string
}

// Begin returns a session, which must be finished.
func (m *Manager) Begin(server Server, login Login, player Player) *Session {
	s := &Session{manager: m, store: m.store, server: server, login: login, player: player}
	s.secrets.Add(login.Password)
	return s
}

// LogIn runs the server's flow.
func (s *Session) LogIn(ctx context.Context, credentials auth.Credentials) (auth.Ticket, error) {
	ticket, err := s.server.Flow.Login(ctx, credentials, s)
	s.gotTicket = err == nil
	if refusal, ok := errors.AsType[*auth.Refusal](err); ok {
		err = s.masked(refusal)
	}
	return ticket, err
}

// Credentials returns what to log in with: the typed password, the saved secret, or else a password that it asks for.
func (s *Session) Credentials(ctx context.Context) (c auth.Credentials, err error) {
	c = auth.Credentials{User: s.login.User, Password: s.login.Password, Vault: s}
	s.findAccount()
	hasSecret := s.account.HasSecret(s.server.Origin)
	if c.Password == "" && (s.login.Retype || !hasSecret) {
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

	c.Password, err = s.readSavedSecret(ctx)
	s.Hide(s.savedSecret)
	c.Saved = s.savedSecret
	return c, err
}

// readSavedSecret sets savedSecret. If that cannot be read, it returns a password that it has asked for instead.
func (s *Session) readSavedSecret(ctx context.Context) (password string, err error) {
	s.savedSecret, err = s.manager.secretOf(ctx, s.account, s)
	for errors.Is(err, accounts.ErrKeyringLocked) && s.fallbackPassword == "" {
		tryAgain, askErr := s.player.KeyringIsLocked(ctx, fmt.Errorf("the saved login cannot be read: %w", err))
		if askErr != nil {
			return "", askErr
		}
		if !tryAgain {
			break
		}
		s.savedSecret, err = s.manager.secretOf(ctx, s.account, s)
	}
	switch {
	case errors.Is(err, context.Canceled):
		return "", err
	case err != nil:
		return s.Password(ctx, fmt.Sprintf("The saved login cannot be read: %v.", err))
	case s.savedSecret == "":
		return s.Password(ctx, "The saved login is gone from this computer.")
	}
	return "", nil
}

// NoteAccount is for a login that has a wait before it, such as an update. An account that is remembered
// now, and is forgotten during the wait, is then not taken for a new one and remembered again.
func (s *Session) NoteAccount() (isRemembered bool) {
	list, _ := s.store.Load() // Credentials reports a broken file
	_, isRemembered = list.Find(s.server.Game, s.login.User)
	s.isRemembered.Store(isRemembered)
	return isRemembered
}

func (s *Session) findAccount() {
	list, err := s.store.Load()
	s.accountsFileBroken = err != nil
	if s.accountsFileBroken {
		s.player.Warn(err)
	}
	account, isRemembered := list.Find(s.server.Game, s.login.User)
	s.account = account
	if isRemembered {
		s.isRemembered.Store(true)
	}
	s.caseVariant, _ = list.Twin(s.server.Game, s.login.User)
}

// caseVariantHint tells a player who is asked for a password why the saved one was not used.
func (s *Session) caseVariantHint() string {
	if s.caseVariant.User == "" {
		return ""
	}
	return fmt.Sprintf("This name is remembered as %s, in those letters.", s.caseVariant.User)
}

func (s *Session) masked(r *auth.Refusal) *auth.Refusal {
	safe := *r
	safe.Message = s.secrets.Text(r.Message)
	return &safe
}

// Mask returns an error whose words hold none of the session's secrets, or nil for nil.
func (s *Session) Mask(err error) error { return s.secrets.Error(err) }

// Hide implements auth.Vault.
func (s *Session) Hide(secrets ...string) { s.secrets.Add(secrets...) }

// Password implements auth.Prompter.
func (s *Session) Password(ctx context.Context, reason string) (string, error) {
	if password := s.fallbackPassword; password != "" {
		s.fallbackPassword = ""
		return password, nil
	}
	defer s.player.ShowAsking()()
	password, err := s.player.Password(ctx, reason)
	if err == nil && password == "" {
		return "", auth.Invalid("the password is empty")
	}
	s.Hide(password)
	return password, err
}

// Passphrase implements Unlocker.
func (s *Session) Passphrase(ctx context.Context, again bool) (string, error) {
	defer s.player.ShowAsking()()
	return s.player.Passphrase(ctx, again)
}

// Code implements auth.Prompter.
func (s *Session) Code(ctx context.Context, request auth.CodeRequest) (string, error) {
	defer s.player.ShowAsking()()
	request.Message = s.secrets.Text(request.Message)
	request.Agreement = s.secrets.Text(request.Agreement)
	for range auth.MaxTries {
		typed, err := s.player.Code(ctx, request)
		code := strings.Join(strings.Fields(pasted.Text(typed)), "")
		if err != nil || code != "" {
			s.Hide(code)
			return code, err
		}
	}
	return "", auth.ErrTooManyTries
}

// Notice implements auth.Prompter.
func (s *Session) Notice(ctx context.Context, notice *auth.Refusal) error {
	defer s.player.ShowAsking()()
	s.showedNotice = true
	return s.player.Notice(ctx, s.masked(notice))
}

// Queued implements auth.Prompter.
func (s *Session) Queued(place auth.Place) { s.player.Queued(place) }

// passphraseTries is how often one login may ask for the passphrase.
const passphraseTries = 3

// Unlocker asks for the passphrase of the saved logins.
type Unlocker interface {
	// Passphrase asks for it. again says that the last answer was wrong.
	Passphrase(ctx context.Context, again bool) (string, error)
}

// secretOf reads an account's secret, and asks for the passphrase if that locks it.
// Of several logins, one asks and the others wait.
func (m *Manager) secretOf(ctx context.Context, account accounts.Account, player Unlocker) (string, error) {
	select {
	case m.unlocking <- struct{}{}:
		defer func() { <-m.unlocking }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	secret, err := m.store.Secret(ctx, account)
	if !errors.Is(err, accounts.ErrLocked) {
		return secret, err
	}
	for try := range passphraseTries {
		passphrase, err := player.Passphrase(ctx, try > 0)
		if err == nil {
			err = m.store.Unlock(passphrase)
		}
		if err == nil {
			return m.store.Secret(ctx, account)
		}
		if !errors.Is(err, accounts.ErrWrongPassphrase) {
			return "", err
		}
	}
	return "", accounts.ErrWrongPassphrase
}
