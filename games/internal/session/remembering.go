package games

import (
	"context"
	"errors"
	"slices"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/internal/fault"
)

// NotSaved is the warning that an account is remembered by name only, for want of a keyring.
type NotSaved struct {
	error

	User string
	// Retry saves the secret after all, once the player has made a locked file for it.
	Retry func() error
}

func (e *NotSaved) Unwrap() error { return e.error }

// Issued implements auth.Vault.
func (s *session) Issued(token string) {
	s.Hide(token)
	s.mu.Lock()
	defer s.mu.Unlock()
	if !slices.Contains(s.tokensToRevoke, token) {
		s.tokensToRevoke = append(s.tokensToRevoke, token)
	}
}

// Keep implements auth.Vault. It saves in the background, so that a keyring's prompt cannot
// cost a place in the queue or let a cookie go stale.
func (s *session) Keep(secret string) {
	if secret == s.acceptedSecret {
		return
	}
	s.acceptedSecret = secret
	s.Hide(secret)
	if s.accountsFileBroken || !s.seat.Remember && !s.isRemembered {
		return
	}
	s.saving.Go(func() {
		if err := s.save(secret); err != nil {
			s.seat.Player.Warn(s.secrets.Error(err))
		}
	})
}

// save remembers the account that the server has accepted, and its secret if that should be kept.
func (s *session) save(secret string) error {
	if !s.isRemembered && s.caseVariant.User != "" {
		s.resolveCaseVariant(secret)
	}
	use := s.launcher.Accounts.Use
	if s.isRemembered {
		use = s.launcher.Accounts.UseAgain
	}
	err := use(s.game.ID, s.account.User)
	if _, forgotten := errors.AsType[*accounts.UnknownError](err); forgotten {
		return nil // the player pressed Forget while this login was under way
	}
	if err != nil {
		return fault.NotRemembered.Errorf("the account was not remembered: %w", err)
	}
	alreadySaved := secret == s.savedSecret && s.launcher.Accounts.InPlace(s.account)
	// If a secret is saved for this server, it is kept up to date even without Remember.
	shouldSave := s.seat.Remember || s.account.HasSecret(s.game.Origin)
	if alreadySaved || !shouldSave {
		return nil
	}
	err = s.saveSecret(secret)
	if err != nil {
		err = fault.NotRemembered.Errorf("the name %s is remembered, but not its password: %w", s.account.User, err)
	}
	if errors.Is(err, accounts.ErrNoKeyring) {
		retry := func() error { return s.saveSecret(secret) }
		return &NotSaved{error: err, User: s.account.User, Retry: retry}
	}
	return err
}

// resolveCaseVariant decides whether a new name is the remembered one that differs only in letter case.
// A server may tell the two apart, so it is only if both have the same password. Two tokens always differ, and prove nothing.
func (s *session) resolveCaseVariant(secret string) {
	var theirs string
	if s.caseVariant.HasSecret(s.game.Origin) && !s.caseVariant.Revocable {
		theirs, _ = s.launcher.Accounts.Secret(context.Background(), s.caseVariant) // one that cannot be read is no proof either
	}
	if theirs != secret {
		s.seat.Player.Warn(fault.Advice.Errorf("the name %s is now remembered beside %s, which may be another account. "+
			"If they are one, forget %[2]s", s.seat.User, s.caseVariant.User))
		return
	}
	s.account = s.caseVariant
	s.isRemembered = true
	const advice = "the name %s is already remembered, as %s. Choose that name next time"
	s.seat.Player.Warn(fault.Advice.Errorf(advice, s.seat.User, s.caseVariant.User))
}

// saveSecret stores a secret, and marks the token that it replaces to be revoked. It takes no
// context, so that the secret is still saved when the player cancels the play to leave the queue.
func (s *session) saveSecret(secret string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	store := s.launcher.Accounts
	_, revocable := s.game.Flow.(auth.Revoker)
	if revocable && secret != s.savedSecret && !slices.Contains(s.tokensToRevoke, secret) {
		return fault.Advice.New("that login has ended. Play once more with Remember me ticked")
	}
	var replaced string
	var unreadable error
	if s.account.Revocable && s.account.SecretIn != "" {
		if s.account.Origin == s.game.Origin {
			replaced, unreadable = store.Secret(context.Background(), s.account)
		} else {
			unreadable = errOtherServer
		}
	}
	saved := accounts.Account{Game: s.game.ID, User: s.account.User, Origin: s.game.Origin, Revocable: revocable}
	if err := store.SaveSecret(context.Background(), saved, secret); err != nil {
		return err
	}
	if !s.storedAccount().HasSecret(s.game.Origin) {
		return nil // it was forgotten during the save, so its token is still to be revoked
	}
	if unreadable != nil {
		s.seat.Player.Warn(notRevokedWarning(s.seat.User, unreadable))
	}
	s.tokensToRevoke = append(s.tokensToRevoke, replaced)
	s.tokensToRevoke = slices.DeleteFunc(s.tokensToRevoke, func(token string) bool { return token == secret || token == "" })
	return nil
}

// storedAccount returns the session's account as it is stored now.
func (s *session) storedAccount() accounts.Account {
	list, _ := s.launcher.Accounts.Load() // a broken file has been reported already
	account, _ := list.Find(s.game.ID, s.account.User)
	return account
}

// Drop implements auth.Vault.
func (s *session) Drop() {
	// The error is ignored: if the expired token stays saved, the server only refuses it once more.
	_ = s.launcher.Accounts.DropSecret(context.Background(), s.account)
}

// finish waits for the account to be saved, and revokes the tokens that were not saved.
func (s *session) finish() {
	s.saving.Wait()
	s.mu.Lock()
	defer s.mu.Unlock()
	if revoker, ok := s.game.Flow.(auth.Revoker); ok {
		s.saveAwaitsEmail()
		for _, token := range s.tokensToRevoke {
			s.launcher.background.Go(func() { _ = revoke(revoker, token) })
		}
	}
	s.tokensToRevoke = nil
}

// saveAwaitsEmail records whether the account's token still waits for the player to approve it by email.
func (s *session) saveAwaitsEmail() {
	if !s.showedNotice && !s.gotTicket {
		return // this login has shown nothing either way
	}
	awaits := !s.gotTicket
	if awaits != s.storedAccount().AwaitsEmail {
		_ = s.launcher.Accounts.SetAwaitsEmail(s.game.ID, s.account.User, awaits) // it fails for an account that is not remembered
	}
}
