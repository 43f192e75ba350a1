package accounts

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"filippo.io/age"

	"porthole/auth"
	"porthole/internal/disk"
	"porthole/internal/disk/statefile"
)

const (
	shortestPassphrase = 8
	// mostWork bounds the work that a file may ask for to be unlocked. Porthole writes 18, and each step doubles the time and the memory.
	mostWork = 19
)

// pastedEndings are what the window of Porthole 0.1 and 0.2 made of one or two line ends that were pasted with a passphrase.
var pastedEndings = []string{" ", "\r ", "\r", "  ", "\r \r "}

// The errors of the locked file.
var (
	ErrLocked          = errors.New("the saved logins are locked with a passphrase")
	ErrWrongPassphrase = errors.New("that passphrase is not right")
)

// A lockbox keeps secrets in a file, for a system that has no keyring.
//
// Each secret is encrypted to one age key, and only that key is encrypted with the passphrase. So the
// slow unlocking is done once for each start. Forget works without the passphrase, so that a player
// who has lost it can still remove the account.
type lockbox struct {
	file statefile.File[lockboxData]
	key  atomic.Pointer[age.X25519Identity]
}

type lockboxData struct {
	Recipient string            `json:"recipient"`
	LockedKey []byte            `json:"locked_key"`
	Secrets   map[string][]byte `json:"secrets"`
	// HasPlainEnding says that the passphrase is known to end in none of pastedEndings, so that a wrong one is refused sooner.
	HasPlainEnding bool `json:"plain_ending,omitempty"`
}

func seal(secret string, to age.Recipient) ([]byte, error) {
	var sealed bytes.Buffer
	w, err := age.Encrypt(&sealed, to)
	if err != nil {
		return nil, err
	}
	_, err = io.WriteString(w, secret)
	err = errors.Join(err, w.Close())
	return sealed.Bytes(), err
}

func unseal(sealed []byte, with age.Identity) (string, error) {
	r, err := age.Decrypt(bytes.NewReader(sealed), with)
	if err != nil {
		return "", err
	}
	secret, err := io.ReadAll(r)
	return string(secret), err
}

func (b *lockbox) get(key string) (string, error) {
	data, err := b.file.Load()
	if err != nil || data.Secrets[key] == nil {
		return "", err
	}
	identity := b.key.Load()
	if identity == nil || identity.Recipient().String() != data.Recipient {
		return "", ErrLocked
	}
	return unseal(data.Secrets[key], identity)
}

func (b *lockbox) set(key, secret string) error {
	return b.file.Update(func(data *lockboxData) error {
		recipient, err := age.ParseX25519Recipient(data.Recipient)
		if err != nil || data.Secrets == nil {
			return fmt.Errorf("%s is damaged", b.file.Path)
		}
		data.Secrets[key], err = seal(secret, recipient)
		return err
	})
}

func (b *lockbox) delete(key string) error {
	if !b.exists() {
		return nil
	}
	return b.file.Update(func(data *lockboxData) error {
		delete(data.Secrets, key)
		return nil
	})
}

// keepOnly deletes the secrets of all other accounts.
func (b *lockbox) keepOnly(accounts []Account) error {
	if !b.exists() {
		return nil
	}
	return b.file.Update(func(data *lockboxData) error {
		maps.DeleteFunc(data.Secrets, func(key string, _ []byte) bool {
			return !slices.ContainsFunc(accounts, func(a Account) bool { return lockboxKey(a) == key })
		})
		return nil
	})
}

func (b *lockbox) exists() bool { return disk.Exists(b.file.Path) }

// HasPassphrase reports whether the player has chosen the locked file, where secrets then go.
func (s *Store) HasPassphrase() bool { return s.box.exists() }

// CheckPassphrase returns auth.Invalid for a new passphrase that is too short.
func CheckPassphrase(passphrase string) error {
	if utf8.RuneCountInString(passphrase) < shortestPassphrase {
		return auth.Invalid("a passphrase needs at least 8 characters. A few words are good")
	}
	return nil
}

// CreatePassphrase makes the locked file, and leaves it unlocked. It takes about a second.
func (s *Store) CreatePassphrase(passphrase string) error {
	if err := CheckPassphrase(passphrase); err != nil {
		return err
	}
	identity, err := age.GenerateX25519Identity()
	if err != nil {
		return err
	}
	lock, err := age.NewScryptRecipient(passphrase)
	if err != nil {
		return err
	}
	lockedKey, err := seal(identity.String(), lock)
	if err != nil {
		return err
	}
	return s.box.file.Update(func(data *lockboxData) error {
		if data.Recipient != "" {
			return auth.Invalid("there is a passphrase already. Remove it first")
		}
		*data = lockboxData{Recipient: identity.Recipient().String(), LockedKey: lockedKey, Secrets: map[string][]byte{}}
		data.HasPlainEnding = withoutPastedEnding(passphrase) == passphrase
		s.box.key.Store(identity)
		return nil
	})
}

func withoutPastedEnding(passphrase string) string { return strings.TrimRight(passphrase, " \r") }

// Unlock opens the locked file until Porthole exits. It takes about a second. A file that was made with a pasted line end
// opens also without that, and so in a file of Porthole 0.1 or 0.2 a wrong passphrase takes several seconds.
func (s *Store) Unlock(passphrase string) error {
	data, err := s.box.file.Load()
	if err != nil {
		return err
	}
	err = s.box.unlock(data, passphrase)
	for _, ending := range pastedEndings {
		if !errors.Is(err, ErrWrongPassphrase) || data.HasPlainEnding {
			break
		}
		err = s.box.unlock(data, passphrase+ending)
	}
	return err
}

func (b *lockbox) unlock(data lockboxData, passphrase string) error {
	lock, err := age.NewScryptIdentity(passphrase)
	if err != nil {
		return ErrWrongPassphrase // age refuses only an empty passphrase
	}
	lock.SetMaxWorkFactor(mostWork)
	text, err := unseal(data.LockedKey, lock)
	if _, wrong := errors.AsType[*age.NoIdentityMatchError](err); wrong {
		return ErrWrongPassphrase
	}
	identity, parseErr := age.ParseX25519Identity(text)
	if err != nil || parseErr != nil {
		return fmt.Errorf("%s is damaged", b.file.Path)
	}
	b.key.Store(identity)
	return nil
}

// RemovePassphrase deletes the locked file with every secret in it. The accounts stay remembered by name.
func (s *Store) RemovePassphrase() error {
	if _, err := s.box.file.Load(); err != nil && !errors.Is(err, statefile.ErrDamaged) {
		return err
	}
	return s.file.Update(func(l *List) error {
		for i, a := range l.Accounts {
			if a.SecretIn == inLockbox {
				l.Accounts[i].SecretIn = ""
			}
		}
		return os.RemoveAll(s.box.file.Path)
	})
}
