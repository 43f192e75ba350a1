package accounts

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/zalando/go-keyring"

	"porthole/internal/plain"
)

// keyringPatience leaves a player time to answer the keyring's own unlock prompt.
const keyringPatience = 20 * time.Second

// service has no colon, which Windows puts between it and the key.
const service = "Porthole"

// Keyring stores secrets by key. A missing secret is "" and no error. A call may block for ever.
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
	return secret, unlessMissing(err)
}

// Set implements Keyring.
func (SystemKeyring) Set(key, secret string) error { return keyring.Set(service, key, secret) }

// Delete implements Keyring.
func (SystemKeyring) Delete(key string) error { return unlessMissing(keyring.Delete(service, key)) }

func unlessMissing(err error) error {
	if errors.Is(err, keyring.ErrNotFound) {
		return nil
	}
	return err
}

// ErrNoKeyring is matched by every failure of the system's keyring.
var ErrNoKeyring = errors.New("this computer's keyring is missing or locked")

// guardedKeyring makes one call at a time, and stops waiting for one that hangs.
type guardedKeyring struct {
	ring Keyring
	turn chan struct{}
}

func guard(ring Keyring) *guardedKeyring { return &guardedKeyring{ring, make(chan struct{}, 1)} }

// errNoAnswer is a call that we have stopped waiting for. It may still take effect.
var errNoAnswer = fmt.Errorf("%w (it did not answer)", ErrNoKeyring)

func (g *guardedKeyring) get(ctx context.Context, key string) (string, error) {
	return g.call(ctx, func() (string, error) { return g.ring.Get(key) }, nil)
}

// set saves a secret, and reports whether the keyring may hold it, which it can even after an error.
// A save that lands after we have stopped waiting is deleted again, unless stillWanted says otherwise.
func (g *guardedKeyring) set(ctx context.Context, key, secret string, stillWanted func() bool) (mayHold bool, err error) {
	var reached atomic.Bool
	save := func() (string, error) {
		reached.Store(true)
		if err := g.ring.Set(key, secret); err != nil {
			reached.Store(false)
			return "", err
		}
		// A dismissed unlock prompt can look like success.
		back, err := g.ring.Get(key)
		if err != nil || back == secret {
			return "", err
		}
		reached.Store(back != "")
		return "", errors.New("it did not keep what it was given")
	}
	_, err = g.call(ctx, save, func() {
		if reached.Load() && !stillWanted() {
			_ = g.ring.Delete(key) // if this fails, the ledger still has the item for Forget
		}
	})
	abandoned := errors.Is(err, errNoAnswer) || ctx.Err() != nil
	return reached.Load() || abandoned, err
}

func (g *guardedKeyring) delete(ctx context.Context, key string) error {
	_, err := g.call(ctx, func() (string, error) {
		if err := g.ring.Delete(key); err != nil {
			return "", err
		}
		// A dismissed prompt looks like success here too.
		if back, err := g.ring.Get(key); err != nil || back == "" {
			return "", err
		}
		return "", errors.New("it did not delete what it was told to")
	}, nil)
	return err
}

// call runs work in its turn. If work ends after the wait has, late runs next, unless it is nil.
func (g *guardedKeyring) call(ctx context.Context, work func() (string, error), late func()) (string, error) {
	type result struct {
		secret string
		err    error
	}
	done, abandoned := make(chan result), make(chan struct{})
	defer close(abandoned)
	deadline := time.After(keyringPatience)
	for turn := g.turn; ; turn = nil {
		select {
		case turn <- struct{}{}:
			go func() {
				defer func() { <-g.turn }()
				secret, err := work()
				select {
				case done <- result{secret, err}:
				case <-abandoned:
					if late != nil {
						late()
					}
				}
			}()
		case r := <-done:
			if r.err != nil {
				return "", fmt.Errorf("%w (%s)", ErrNoKeyring, plain.Line(r.err.Error()))
			}
			return r.secret, nil
		case <-deadline:
			return "", errNoAnswer
		case <-ctx.Done():
			return "", ctx.Err()
		}
	}
}
