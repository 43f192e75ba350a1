package session

import (
	"context"
	"errors"
	"log/slog"
	"slices"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/internal/fault"
)

// Issued implements auth.Vault.
func (s *Session) Issued(token string) {
	s.Hide(token)
	s.mu.Lock()
	defer s.mu.Unlock()
	if !slices.Contains(s.tokensToRevoke, token) {
		s.tokensToRevoke = append(s.tokensToRevoke, token)
	}
}

// Keep implements auth.Vault. It saves in the background, so that a keyring's prompt cannot
// cost a place in the queue or let a cookie go stale.
func (s *Session) Keep(secret string) {
	if secret == s.acceptedSecret {
		return
	}
	s.acceptedSecret = secret
	s.Hide(secret)
	if s.accountsFileBroken || !s.login.Remember && !s.isRemembered.Load() {
		return
	}
	s.manager.saves.Add(1)
	s.saving.Go(func() {
		defer s.manager.saves.Add(-1)
		err := s.Mask(s.save(secret))
		if errors.Is(err, accounts.ErrNoKeyring) {
			slog.Warn("a login was not saved", "error", err)
			s.player.WarnNotSaved(err, s.account.User, func() error { return s.Mask(s.saveSecret(secret)) })
		} else if err != nil {
			s.player.Warn(err)
		}
	})
}

// save remembers the account that the server has accepted, and its secret if that should be kept.
func (s *Session) save(secret string) error {
	if !s.isRemembered.Load() && s.caseVariant.User != "" {
		s.resolveCaseVariant(secret)
	}
	use := s.store.Use
	if s.isRemembered.Load() {
		use = s.store.UseAgain
	}
	err := use(s.server.Game, s.account.User)
	if _, forgotten := errors.AsType[*accounts.UnknownError](err); forgotten {
		return nil // the player pressed Forget while this login was under way
	}
	if err != nil {
		return fault.NotRemembered.Errorf("the account was not remembered: %w", err)
	}
	s.isRemembered.Store(true) // so that a second secret from this login cannot bring back an account that is forgotten meanwhile
	alreadySaved := secret == s.savedSecret && s.store.InPlace(s.account)
	// If a secret is saved for this server, it is kept up to date even without Remember.
	shouldSave := s.login.Remember || s.account.HasSecret(s.server.Origin)
	if alreadySaved || !shouldSave {
		return nil
	}
	err = s.saveSecret(secret)
	if err != nil {
		return fault.NotRemembered.Errorf("the name %s is remembered, but not its password: %w", s.account.User, err)
	}
	return nil
}

// resolveCaseVariant decides whether a new name is the remembered one that differs only in letter case.
// A server may tell the two apart, so it is only if both have the same password. Two tokens always differ, and prove nothing.
func (s *Session) resolveCaseVariant(secret string) {
	var theirs string
	if s.caseVariant.HasSecret(s.server.Origin) && !s.caseVariant.Revocable {
		theirs, _ = s.store.Secret(context.Background(), s.caseVariant) // one that cannot be read is no proof either
	}
	if theirs != secret {
		s.player.Warn(fault.Advice.Errorf("the name %s is now remembered beside %s, which may be another account. "+
			"If they are one, forget %[2]s", s.login.User, s.caseVariant.User))
		return
	}
	s.account = s.caseVariant
	s.isRemembered.Store(true)
	const advice = "the name %s is already remembered, as %s. Choose that name next time"
	s.player.Warn(fault.Advice.Errorf(advice, s.login.User, s.caseVariant.User))
}

// saveSecret stores a secret, and marks the token that it replaces to be revoked. It takes no
// context, so that the secret is still saved when the player cancels the play to leave the queue.
func (s *Session) saveSecret(secret string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	err := s.replaceSecret(secret)
	s.awaitsKeyring = ""
	if errors.Is(err, accounts.ErrKeyringLocked) {
		s.awaitsKeyring = secret
	}
	return err
}

// replaceSecret needs the lock held.
func (s *Session) replaceSecret(secret string) error {
	_, revocable := s.server.Flow.(auth.Revoker)
	if revocable && secret != s.savedSecret && !slices.Contains(s.tokensToRevoke, secret) {
		return fault.Advice.New("that login has ended. Play once more with Remember me ticked")
	}
	var replaced string
	var unreadable error
	if s.account.Revocable && s.account.SecretIn != "" {
		if s.account.Origin == s.server.Origin {
			replaced, unreadable = s.store.Secret(context.Background(), s.account)
		} else {
			unreadable = errOtherServer
		}
	}
	if errors.Is(unreadable, accounts.ErrKeyringLocked) && !s.store.HasPassphrase() {
		return unreadable // saving would only bring up the keyring's prompt a second time
	}
	saved := accounts.Account{Game: s.server.Game, User: s.account.User, Origin: s.server.Origin, Revocable: revocable}
	if err := s.store.SaveSecret(context.Background(), saved, secret); err != nil {
		return err
	}
	if !s.storedAccount().HasSecret(s.server.Origin) {
		return nil // it was forgotten during the save, so its token is still to be revoked
	}
	if unreadable != nil {
		s.player.Warn(notRevokedWarning(s.login.User, unreadable))
	}
	s.tokensToRevoke = append(s.tokensToRevoke, replaced)
	s.tokensToRevoke = slices.DeleteFunc(s.tokensToRevoke, func(token string) bool { return token == secret || token == "" })
	return nil
}

// storedAccount returns the session's account as it is stored now.
func (s *Session) storedAccount() accounts.Account {
	list, _ := s.store.Load() // a broken file has been reported already
	account, _ := list.Find(s.server.Game, s.account.User)
	return account
}

// Drop implements auth.Vault.
func (s *Session) Drop() {
	// The error is ignored: if the expired token stays saved, the server only refuses it once more.
	_ = s.store.DropSecret(context.Background(), s.account)
}

// Finish waits for the account to be saved, and revokes the tokens that were not saved.
// One that a locked keyring has not taken lasts until the manager closes, so that it can still be saved.
func (s *Session) Finish() {
	s.saving.Wait()
	if _, hasTokens := s.server.Flow.(auth.Revoker); !hasTokens {
		return
	}
	s.mu.Lock()
	s.saveAwaitsEmail()
	spared := s.awaitsKeyring
	s.mu.Unlock()
	s.revokeAllBut(spared)
	if spared != "" {
		s.manager.hold(s)
	}
}

// revokeAllBut revokes the unsaved tokens in the background. The session's flow must be an auth.Revoker.
func (s *Session) revokeAllBut(spared string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, token := range s.tokensToRevoke {
		if token != spared {
			s.manager.revoking.Go(func() { _ = revoke(s.server.Flow.(auth.Revoker), token) })
		}
	}
	s.tokensToRevoke = slices.DeleteFunc(s.tokensToRevoke, func(token string) bool { return token != spared })
}

// saveAwaitsEmail records whether the account's token still waits for the player to approve it by email.
func (s *Session) saveAwaitsEmail() {
	if !s.showedNotice && !s.gotTicket {
		return // this login has shown nothing either way
	}
	awaits := !s.gotTicket
	if awaits != s.storedAccount().AwaitsEmail {
		_ = s.store.SetAwaitsEmail(s.server.Game, s.account.User, awaits) // it fails for an account that is not remembered
	}
}
