package companion

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"image"
	"io/fs"
	"os"
	"path/filepath"

	"porthole/internal/disk"
	"porthole/internal/disk/statefile"
)

// Likeness is a toon as a list shows it.
type Likeness struct {
	Face

	// Portrait is nil when there is none. It never changes.
	Portrait image.Image
}

// Store keeps the last toon of each remembered account, in a file of its own that also holds the
// portrait. So what is stored is bounded by the number of accounts, and goes with its account.
type Store struct {
	// State is the home's folder of that name.
	State string
}

type storedToon struct {
	Face

	// Portrait is a PNG.
	Portrait []byte `json:"portrait,omitempty"`
}

// fileName turns a name of any letters, case and length into one that every system can keep apart.
func fileName(name string) string {
	sum := sha256.Sum256([]byte(name))
	return hex.EncodeToString(sum[:12])
}

func (s Store) dir() string { return filepath.Join(s.State, "toons") }

func (s Store) gameDir(game string) string { return filepath.Join(s.dir(), fileName(game)) }

func (s Store) file(game, user string) statefile.File[storedToon] {
	return statefile.File[storedToon]{Path: filepath.Join(s.gameDir(game), fileName(user)+".json"), Version: 1}
}

// load returns the zero Likeness if an account has no toon. The toon is only for show, so a damaged file counts as none.
func (s Store) load(game, user string) Likeness {
	stored, _ := s.file(game, user).Load()
	portrait, _ := decodePortrait(stored.Portrait)
	return Likeness{Face: stored.Face, Portrait: portrait}
}

// NameOf returns the name of an account's last toon, or "" if it has none.
func (s Store) NameOf(game, user string) string {
	stored, _ := s.file(game, user).Load() // as in load, a damaged file counts as none
	return stored.Name
}

func (s Store) save(game, user string, toon Likeness) error {
	return s.file(game, user).Save(storedToon{Face: toon.Face, Portrait: encodePortrait(toon.Portrait)})
}

// Forget deletes an account's toon.
func (s Store) Forget(game, user string) error {
	err := disk.Retry(func() error { return os.Remove(s.file(game, user).Path) })
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// ForgetGame deletes the toons of all of a game's accounts.
func (s Store) ForgetGame(game string) error { return os.RemoveAll(s.gameDir(game)) }

// ForgetAll deletes every toon.
func (s Store) ForgetAll() error { return os.RemoveAll(s.dir()) }
