package accounts

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// ErrMayRemain is matched by the error of a Forget that has removed the account, but cannot be sure
// that its secret has left the keyring.
var ErrMayRemain = errors.New("its password may still be in this computer's keyring")

// Forget removes an account and its secret. If the secret cannot be deleted, the account stays in
// the list, so that the player does not believe that a password is gone while it is still saved.
func (s *Store) Forget(ctx context.Context, game, user string) error {
	list, err := s.Load()
	if err != nil {
		return err
	}
	a, _ := list.Find(game, user)
	// Porthole 0.1 records no owner, and names a keyring item after its home's path. If the home has
	// moved since, that name cannot be worked out, so the item can be neither found nor deleted.
	untraceable := false
	if a.isInKeyring() && a.Owner == "" {
		secret, err := s.Secret(ctx, a)
		if err != nil {
			return notDeletedError(user, err)
		}
		untraceable = secret == ""
	}
	var removeErr error
	remove := func() error {
		removeErr = s.remove(a)
		return nil
	}
	err = s.deleteSecrets(ctx, a, remove)
	switch {
	case errors.Is(err, ErrNoKeyring) && !a.isInKeyring():
		return s.forgetWithoutKeyring(a, err)
	case err != nil:
		return notDeletedError(user, err)
	case removeErr == nil && untraceable:
		const format = "the account %s is forgotten, but no saved login was found. " +
			"If Porthole's folder has been moved, %w, under the name %s"
		return fmt.Errorf(format, user, ErrMayRemain, service)
	}
	return removeErr
}

func notDeletedError(user string, cause error) error {
	return fmt.Errorf("the saved login of %s could not be deleted, so the account is still remembered: %w", user, cause)
}

// forgetWithoutKeyring removes an account although the keyring has failed, and marks its items to be
// deleted later. It is for an account that has no current secret there, only perhaps an older one or
// one whose save never answered. Where the keyring always hangs, it could otherwise never be forgotten.
func (s *Store) forgetWithoutKeyring(a Account, cause error) error {
	err := s.editLedger(func(l *ledger) {
		for i := range l.Items {
			if l.Items[i].isOf(a) {
				l.Items[i].Forgotten = true
			}
		}
	})
	if err == nil {
		err = s.remove(a)
	}
	if err != nil {
		return err
	}
	const format = "the account %s is forgotten, but %w. Porthole deletes it the next time that it saves one there: %w"
	return fmt.Errorf(format, a.User, ErrMayRemain, cause)
}

func (s *Store) remove(a Account) error {
	return s.edit(a.Game, a.User, func(l *List, i int) {
		l.Accounts = slices.Delete(l.Accounts, i, i+1)
		l.pruneGroups()
	})
}

// ForgetStrays deletes the home's secrets that no account has, in the keyring and in the locked file,
// as after the accounts file has been moved away.
func (s *Store) ForgetStrays(ctx context.Context) error {
	list, err := s.Load()
	if err != nil {
		return err
	}
	return errors.Join(
		s.box.keepOnly(list.Accounts),
		s.deleteWhere(ctx, func(i item) bool { return list.index(i.Game, i.User) < 0 }),
	)
}

// DropSecret deletes an account's secret and keeps its name.
func (s *Store) DropSecret(ctx context.Context, a Account) error {
	drop := func() error {
		return s.edit(a.Game, a.User, func(l *List, i int) { l.Accounts[i].unlinkSecret() })
	}
	if err := s.deleteSecrets(ctx, a, drop); err != nil {
		return errors.Join(err, drop())
	}
	return nil
}

// deleteSecrets deletes every secret that an account may have. Once they are gone it calls unlink, which
// takes them out of the accounts file.
func (s *Store) deleteSecrets(ctx context.Context, a Account, unlink func() error) error {
	if a.SecretIn == inLockbox {
		if err := s.box.delete(lockboxKey(a)); err != nil {
			return err
		}
	}
	items, err := s.itemsWhere(func(i item) bool { return i.isOf(a) })
	if err != nil {
		return err
	}
	return s.deleteItems(ctx, items, unlink)
}

func (s *Store) deleteWhere(ctx context.Context, matches func(item) bool) error {
	items, err := s.itemsWhere(matches)
	if err != nil {
		return err
	}
	return s.deleteItems(ctx, items, nil)
}

// deleteItems deletes items from the keyring, then calls unlink if that is not nil, and then takes them
// out of the ledger. The ledger comes last because reconcile adds entries again for an account
// that still says that its secret is in the keyring.
func (s *Store) deleteItems(ctx context.Context, items []item, unlink func() error) (err error) {
	for _, i := range items {
		if err := s.keyring.delete(ctx, i.key()); err != nil {
			return err
		}
	}
	if unlink != nil {
		err = unlink()
	}
	if len(items) > 0 {
		_ = s.removeFromLedger(items) // if this fails, the only cost is that the items are deleted once more later
	}
	return err
}
