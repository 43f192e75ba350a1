// Package statefile keeps Porthole's own JSON files: versioned, replaced atomically, and
// safe when several processes change one at once.
package statefile

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"porthole/internal/disk"
	"porthole/internal/disk/access"
	"porthole/internal/text/plain"
)

// ErrNewer is matched by the error for a file that a later release wrote.
var ErrNewer = errors.New("was written by a newer Porthole. Update Porthole to use it")

// ErrDamaged is matched by the error for a file that does not hold what Porthole writes. Only such a file may be given up.
// One that may not be read, or whose disk has failed, is likely to be sound.
var ErrDamaged = errors.New("is damaged")

// usualLimit is room for more than 10,000 accounts.
const usualLimit = 4 * disk.MiB

// File is a JSON file that holds one T under the key "data", beside its "version".
type File[T any] struct {
	Path    string
	Version int
	// Expendable says that a file which a power cut has blanked starts afresh, with no word to the player.
	Expendable bool
	// IsShared says that the file is in a game's folder, which other users may share, and so follows the umask. Any other is private.
	IsShared bool
	// Limit is the most bytes that it may have, or zero for 4 MiB.
	Limit int64
}

type envelope[T any] struct {
	Version int `json:"version"`
	Data    T   `json:"data"`
}

// Load reads the file. One that does not exist yet holds T's zero value.
func (f File[T]) Load() (T, error) {
	var none T
	raw, err := disk.Read(f.Path, f.limit())
	if errors.Is(err, fs.ErrNotExist) {
		return none, nil
	}
	if _, isUnfit := errors.AsType[*disk.UnfitError](err); isUnfit {
		return none, fmt.Errorf("%w. It %w", err, ErrDamaged)
	}
	if err != nil {
		return none, f.explain(err)
	}
	if f.hasTooManyEntries(raw) {
		return none, fmt.Errorf("%s %w (it has more than %s entries)", f.Path, ErrDamaged, plain.Number(f.mostEntries()))
	}
	raw = bytes.TrimPrefix(raw, []byte("\uFEFF"))
	if len(bytes.Trim(raw, "\x00")) == 0 {
		if f.Expendable {
			return none, nil
		}
		return none, fmt.Errorf("%s %w (it is blank, as a power cut can leave a file)", f.Path, ErrDamaged)
	}

	// The version is read before the data, because a newer file's data may have another shape, and must not be called damaged.
	var head envelope[json.RawMessage]
	if err := json.Unmarshal(raw, &head); err != nil {
		return none, fmt.Errorf("%s %w (%w)", f.Path, ErrDamaged, err)
	}
	if head.Version > f.Version {
		return none, fmt.Errorf("%s %w", f.Path, ErrNewer)
	}
	var data T
	if err := json.Unmarshal(head.Data, &data); err != nil || head.Version < 1 {
		return none, fmt.Errorf("%s %w (it is not in Porthole's format)", f.Path, ErrDamaged)
	}
	return data, nil
}

func (f File[T]) limit() int64 { return cmp.Or(f.Limit, usualLimit) }

// mostEntries bounds the file's objects. An empty one is two bytes in the file, and takes a hundred times that once it is read.
func (f File[T]) mostEntries() int { return int(f.limit() / 128) }

func (f File[T]) hasTooManyEntries(raw []byte) bool {
	return bytes.Count(raw, []byte("{")) > f.mostEntries()
}

func (f File[T]) explain(err error) error {
	if f.IsShared {
		return access.ExplainInGame(err)
	}
	return access.Explain(filepath.Dir(f.Path), err)
}

// Save replaces the file, even a damaged one, unless it is newer or may not be read. It suits a file that has one writer.
func (f File[T]) Save(data T) error {
	if _, err := File[json.RawMessage](f).Load(); err != nil && !errors.Is(err, ErrDamaged) {
		return err
	}
	return f.write(data)
}

func (f File[T]) write(data T) error {
	raw, err := json.MarshalIndent(envelope[T]{Version: f.Version, Data: data}, "", " ")
	if err != nil {
		return err
	}
	raw = append(raw, '\n')
	if int64(len(raw)) > f.limit() || f.hasTooManyEntries(raw) {
		return disk.TooLarge(f.Path, f.limit())
	}
	if f.IsShared {
		return f.explain(disk.WriteShared(f.Path, raw))
	}
	return f.explain(disk.Write(f.Path, raw, 0o600))
}

// Update reads, changes and saves the file under a lock. A file that cannot be read is left as it is.
func (f File[T]) Update(change func(*T) error) error {
	return Locked(f.Path, func() error {
		data, err := f.Load()
		if err != nil {
			return err
		}
		if err := change(&data); err != nil {
			return err
		}
		return f.write(data)
	})
}

// Locked runs work while no other process or goroutine is in Locked for the same path.
func Locked(path string, work func() error) error {
	dir, name := filepath.Split(path)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return access.Explain(dir, err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	lock := flock.New(filepath.Join(dir, "."+name+".lock"))
	_, err := lock.TryLockContext(ctx, 5*time.Millisecond)
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("another Porthole is holding %s. Close it, then try again", path)
	}
	if err != nil {
		return access.ExplainLock(dir, err)
	}
	defer lock.Close()
	return work()
}
