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

func (a Account) isInKeyring() bool { return a.SecretIn == inKeyring }

// unlinkSecret records that the account has no saved secret. It deletes nothing.
func (a *Account) unlinkSecret() {
	a.SecretIn = ""
	a.Owner = ""
}

// lockboxKey names an account's secret in the locked file. Unlike a key in the keyring it has no
// owner in it, because the file is inside its home and is moved or copied with it.
func lockboxKey(a Account) string { return itemKey("", a) }

// Secret returns an account's saved secret. It is "" when the keyring has lost it.
func (s *Store) Secret(ctx context.Context, a Account) (string, error) {
	if a.SecretIn == inLockbox {
		return s.box.get(lockboxKey(a))
	}
	s.NoteLocation()
	known, err := s.loadLedger()
	if err != nil {
		return "", err
	}
	for _, i := range slices.Backward(known.Items) {
		if !i.isForOriginOf(a) {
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
			// If a home was copied twice and then deleted, each copy believes that it is the home, moved.
			// Saving the secret again under this home's name leaves it with only the first copy that uses it.
			_ = s.SaveSecret(ctx, a, secret)
		}
		return secret, nil
	}
	return "", nil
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
		l.Accounts[i].Origin = saved.Origin
		l.Accounts[i].SecretIn = saved.SecretIn
		l.Accounts[i].Revocable = saved.Revocable
		l.Accounts[i].Owner = current.Owner
	})
	if _, forgotten := errors.AsType[*UnknownError](err); forgotten {
		// The player pressed Forget while the keyring was busy.
		if saved.isInKeyring() {
			return s.deleteItems(ctx, []item{current}, nil)
		}
		return s.box.delete(lockboxKey(saved))
	}
	if err != nil {
		return err
	}

	// Delete the account's older secrets. A failure is ignored, since they are never sent again and
	// Forget tries once more to delete them.
	if old.SecretIn == inLockbox && (old.Origin != saved.Origin || saved.SecretIn != inLockbox) {
		_ = s.box.delete(lockboxKey(old))
	}
	// If the keyring has just answered, also delete the items of accounts that were forgotten while it did not.
	_ = s.deleteWhere(ctx, func(i item) bool {
		replaced := i.isOf(saved) && i != current
		leftBehind := i.Forgotten && saved.isInKeyring()
		return replaced || leftBehind
	})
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
	// A save that completes after we have stopped waiting is undone, unless the account has that secret by now.
	stillWanted := func() bool {
		list, _ := s.file.Load()
		now, _ := list.Find(a.Game, a.User)
		return now.isInKeyring() && now.Origin == a.Origin
	}
	mayHold, err := s.keyring.set(ctx, fresh.key(), secret, stillWanted)
	if isNew && !mayHold {
		// The keyring surely does not have the item. If the ledger kept it, Forget would try to delete
		// it there, and would fail on a computer that has no keyring.
		_ = s.removeFromLedger([]item{fresh})
	}
	return fresh, err
}
