package accounts

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A place is where secrets are kept.
type place string

const (
	inKeyring place = "keyring"
	inLockbox place = "file"
)

// key names an account's secret. With the home in it, two homes never share an item, even
// when one is a copy of the other; with the origin in it, editing our file cannot steer a
// secret to another server. The locked file is inside its home, and may move with it.
func (s *Store) key(a Account) string {
	dir := s.dir
	if a.SecretIn == inLockbox {
		dir = ""
	} else if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		dir = resolved
	}
	sum := sha256.Sum256([]byte(strings.Join([]string{dir, a.Game, a.User, a.Origin}, "\x00")))
	return hex.EncodeToString(sum[:16])
}

// Secret returns an account's saved secret. It is "" when the keyring has lost it.
func (s *Store) Secret(ctx context.Context, a Account) (string, error) {
	if a.SecretIn == inLockbox {
		return s.box.get(s.key(a))
	}
	return s.keyring.get(ctx, s.key(a))
}

// InPlace reports whether an account's secret is where a new one would go.
func (s *Store) InPlace(a Account) bool { return (a.SecretIn == inLockbox) == s.HasPassphrase() }

// SaveSecret gives a remembered account the secret that the server at saved.Origin has accepted.
// When that fails, the account keeps what it had.
func (s *Store) SaveSecret(ctx context.Context, saved Account, secret string) (err error) {
	if saved.SecretIn = inKeyring; s.HasPassphrase() {
		saved.SecretIn = inLockbox
		err = s.box.set(s.key(saved), secret)
	} else {
		err = s.keyring.set(ctx, s.key(saved), secret)
	}
	if err != nil {
		return err
	}
	var old Account
	err = s.edit(saved.Game, saved.User, func(l *List, i int) {
		old = l.Accounts[i]
		l.Accounts[i].Origin, l.Accounts[i].SecretIn, l.Accounts[i].Revocable = saved.Origin, saved.SecretIn, saved.Revocable
	})
	if _, forgotten := errors.AsType[*UnknownError](err); forgotten {
		return s.erase(ctx, saved) // the player pressed Forget while the keyring was busy
	}
	if err == nil && (old.Origin != saved.Origin || old.SecretIn != saved.SecretIn) {
		_ = s.erase(ctx, old) // nothing names it now, so a leftover is never sent
	}
	return err
}

// DropSecret deletes an account's secret and keeps its name.
func (s *Store) DropSecret(ctx context.Context, a Account) error {
	return errors.Join(s.erase(ctx, a), s.edit(a.Game, a.User, func(l *List, i int) { l.Accounts[i].SecretIn = "" }))
}

// Forget removes an account and its secret. An account whose secret cannot be deleted stays,
// so that nobody believes a password gone that is not.
func (s *Store) Forget(ctx context.Context, game, user string) error {
	list, err := s.Load()
	if err != nil {
		return err
	}
	a, ok := list.Find(game, user)
	if !ok {
		return &UnknownError{game, user}
	}
	if err := s.erase(ctx, a); err != nil {
		return fmt.Errorf("the saved login of %s could not be deleted, so the account is still remembered: %w", user, err)
	}
	return s.edit(game, user, func(l *List, i int) {
		l.Accounts = slices.Delete(l.Accounts, i, i+1)
		l.tidyGroups()
	})
}

func (s *Store) erase(ctx context.Context, a Account) error {
	switch a.SecretIn {
	case inKeyring:
		return s.keyring.delete(ctx, s.key(a))
	case inLockbox:
		return s.box.delete(s.key(a))
	}
	return nil
}
