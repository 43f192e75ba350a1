package accounts

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// ErrMayRemain is matched by the error of a Forget that has removed the account, and cannot vouch
// for the keyring.
var ErrMayRemain = errors.New("its password may still be in this computer's keyring")

// Forget removes an account and its secret. An account whose secret cannot be deleted stays,
// so that nobody believes a password gone that is not.
func (s *Store) Forget(ctx context.Context, game, user string) error {
	list, err := s.Load()
	if err != nil {
		return err
	}
	a, _ := list.Find(game, user)
	// Porthole 0.1 names an item after its home's path, which is lost if the home has moved since.
	untraceable := false
	if a.isInKeyring() && a.Owner == "" {
		secret, err := s.Secret(ctx, a)
		if err != nil {
			return notDeleted(user, err)
		}
		untraceable = secret == ""
	}
	var removeErr error
	remove := func() error {
		removeErr = s.remove(a)
		return nil
	}
	switch err := s.erase(ctx, a, remove); {
	case errors.Is(err, ErrNoKeyring) && !a.isInKeyring():
		return s.forgetWithoutKeyring(a, err)
	case err != nil:
		return notDeleted(user, err)
	case removeErr == nil && untraceable:
		return fmt.Errorf("the account %s is forgotten, but no saved login was found. If Porthole's folder has been moved, %w, under the name %s", user, ErrMayRemain, service)
	}
	return removeErr
}

func notDeleted(user string, cause error) error {
	return fmt.Errorf("the saved login of %s could not be deleted, so the account is still remembered: %w", user, cause)
}

// forgetWithoutKeyring is for an account whose only tie to the keyring is a save that never answered,
// or an older secret. On a computer whose keyring always hangs, it could otherwise never be forgotten.
func (s *Store) forgetWithoutKeyring(a Account, cause error) error {
	err := s.editLedger(func(l *ledger) {
		for i := range l.Items {
			l.Items[i].Forgotten = l.Items[i].Forgotten || l.Items[i].isOf(a)
		}
	})
	if err == nil {
		err = s.remove(a)
	}
	if err != nil {
		return err
	}
	return fmt.Errorf("the account %s is forgotten, but %w. Porthole deletes it the next time that it saves one there: %w", a.User, ErrMayRemain, cause)
}

func (s *Store) remove(a Account) error {
	return s.edit(a.Game, a.User, func(l *List, i int) {
		l.Accounts = slices.Delete(l.Accounts, i, i+1)
		l.tidyGroups()
	})
}

// ForgetStrays deletes the home's secrets in the keyring that no account has, as after the
// accounts file has been moved away.
func (s *Store) ForgetStrays(ctx context.Context) error {
	list, err := s.Load()
	if err != nil {
		return err
	}
	return s.deleteWhere(ctx, func(i item) bool { return list.index(i.Game, i.User) < 0 })
}

// DropSecret deletes an account's secret and keeps its name.
func (s *Store) DropSecret(ctx context.Context, a Account) error {
	drop := func() error {
		return s.edit(a.Game, a.User, func(l *List, i int) { l.Accounts[i].SecretIn, l.Accounts[i].Owner = "", "" })
	}
	if err := s.erase(ctx, a, drop); err != nil {
		return errors.Join(err, drop())
	}
	return nil
}

// erase deletes every secret that an account may have. Once they are gone it calls unlink, which
// takes them out of the accounts file.
func (s *Store) erase(ctx context.Context, a Account, unlink func() error) error {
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

func (s *Store) itemsWhere(matches func(item) bool) ([]item, error) {
	known, err := s.loadLedger()
	return slices.DeleteFunc(known.Items, func(i item) bool { return !matches(i) }), err
}

func (s *Store) deleteWhere(ctx context.Context, matches func(item) bool) error {
	items, err := s.itemsWhere(matches)
	if err != nil {
		return err
	}
	return s.deleteItems(ctx, items, nil)
}

// deleteItems deletes items from the keyring, and then from the ledger. In between it calls unlink,
// if that is not nil: an account that names the keyring and has no item would be given new ones.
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
		_ = s.strikeOut(items) // an entry that outlives its item costs only one more delete
	}
	return err
}

func (s *Store) strikeOut(items []item) error {
	return s.editLedger(func(l *ledger) {
		l.Items = slices.DeleteFunc(l.Items, func(i item) bool { return slices.Contains(items, i) })
	})
}
