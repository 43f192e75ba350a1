package accounts

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// A place is where secrets are kept.
type place string

const (
	inKeyring place = "keyring"
	inLockbox place = "file"
)

// lockboxKey names no home, because the locked file is inside its home and goes wherever that does.
func lockboxKey(a Account) string { return itemKey("", a) }

// Secret returns an account's saved secret. It is "" when the keyring has lost it.
func (s *Store) Secret(ctx context.Context, a Account) (string, error) {
	if a.SecretIn == inLockbox {
		return s.box.get(lockboxKey(a))
	}
	known, err := s.loadLedger()
	if err != nil {
		return "", err
	}
	for _, i := range slices.Backward(known.Items) {
		if !i.serves(a) {
			continue
		}
		secret, err := s.keyring.get(ctx, i.key())
		if err != nil {
			return "", err
		}
		if secret == "" {
			continue
		}
		if !known.savedHere(i) {
			// Two copies of a home that is gone both take themselves for it. Saving the secret
			// again under this home's name leaves it with only the first that uses it.
			_ = s.SaveSecret(ctx, a, secret)
		}
		return secret, nil
	}
	return "", nil
}

func (s *Store) loadLedger() (ledger, error) {
	list, err := s.file.Load()
	if err != nil {
		return ledger{}, err
	}
	known, _, err := s.currentLedger(list)
	return known, err
}

// InPlace reports whether an account's secret is where a new one would go.
func (s *Store) InPlace(a Account) bool { return (a.SecretIn == inLockbox) == s.HasPassphrase() }

// SaveSecret gives a remembered account the secret that the server at saved.Origin has accepted.
// When that fails, the account keeps what it had.
func (s *Store) SaveSecret(ctx context.Context, saved Account, secret string) (err error) {
	var current item
	if s.HasPassphrase() {
		saved.SecretIn = inLockbox
		err = s.box.set(lockboxKey(saved), secret)
	} else {
		saved.SecretIn = inKeyring
		current, err = s.saveInKeyring(ctx, saved, secret)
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
		// The player pressed Forget while the keyring was busy.
		if saved.isInKeyring() {
			return s.deleteItems(ctx, []item{current}, nil)
		}
		return s.box.delete(lockboxKey(saved))
	} else if err != nil {
		return err
	}

	// What the account had before is never sent again, and Forget tries again if it stays behind.
	if old.SecretIn == inLockbox && (old.Origin != saved.Origin || saved.SecretIn != inLockbox) {
		_ = s.box.delete(lockboxKey(old))
	}
	items, _ := s.itemsOf(saved)
	_ = s.deleteItems(ctx, slices.DeleteFunc(items, func(i item) bool { return i == current }), nil)
	return nil
}

func (s *Store) saveInKeyring(ctx context.Context, a Account, secret string) (item, error) {
	if _, err := s.loadLedger(); err != nil {
		return item{}, err
	}
	var fresh item
	var isNew bool
	err := s.editLedger(func(l *ledger) {
		fresh = l.newItem(a)
		if isNew = !slices.Contains(l.Items, fresh); isNew {
			l.Items = append(l.Items, fresh)
		}
	})
	if err != nil {
		return item{}, err
	}
	// A save that lands after we have stopped waiting is taken back, unless the account has that secret by now.
	stillWanted := func() bool {
		list, _ := s.file.Load()
		now, _ := list.Find(a.Game, a.User)
		return now.isInKeyring() && now.Origin == a.Origin
	}
	mayHold, err := s.keyring.set(ctx, fresh.key(), secret, stillWanted)
	if isNew && !mayHold {
		// Otherwise Forget would insist on a keyring that this computer does not have.
		_ = s.strikeOut([]item{fresh})
	}
	return fresh, err
}

// DropSecret deletes an account's secret and keeps its name.
func (s *Store) DropSecret(ctx context.Context, a Account) error {
	drop := func() error {
		return s.edit(a.Game, a.User, func(l *List, i int) { l.Accounts[i].SecretIn = "" })
	}
	if err := s.erase(ctx, a, drop); err != nil {
		return errors.Join(err, drop())
	}
	return nil
}

// Forget removes an account and its secret. An account whose secret cannot be deleted stays,
// so that nobody believes a password gone that is not.
func (s *Store) Forget(ctx context.Context, game, user string) error {
	list, err := s.Load()
	if err != nil {
		return err
	}
	a, _ := list.Find(game, user)
	var removeErr error
	err = s.erase(ctx, a, func() error {
		removeErr = s.edit(game, user, func(l *List, i int) {
			l.Accounts = slices.Delete(l.Accounts, i, i+1)
			l.tidyGroups()
		})
		return nil
	})
	if err != nil {
		return fmt.Errorf("the saved login of %s could not be deleted, so the account is still remembered: %w", user, err)
	}
	return removeErr
}

// erase deletes every secret that an account may have. Once they are gone it calls unlink, which
// takes them out of the accounts file.
func (s *Store) erase(ctx context.Context, a Account, unlink func() error) error {
	if a.SecretIn == inLockbox {
		if err := s.box.delete(lockboxKey(a)); err != nil {
			return err
		}
	}
	items, err := s.itemsOf(a)
	if err != nil {
		return err
	}
	return s.deleteItems(ctx, items, unlink)
}

func (s *Store) itemsOf(a Account) ([]item, error) {
	known, err := s.loadLedger()
	return slices.DeleteFunc(known.Items, func(i item) bool { return !i.isOf(a) }), err
}

// deleteItems deletes items from the keyring, and then from the ledger. In between it calls unlink,
// if that is not nil: an account that names the keyring and has no item would be given new ones.
func (s *Store) deleteItems(ctx context.Context, items []item, unlink func() error) error {
	for _, i := range items {
		if err := s.keyring.delete(ctx, i.key()); err != nil {
			return err
		}
	}
	if unlink != nil {
		if err := unlink(); err != nil {
			return err
		}
	}
	if len(items) > 0 {
		_ = s.strikeOut(items) // an entry that outlives its item costs only one more delete
	}
	return nil
}

func (s *Store) strikeOut(items []item) error {
	return s.editLedger(func(l *ledger) {
		l.Items = slices.DeleteFunc(slices.Clone(l.Items), func(i item) bool { return slices.Contains(items, i) })
	})
}
