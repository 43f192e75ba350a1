// Package auth says what a login is. Each protocol is a Flow in a package below this one.
package auth

import (
	"context"
	"errors"
	"strings"
	"time"
	"unicode"

	"porthole/internal/fault"
)

// MaxTries bounds how often one login asks the player the same thing.
const MaxTries = 10

// Flow is one login protocol. A new one follows these rules:
//   - It gets the password from Credentials.TypedOrSaved, or uses Credentials.TokenOrPassword to remember a token instead.
//   - Over HTTP, it makes a request with web.Form or web.JSON, and sends it with web.Client.Do, which brings the deadlines and the
//     rules on redirects. It never retries, since a password is sent only because the player did something.
//   - It decodes into fields of type web.Value, and passes a server's words through web.Value.Line.
//   - It gives each token to Vault.Hide, and calls Vault.Keep once the server has accepted the password.
//   - It returns NewTicket for a yes, a *Refusal for a no, and web.Reply.Unexpected for a reply that is neither.
//   - It words any other error for a player and gives it a fault.Kind, or the window says only that something went wrong.
type Flow interface {
	// Login blocks until the server lets the player in. Its error is a *Refusal when the
	// server said no, context.Canceled when the player gave up, and otherwise a failure.
	Login(ctx context.Context, c Credentials, p Prompter) (Ticket, error)
}

// Revoker is a Flow whose tokens must be revoked at the server once they are not wanted.
type Revoker interface {
	Revoke(ctx context.Context, token string) error
}

// Prober can tell whether an address speaks its protocol, without sending a secret.
type Prober interface {
	Probe(ctx context.Context) error
}

// Credentials are what a login starts from.
type Credentials struct {
	User string
	// Password is what the player typed for this login, if anything. It is used in preference to Saved.
	Password string
	// Saved is what the flow last gave to Vault.Keep, if that was remembered.
	Saved string
	Vault Vault
}

// Vault is where a flow puts the secrets that it comes by.
type Vault interface {
	// Hide marks secrets that must never be shown, should the server repeat them.
	Hide(secrets ...string)
	// Issued marks a new token that a Revoker has obtained. It is hidden, and revoked after use unless it is remembered.
	Issued(token string)
	// Keep says that the server has accepted the password, and offers what will log the
	// account in next time: the password, or a token in its place.
	Keep(secret string)
	// Drop says that the saved token has stopped working for good.
	Drop()
}

// Asker puts a login's questions to the player. A method returns context.Canceled when they cancel.
type Asker interface {
	// Password asks for the account's password. The reason may be empty.
	Password(ctx context.Context, reason string) (string, error)
	// Code asks for a one-time code.
	Code(ctx context.Context, request CodeRequest) (string, error)
	// Notice shows a refusal that the player can resolve, as by confirming an email. It returns nil for Try again.
	Notice(ctx context.Context, notice *Refusal) error
}

// Prompter is how a flow reaches the player.
type Prompter interface {
	Asker
	// Queued reports the player's place in the queue.
	Queued(Place)
}

// CodeRequest is the question that a code answers.
type CodeRequest struct {
	Message string
	// Wrong says that the last code was not accepted.
	Wrong bool
	// Agreement is a text that the player accepts by giving the code.
	Agreement string
}

// Place is a place in a queue. A server may leave either member zero.
type Place struct {
	Position int
	ETA      time.Duration
}

// TypedOrSaved returns the password for a flow that remembers passwords, asking if there is none.
func (c Credentials) TypedOrSaved(ctx context.Context, p Asker) (string, error) {
	switch {
	case c.Password != "":
		return c.Password, nil
	case c.Saved != "":
		return c.Saved, nil
	}
	return p.Password(ctx, "")
}

// TokenOrPassword runs a flow that remembers a token in the password's place. try gets one of
// the two. If it fails with ErrBadToken for the saved token, that is dropped and the player is asked.
func (c Credentials) TokenOrPassword(ctx context.Context, p Asker, try func(token, password string) (Ticket, error)) (Ticket, error) {
	if c.Password != "" {
		return try("", c.Password)
	}
	reason := ""
	if c.Saved != "" {
		ticket, err := try(c.Saved, "")
		if !errors.Is(err, ErrBadToken) {
			return ticket, err
		}
		c.Vault.Drop()
		reason = "The saved login has expired or was revoked."
	}
	password, err := p.Password(ctx, reason)
	if err != nil {
		return Ticket{}, err
	}
	return try("", password)
}

// Ticket is what a game needs to start.
type Ticket struct {
	// Env holds the variables to start it with.
	Env map[string]string
	// Cookie is the secret among them.
	Cookie string
	// Manifest names the list of files that the server expects the game to match, if it names one.
	Manifest string
}

// NewTicket returns the ticket of a game that takes a server and a cookie from two variables.
func NewTicket(serverVariable, server, cookieVariable, cookie string) (Ticket, error) {
	if !IsToken(cookie) {
		return Ticket{}, ErrNoCookie
	}
	if !IsToken(server) {
		return Ticket{}, fault.ServerTrouble.Errorf("the server said yes, but named no game server for %s. Try again later", serverVariable)
	}
	return Ticket{Env: map[string]string{serverVariable: server, cookieVariable: cookie}, Cookie: cookie}, nil
}

// HandOver returns the ticket for a protocol that does not say how a game gets its token. The game
// finds it in tokenVariable, with the server in PORTHOLE_SERVER and the user in PORTHOLE_USER.
func HandOver(tokenVariable, token, server, user string) Ticket {
	env := map[string]string{tokenVariable: token, "PORTHOLE_SERVER": server, "PORTHOLE_USER": user}
	return Ticket{Cookie: token, Env: env}
}

// IsToken reports whether a server's value is there, and fit for a variable or a header.
func IsToken(value string) bool {
	return strings.TrimSpace(value) != "" && !strings.ContainsFunc(value, unicode.IsControl)
}
