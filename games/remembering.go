package games

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"porthole/auth"
	"porthole/auth/accounts"
)

// passphraseTries bounds the guesses of one play.
const passphraseTries = 3

// NotSaved is the warning that an account is remembered by name only, for want of a keyring.
type NotSaved struct {
	error

	User string
	// Retry saves the secret after all, once the player has made a locked file for it.
	Retry func() error
}

func (e *NotSaved) Unwrap() error { return e.error }

// savedSecret reads the account's secret, and asks for the passphrase if that locks it.
// Of several plays, one asks and the others wait.
func (s *session) savedSecret(ctx context.Context) (string, error) {
	store := s.launcher.Accounts
	select {
	case s.launcher.unlocking <- struct{}{}:
		defer func() { <-s.launcher.unlocking }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	secret, err := store.Secret(ctx, s.account)
	if !errors.Is(err, accounts.ErrLocked) {
		return secret, err
	}
	defer s.asking()()
	for try := range passphraseTries {
		passphrase, err := s.seat.Player.Passphrase(ctx, try > 0)
		if err == nil {
			err = store.Unlock(passphrase)
		}
		if err == nil {
			return store.Secret(ctx, s.account)
		} else if !errors.Is(err, accounts.ErrWrongPassphrase) {
			return "", err
		}
	}
	return "", accounts.ErrWrongPassphrase
}

// Issued implements auth.Vault.
func (s *session) Issued(token string) {
	s.Hide(token)
	s.mu.Lock()
	defer s.mu.Unlock()
	if !slices.Contains(s.loans, token) {
		s.loans = append(s.loans, token)
	}
}

// Keep implements auth.Vault. It saves in the background, so that a keyring's prompt cannot
// cost a place in the queue or let a cookie go stale.
func (s *session) Keep(secret string) {
	if secret == s.kept {
		return
	}
	s.kept = secret
	s.Hide(secret)
	if s.broken || !s.seat.Remember && !s.known {
		return
	}
	s.saving.Go(func() {
		if err := s.save(secret); err != nil {
			s.seat.Player.Warn(s.secrets.Error(err))
		}
	})
}

func (s *session) save(secret string) error {
	if err := s.launcher.Accounts.Use(s.game.ID, s.seat.User); err != nil {
		return fmt.Errorf("the account was not remembered: %w", err)
	}
	// A secret that was saved for this server stays current without being asked to.
	if secret == s.saved || !s.seat.Remember && s.account.Origin != s.game.Origin {
		return nil
	}
	err := s.saveSecret(secret)
	if err != nil {
		err = fmt.Errorf("the name %s is remembered, but not its password: %w", s.seat.User, err)
	}
	if errors.Is(err, accounts.ErrNoKeyring) {
		return &NotSaved{err, s.seat.User, func() error { return s.saveSecret(secret) }}
	}
	return err
}

// saveSecret takes no context, since leaving the queue must not lose the account.
func (s *session) saveSecret(secret string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	store := s.launcher.Accounts
	var replaced string
	if _, revokes := s.game.Flow.(auth.Revoker); revokes {
		if !slices.Contains(s.loans, secret) {
			return errors.New("that login has ended. Play once more with Remember me ticked")
		} else if s.account.HasSecret(s.game.Origin) {
			replaced, _ = store.Secret(context.Background(), s.account) // one that cannot be read cannot be revoked
		}
	}
	if err := store.SaveSecret(context.Background(), s.game.ID, s.seat.User, s.game.Origin, secret); err != nil {
		return err
	}
	s.loans = slices.DeleteFunc(append(s.loans, replaced), func(token string) bool { return token == secret || token == "" })
	return nil
}

// Drop implements auth.Vault.
func (s *session) Drop() {
	// A dead token that stays behind only costs one more refusal.
	_ = s.launcher.Accounts.DropSecret(context.Background(), s.account)
}

// finish waits for the account to be saved, and hands back the tokens that were not.
func (s *session) finish() {
	s.saving.Wait()
	s.mu.Lock()
	defer s.mu.Unlock()
	if revoker, ok := s.game.Flow.(auth.Revoker); ok {
		for _, token := range s.loans {
			s.launcher.busy.Go(func() { _ = revoke(revoker, token) })
		}
	}
	s.loans = nil
}
