package accounts

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/zalando/go-keyring"

	"porthole/internal/text/plain"
)

// keyringPatience leaves a player time to answer the keyring's own unlock prompt.
const keyringPatience = 20 * time.Second

// service is the name that our items have in the keyring. It must have no colon, because Windows
// joins it to the key with one.
const service = "Porthole"

// Keyring stores secrets by key. A missing secret is "" and no error. A call may block for ever.
// A keyring that is there, and has not been unlocked, says so with ErrKeyringLocked.
type Keyring interface {
	Get(key string) (string, error)
	Set(key, secret string) error
	Delete(key string) error
}

// SystemKeyring is the Credential Manager, the Keychain or the Secret Service.
type SystemKeyring struct{}

// Get implements Keyring.
func (SystemKeyring) Get(key string) (string, error) {
	secret, err := keyring.Get(service, key)
	return secret, interpret(err)
}

// Set implements Keyring.
func (SystemKeyring) Set(key, secret string) error {
	return interpret(keyring.Set(service, key, secret))
}

// Delete implements Keyring.
func (SystemKeyring) Delete(key string) error { return interpret(keyring.Delete(service, key)) }

// interpret turns an error of go-keyring into one of a Keyring.
func interpret(err error) error {
	switch {
	case err == nil, errors.Is(err, keyring.ErrNotFound):
		return nil
	case meansLocked(err):
		return fmt.Errorf("%w (%s)", ErrKeyringLocked, plain.Line(err.Error()))
	}
	return err
}

// ErrNoKeyring is matched by every failure of the system's keyring.
var ErrNoKeyring = errors.New("this computer has no keyring that works")

// ErrKeyringLocked is matched by those failures that unlocking the keyring may cure: its prompt was dismissed, or not answered in time.
var ErrKeyringLocked error = keyringLockedError{}

type keyringLockedError struct{}

func (keyringLockedError) Error() string { return "this computer's keyring is locked" }
func (keyringLockedError) Unwrap() error { return ErrNoKeyring }

// guardedKeyring makes one call at a time, and stops waiting for one that hangs.
type guardedKeyring struct {
	ring Keyring
	// turn is a lock that can be waited for in a select: it is full while a call is running.
	turn chan struct{}
}

func newGuardedKeyring(ring Keyring) *guardedKeyring {
	return &guardedKeyring{ring: ring, turn: make(chan struct{}, 1)}
}

// errNoAnswer is a call that we have stopped waiting for, as when the keyring's prompt is still up. It may still take effect.
var errNoAnswer = fmt.Errorf("%w (it did not answer)", ErrKeyringLocked)

func (g *guardedKeyring) get(ctx context.Context, key string) (string, error) {
	return g.call(ctx, func() (string, error) { return g.ring.Get(key) }, nil)
}

// set saves a secret, and reports whether the keyring may hold it, which it can even after an error.
// If the save completes after we have stopped waiting, it is deleted again, unless stillWanted returns true.
func (g *guardedKeyring) set(ctx context.Context, key, secret string, stillWanted func() bool) (mayHold bool, err error) {
	var stored atomic.Bool
	save := func() (string, error) {
		stored.Store(true)
		if err := g.ring.Set(key, secret); err != nil {
			stored.Store(false)
			return "", err
		}
		// Set can report success when the player has dismissed the unlock prompt, so read the secret back.
		back, err := g.ring.Get(key)
		if err != nil || back == secret {
			return "", err
		}
		stored.Store(back != "")
		return "", fmt.Errorf("%w (it did not keep what it was given)", ErrKeyringLocked)
	}
	undoLateSave := func() {
		if stored.Load() && !stillWanted() {
			_ = g.ring.Delete(key) // if this fails, the ledger still has the item for Forget
		}
	}
	_, err = g.call(ctx, save, undoLateSave)
	abandoned := errors.Is(err, errNoAnswer) || ctx.Err() != nil
	return stored.Load() || abandoned, err
}

func (g *guardedKeyring) delete(ctx context.Context, key string) error {
	_, err := g.call(ctx, func() (string, error) {
		if err := g.ring.Delete(key); err != nil {
			return "", err
		}
		// Delete can report success when the player has dismissed the prompt, so check that the secret is gone.
		if back, err := g.ring.Get(key); err != nil || back == "" {
			return "", err
		}
		return "", fmt.Errorf("%w (it did not delete what it was told to)", ErrKeyringLocked)
	}, nil)
	return err
}

// call runs work once no other call is running, and waits keyringPatience at most for both. If work
// ends after the wait has been given up, afterAbandoned runs next, unless it is nil.
func (g *guardedKeyring) call(ctx context.Context, work func() (string, error), afterAbandoned func()) (string, error) {
	deadline := time.After(keyringPatience)
	select {
	case g.turn <- struct{}{}:
	case <-deadline:
		return "", errNoAnswer
	case <-ctx.Done():
		return "", ctx.Err()
	}

	type result struct {
		secret string
		err    error
	}
	done := make(chan result)
	abandoned := make(chan struct{})
	defer close(abandoned)
	go func() {
		defer func() { <-g.turn }()
		secret, err := work()
		select {
		case done <- result{secret: secret, err: err}:
		case <-abandoned:
			if afterAbandoned != nil {
				afterAbandoned()
			}
		}
	}()

	select {
	case r := <-done:
		if r.err != nil && !errors.Is(r.err, ErrKeyringLocked) {
			return "", fmt.Errorf("%w (%s)", ErrNoKeyring, plain.Line(r.err.Error()))
		}
		return r.secret, r.err
	case <-deadline:
		return "", errNoAnswer
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
