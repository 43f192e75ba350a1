// Package accounts remembers accounts: their names in a file of ours, their secrets in the
// system's keyring or, by the player's choice, a file locked with a passphrase. No other
// package uses the keyring.
package accounts

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"porthole/internal/disk/statefile"
	"porthole/internal/fault"
)

// Account is one remembered account.
type Account struct {
	Game     string    `json:"game"`
	User     string    `json:"user"`
	Nickname string    `json:"nickname,omitempty"`
	LastUsed time.Time `json:"last_used,omitzero"`
	// Origin is the server that accepted the secret, and the only one that may have it.
	Origin string `json:"origin,omitempty"`
	// SecretIn is where the secret is, or "" for none. It is recorded here because asking the
	// keyring can make it prompt the player, even when it has no such secret.
	SecretIn place `json:"secret_in,omitempty"`
	// Owner names the home that saved the secret in the keyring. The ledger (keyring.json) has it
	// too, and this copy finds the secret if the ledger is lost.
	Owner string `json:"owner,omitempty"`
	// Revocable says that the secret is a token, which must be revoked at its server when it is forgotten.
	Revocable bool `json:"revocable,omitempty"`
	// AwaitsEmail says that the last login stopped at an email that approves this very token.
	AwaitsEmail bool `json:"awaits_email,omitempty"`
}

// HasSecret reports whether a secret is saved for the server at origin.
func (a Account) HasSecret(origin string) bool { return a.SecretIn != "" && a.Origin == origin }

// Label returns the account's nickname, or else its user name.
//
// Deprecated: What a player reads comes from games.Launcher.Names, which knows the toon too.
func (a Account) Label() string { return cmp.Or(a.Nickname, a.User) }

// List is everything remembered, in the player's order.
type List struct {
	Accounts []Account `json:"accounts"`
	Groups   []Group   `json:"groups,omitempty"`

	// original is the state folder of the home that this one is a copy of, if that has kept saved logins from it.
	original string
}

// CopyWarning returns what to tell a player whose saved logins are missing because the home is a copy, or nil.
func (l List) CopyWarning() error {
	if l.original == "" {
		return nil
	}
	const format = "this folder of Porthole's is a copy of %s, and the saved logins stay with that one. " +
		"To use them here, move that one into another folder before you save a password here. Or else type each password once more"
	return fault.CopiedHome.Errorf(format, filepath.Dir(l.original))
}

// Of returns one game's accounts.
func (l List) Of(game string) []Account {
	return slices.DeleteFunc(slices.Clone(l.Accounts), func(a Account) bool { return a.Game != game })
}

// Find returns an account, and whether it is remembered.
func (l List) Find(game, user string) (Account, bool) {
	if i := l.index(game, user); i >= 0 {
		return l.Accounts[i], true
	}
	return Account{Game: game, User: user}, false
}

// Twin returns the first account whose name differs from user only in letter case, and whether
// there is one. A name that is itself remembered has none.
func (l List) Twin(game, user string) (Account, bool) {
	i := slices.IndexFunc(l.Accounts, func(a Account) bool { return a.Game == game && strings.EqualFold(a.User, user) })
	if i < 0 || l.index(game, user) >= 0 {
		return Account{}, false
	}
	return l.Accounts[i], true
}

// unknownError returns the error for an account that is not remembered.
func (l List) unknownError(game, user string) error {
	if twin, ok := l.Twin(game, user); ok {
		return fmt.Errorf("%w, but %s is", &UnknownError{Game: game, User: user}, twin.User)
	}
	return &UnknownError{Game: game, User: user}
}

// LastUsed returns the account that played a game last, and whether the game has any.
func (l List) LastUsed(game string) (Account, bool) {
	own := l.Of(game)
	if len(own) == 0 {
		return Account{}, false
	}
	return slices.MaxFunc(own, func(a, b Account) int { return a.LastUsed.Compare(b.LastUsed) }), true
}

