package games

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games/internal/session"
	"porthole/internal/companion"
	"porthole/internal/logs/mask"
	"porthole/internal/names"
)

// NotSaved is the warning that an account is remembered by name only, because the keyring is missing or locked.
type NotSaved struct {
	error

	User string
	// Retry saves the secret after all, once the player has unlocked the keyring or made a locked file for it.
	Retry func() error
}

func (e *NotSaved) Unwrap() error { return e.error }

// KeyringAsker is a Player who can be told that a saved login is in a locked keyring. Any other is asked for the password.
type KeyringAsker interface {
	// KeyringIsLocked reports whether to try the keyring again. If not, the player is asked for the password. An error ends the play.
	KeyringIsLocked(ctx context.Context, problem error) (tryAgain bool, err error)
}

// IsSavingLogin reports whether a login that a server has accepted is still being saved, as while the keyring asks to be unlocked.
func (l *Launcher) IsSavingLogin() bool { return l.sessions.IsSaving() }

// Names returns what a game's accounts are called. It reads their last toons from the disk.
func (l *Launcher) Names(list accounts.List, game string) names.Book {
	toons := companion.Store{State: l.Home.State}
	var book names.Book
	for _, account := range list.Of(game) {
		book = append(book, names.Of(account.User, account.Nickname, toons.NameOf(game, account.User)))
	}
	return book
}

// ProblemWithAccounts returns what a player should know before they type a password, or nil: why accounts
// cannot be remembered, or why the saved logins are missing. It changes nothing.
func (l *Launcher) ProblemWithAccounts() error {
	list, err := l.Accounts.Load()
	return cmp.Or(l.Home.FindAnothersFile(), err, list.CopyWarning())
}

// Forget removes a remembered account with its secret, its time played and its toon, and revokes its
// token. g may be only an id, for a game that has left config.toml. A token that could not be
// revoked is a warning, since the account is gone from here all the same.
//
// Any login of the account that is under way is given up, with its place in a queue. A running game goes on.
func (l *Launcher) Forget(ctx context.Context, g *Game, user string, player Unlocker) (warning, err error) {
	// The logins end first, because the keyring may keep Forget waiting until their game has started.
	l.giveUpLogins(g.ID, user)
	warning, err = l.sessions.Forget(ctx, g.server(), user, player)
	if err != nil {
		return nil, err
	}
	l.giveUpLogins(g.ID, user) // the player may have pressed Play during that wait
	// The account is removed even if the file of times played is damaged, so that error is ignored.
	_ = l.Runs.ForgetPlayed(g.ID, user)
	err = companion.Store{State: l.Home.State}.Forget(g.ID, user)
	if err != nil {
		warning = errors.Join(warning, fmt.Errorf("the name and the portrait of %s's toon could not be deleted: %w", user, err))
	}
	return warning, nil
}

func (g *Game) server() session.Server {
	return session.Server{Game: g.ID, Origin: g.Origin, Flow: g.Flow}
}

func (p *Play) beginSession() *session.Session {
	seat := p.seat
	login := session.Login{User: seat.User, Password: seat.Password, Remember: seat.Remember, Retype: seat.Retype}
	return p.launcher.sessions.Begin(p.game.server(), login, sessionPlayer{Player: seat.Player, play: p})
}

// A sessionPlayer turns what a session tells its player into a play's states.
type sessionPlayer struct {
	Player

	play *Play
}

func (s sessionPlayer) Queued(place auth.Place) { s.play.report(State{Stage: Queued, Place: place}) }

func (s sessionPlayer) ShowAsking() (answered func()) {
	s.play.report(State{Stage: Asking})
	return func() { s.play.report(State{Stage: LoggingIn}) }
}

func (s sessionPlayer) KeyringIsLocked(ctx context.Context, problem error) (tryAgain bool, err error) {
	if asker, ok := s.Player.(KeyringAsker); ok {
		return asker.KeyringIsLocked(ctx, problem)
	}
	return false, nil
}

func (s sessionPlayer) WarnNotSaved(problem error, user string, retry func() error) {
	s.Warn(&NotSaved{error: problem, User: user, Retry: retry})
}

// Registrar returns what creates the game's accounts, or why Porthole cannot.
func (g *Game) Registrar() (auth.Registrar, error) {
	if registrar, ok := g.Flow.(auth.Registrar); ok {
		return registrar, nil
	}
	return nil, auth.Invalid(fmt.Sprintf("accounts for %s cannot be created this way", g.Name))
}

// Register creates an account. One that breaks a rule is refused before anything is sent.
func Register(ctx context.Context, registrar auth.Registrar, account auth.NewAccount, browser auth.Browser) error {
	account = account.Trimmed()
	if err := account.Check(registrar.Rules(), auth.FieldPassword); err != nil {
		return err
	}
	var secrets mask.Set
	secrets.Add(account.Password)
	return secrets.Error(registrar.Register(ctx, account, browser))
}
