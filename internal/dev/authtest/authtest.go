// Package authtest has the scripted player and the keyring that tests of logins share.
package authtest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"

	"porthole/auth"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

// TryAgain is the answer that presses a notice's button.
const TryAgain = "try again"

// Player answers from a script, cancels when it runs out, and notes all that happens.
// It is an auth.Prompter and an auth.Vault.
type Player struct {
	Answers []string
	// Kept is the last secret offered for keeping.
	Kept string

	mu     sync.Mutex
	events []string
}

// Note adds an event.
func (p *Player) Note(format string, args ...any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.events = append(p.events, strings.TrimSpace(fmt.Sprintf(format, args...)))
}

// Story returns the events so far, joined by " | ".
func (p *Player) Story() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return strings.Join(p.events, " | ")
}

// Next returns the script's next answer.
func (p *Player) Next() (string, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.Answers) == 0 {
		return "", context.Canceled
	}
	answer := p.Answers[0]
	p.Answers = p.Answers[1:]
	return answer, nil
}

// Password implements auth.Prompter.
func (p *Player) Password(_ context.Context, reason string) (string, error) {
	p.Note("password %s", reason)
	return p.Next()
}

// Code implements auth.Prompter.
func (p *Player) Code(_ context.Context, r auth.CodeRequest) (string, error) {
	if r.Wrong {
		p.Note("code again: %s", r.Message)
	} else {
		p.Note("code: %s", r.Message)
	}
	if r.Agreement != "" {
		p.Note("agreement of %d bytes", len(r.Agreement))
	}
	return p.Next()
}

// Notice implements auth.Prompter.
func (p *Player) Notice(_ context.Context, r *auth.Refusal) error {
	p.Note("notice %s", Outcome(r))
	_, err := p.Next()
	return err
}

// Queued implements auth.Prompter.
func (p *Player) Queued(place auth.Place) { p.Note("queued %d %v", place.Position, place.ETA) }

// Hide implements auth.Vault.
func (p *Player) Hide(...string) {}

// Issued implements auth.Vault.
func (p *Player) Issued(string) { p.Note("issued") }

// Keep implements auth.Vault.
func (p *Player) Keep(secret string) {
	if p.Kept != secret {
		p.Kept = secret
		p.Note("kept")
	}
}

// Drop implements auth.Vault.
func (p *Player) Drop() { p.Note("dropped") }

// Outcome words how a login ended, telling refusals, bad input, failures and cancelling apart.
func Outcome(err error) string {
	var refusal *auth.Refusal
	var invalid auth.Invalid
	switch {
	case err == nil:
		return "ok"
	case errors.Is(err, context.Canceled):
		return "cancelled"
	case errors.As(err, &invalid):
		return "invalid: " + err.Error()
	case errors.As(err, &refusal):
		kinds := [...]string{"denied", "wrong password", "banned", "closed", "confirm email", "new location", "too fast"}
		return strings.TrimSpace(fmt.Sprintf("%s: %v %s", kinds[refusal.Kind], err, refusal.Link))
	}
	return "failed: " + err.Error()
}

// Match fails the test unless got is want, where each … in want stands for any text.
func Match(t *testing.T, got, want string) {
	t.Helper()
	parts := strings.Split(want, "…")
	rest, ok := strings.CutPrefix(got, parts[0])
	for i, part := range parts[1:] {
		found := strings.HasSuffix(rest, part)
		if i < len(parts)-2 {
			_, rest, found = strings.Cut(rest, part)
		} else {
			rest = ""
		}
		ok = ok && found
	}
	if !ok || rest != "" {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

// Run runs a subtest on a fake clock, with a sandbox in memory and a client for it.
// It fails if the test leaves a goroutine behind.
func Run(t *testing.T, name string, test func(*testing.T, *sandbox.Sandbox, *web.Client)) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			s := sandbox.StartInMemory()
			defer s.Close()
			ca := filepath.Join(t.TempDir(), "ca.pem")
			if err := os.WriteFile(ca, sandbox.Certificate(), 0o600); err != nil {
				t.Fatal(err)
			}
			client, err := web.New(ca, s.Dial)
			if err != nil {
				t.Fatal(err)
			}
			test(t, s, client)
		})
	})
}

// Script makes the sandbox give these bodies in turn, the last one from then on. A body may
// begin with an HTTP status and a space. With no bodies, the sandbox answers for itself.
func Script(s *sandbox.Sandbox, bodies ...string) {
	if len(bodies) == 0 {
		return
	}
	var mu sync.Mutex
	s.Intercept(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		mu.Lock()
		body := bodies[0]
		if len(bodies) > 1 {
			bodies = bodies[1:]
		}
		mu.Unlock()
		var status int
		if _, err := fmt.Sscanf(body, "%3d ", &status); err == nil {
			w.WriteHeader(status)
			body = body[4:]
		}
		_, _ = io.WriteString(w, body)
	})
}