func (l List) index(game, user string) int {
	return slices.IndexFunc(l.Accounts, func(a Account) bool { return a.Game == game && a.User == user })
}

// Store is the accounts of one home, which is one set of Porthole's settings and files (see
// package home). It is safe for concurrent use, also by several processes.
type Store struct {
	dir     string
	file    statefile.File[List]
	keyring *guardedKeyring
	box     *lockbox
}

// Open returns the store that keeps its file in dir. It touches neither disk nor keyring yet.
func Open(dir string, keyring Keyring) *Store {
	lockboxFile := statefile.File[lockboxData]{Path: filepath.Join(dir, "secrets.json"), Version: 1}
	return &Store{
		dir:     dir,
		file:    statefile.File[List]{Path: filepath.Join(dir, "accounts.json"), Version: 1},
		keyring: newGuardedKeyring(keyring),
		box:     &lockbox{file: lockboxFile},
	}
}

// Load reads what is remembered, and changes nothing. With an error the list is empty, and the file is never overwritten.
func (s *Store) Load() (List, error) {
	list, err := s.file.Load()
	if errors.Is(err, statefile.ErrDamaged) {
		const format = "accounts cannot be remembered for now: %w. The file is kept as it is. " +
			`To start afresh, move it away, and then delete its passwords with "porthole-cli accounts forget --all"`
		return List{}, fault.AccountsUnreadable.Errorf(format, err)
	}
	if err != nil {
		return List{}, fault.AccountsUnreadable.Errorf("the remembered accounts cannot be read for now: %w", err)
	}
	// The error is ignored here: a ledger that cannot be read is reported when a secret is needed.
	_, original, _ := s.currentLedger(list)
	if original != "" && slices.ContainsFunc(list.Accounts, Account.isInKeyring) {
		list.unlinkKeyringSecrets()
		list.original = original
	}
	return list, nil
}

// Use records that an account has just been let in, and adds it if it is new.
func (s *Store) Use(game, user string) error {
	return s.file.Update(func(l *List) error {
		if l.index(game, user) < 0 {
			l.Accounts = append(l.Accounts, Account{Game: game, User: user})
		}
		l.Accounts[l.index(game, user)].LastUsed = time.Now().UTC()
		return nil
	})
}

// UseAgain is Use for an account that was remembered when its login began. If the player has
// forgotten it since, it stays forgotten, and the error is an *UnknownError.
func (s *Store) UseAgain(game, user string) error {
	return s.edit(game, user, func(l *List, i int) { l.Accounts[i].LastUsed = time.Now().UTC() })
}

// SetAwaitsEmail sets an account's AwaitsEmail.
func (s *Store) SetAwaitsEmail(game, user string, awaits bool) error {
	return s.edit(game, user, func(l *List, i int) { l.Accounts[i].AwaitsEmail = awaits })
}

// SetNickname names an account; "" takes the nickname away.
func (s *Store) SetNickname(game, user, nickname string) error {
	return s.edit(game, user, func(l *List, i int) { l.Accounts[i].Nickname = strings.TrimSpace(nickname) })
}

// Move swaps an account with its game's previous one, for a step of -1, or its next, for 1.
func (s *Store) Move(game, user string, step int) error {
	return s.edit(game, user, func(l *List, i int) {
		for j := i + step; step != 0 && j >= 0 && j < len(l.Accounts); j += step {
			if l.Accounts[j].Game == game {
				l.Accounts[i], l.Accounts[j] = l.Accounts[j], l.Accounts[i]
				return
			}
		}
	})
}

// UnknownError is the error for an account that is not remembered.
type UnknownError struct{ Game, User string }

func (e *UnknownError) Error() string {
	return fmt.Sprintf("no account named %q is remembered for %s", e.User, e.Game)
}

// edit changes a remembered account.
func (s *Store) edit(game, user string, change func(l *List, i int)) error {
	return s.file.Update(func(l *List) error {
		i := l.index(game, user)
		if i < 0 {
			return l.unknownError(game, user)
		}
		change(l, i)
		return nil
	})
}
