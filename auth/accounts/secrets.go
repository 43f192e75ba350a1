package accounts

import (
	"context"
	"errors"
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
		l.Accounts[i].Owner = current.Owner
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
	// A keyring that has just answered is also rid of what it kept when it did not.
	_ = s.deleteWhere(ctx, func(i item) bool { return i.isOf(saved) && i != current || i.Forgotten && saved.isInKeyring() })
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
		isNew = !slices.ContainsFunc(l.Items, fresh.sameKey)
		l.Items = append(slices.DeleteFunc(l.Items, fresh.sameKey), fresh)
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
