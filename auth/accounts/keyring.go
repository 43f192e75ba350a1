package accounts

import (
	"context"
	"errors"
	"fmt"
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

func (g *guardedKeyring) get(ctx context.Context, key string) (string, error) {
	return g.call(ctx, func() (string, error) { return g.ring.Get(key) })
}

func (g *guardedKeyring) set(ctx context.Context, key, secret string) error {
	_, err := g.call(ctx, func() (string, error) {
		if err := g.ring.Set(key, secret); err != nil {
			return "", err
		}
		// A dismissed unlock prompt can look like success.
		if back, err := g.ring.Get(key); err != nil || back == secret {
			return "", err
		}
		return "", errors.New("it did not keep what it was given")
	})
	return err
}

func (g *guardedKeyring) delete(ctx context.Context, key string) error {
	_, err := g.call(ctx, func() (string, error) { return "", g.ring.Delete(key) })
	return err
}

func (g *guardedKeyring) call(ctx context.Context, work func() (string, error)) (string, error) {
	type result struct {
		secret string
		err    error
	}
	done := make(chan result, 1)
	deadline := time.After(keyringPatience)
	for turn := g.turn; ; turn = nil {
		select {
		case turn <- struct{}{}:
			go func() {
				secret, err := work()
				<-g.turn
				done <- result{secret, err}
			}()
		case r := <-done:
			if r.err != nil {
				return "", fmt.Errorf("%w (%s)", ErrNoKeyring, plain.Line(r.err.Error()))
			}
			return r.secret, nil
		case <-deadline:
			return "", fmt.Errorf("%w (it did not answer)", ErrNoKeyring)
		case <-ctx.Done():
			return "", ctx.Err()
		}
	}
}
