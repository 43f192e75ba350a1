// Package tachyon logs in to a Tachyon v1 lobby server, and creates accounts on one.
package tachyon

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"porthole"
	"porthole/auth"
	"porthole/internal/fault"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

// longestQueue is how long a queued login waits for its second reply.
const longestQueue = 30 * time.Second

// Flow is the login at one server.
type Flow struct {
	Client *web.Client
	// API is tls://host[:port].
	API string
	// TokenVariable carries the token to the game.
	TokenVariable string
	// InstallID returns a random value that stays the same for this install.
	InstallID func() string
}

// Login uses the saved token while it lasts, and otherwise trades the password for a new one.
func (f Flow) Login(ctx context.Context, c auth.Credentials, p auth.Prompter) (auth.Ticket, error) {
	return c.TokenOrPassword(ctx, p, func(token, password string) (auth.Ticket, error) {
		server, err := f.connect(ctx)
		if err != nil {
			return auth.Ticket{}, err
		}
		defer server.close()
		if token == "" {
			token, err = getToken(server, c.User, password)
			if err != nil {
				return auth.Ticket{}, err
			}
			c.Vault.Hide(token)
		}
		if err := f.login(server, token, c.Vault, p); err != nil {
			return auth.Ticket{}, err
		}
		c.Vault.Keep(token)
		return auth.HandOver(f.TokenVariable, token, f.API, c.User), nil
	})
}

func getToken(server *conn, user, password string) (string, error) {
	key := "name"
	if strings.Contains(user, "@") {
		key = "email"
	}
	m, err := server.call("auth.get_token", map[string]any{key: user, "password": password})
	if _, general := errors.AsType[*generalError](err); general && key == "name" {
		return "", fmt.Errorf("%w. Log in with your email address in place of your name", err)
	}
	err = cmp.Or(err, resultError(m))
	if err == nil && !auth.IsToken(string(m.Token)) {
		err = auth.ErrNoCookie
	}
	return string(m.Token), err
}

func (f Flow) login(server *conn, token string, vault auth.Vault, p auth.Prompter) error {
	m, err := server.call("auth.login", map[string]any{
		"token":         token,
		"lobby_name":    porthole.App().Name,
		"lobby_version": porthole.App().Version,
		"lobby_hash":    f.InstallID(),
	})
	var queueDeadline time.Time
	codes := 0
	for err == nil {
		switch {
		case m.Result == "queued":
			if queueDeadline.IsZero() {
				queueDeadline = time.Now().Add(longestQueue)
				vault.Keep(token)
				p.Queued(auth.Place{})
			}
			m, err = server.await("auth.login", longestQueue, queueDeadline)
			if err != nil && !time.Now().Before(queueDeadline) {
				return fault.ServerTrouble.New("the server queued this login, and did not let it in within 30 seconds. Try again later")
			}
		case m.Result == "unverified", codes > 0 && strings.EqualFold(m.Reason.Line(), "bad code"):
			codes++
			if codes > auth.MaxTries {
				return auth.ErrTooManyTries
			}
			m, err = verify(server, token, m, p)
		default:
			err = resultError(m)
			if err == nil {
				return nil
			}
		}
	}
	for _, words := range []web.Value{m.Reason, m.Error} {
		if strings.EqualFold(words.Line(), "Invalid token") || words == "token_login_failed" {
			return auth.ErrBadToken
		}
	}
	return err
}

// verify asks for the emailed code, after the reply that called for one.
func verify(server *conn, token string, after message, p auth.Prompter) (message, error) {
	code, err := p.Code(server.ctx, auth.CodeRequest{
		Message:   "To agree, enter the code that the server has emailed you.",
		Agreement: plain.Text(string(after.Agreement)),
		Wrong:     after.Result != "unverified",
	})
	if err != nil {
		return message{}, err
	}
	// Servers read "code", where the protocol's list of fields says "verification_code".
	m, err := server.call("auth.verify", map[string]any{"token": token, "code": code, "verification_code": code})
	m.Agreement = after.Agreement // to show again, should the code be wrong
	return m, err
}

// resultError returns nil for a reply that says "success", and otherwise the error that it stands for.
func resultError(m message) error {
	switch m.Result {
	case "success":
		return nil
	case "failure":
		return auth.Refuse(m.Reason.Line())
	case "error":
		return &generalError{m}
	}
	return fault.ServerTrouble.Errorf("the server gave an answer that Porthole does not know (%q). Try again later", m.Result.Line())
}

// Probe implements auth.Prober.
func (f Flow) Probe(ctx context.Context) error {
	server, err := f.connect(ctx)
	if err != nil {
		return err
	}
	defer server.close()
	_, err = server.call("system.ping", map[string]any{})
	return err
}

// Rules implements auth.Registrar. The protocol sets none, so these only catch what cannot be right.
func (Flow) Rules() []auth.Rule {
	return []auth.Rule{
		{Field: auth.FieldUser, Text: "at least 1 character", Met: auth.IsToken},
		{Field: auth.FieldEmail, Text: "the form name@example.org", Met: func(address string) bool {
			name, host, _ := strings.Cut(address, "@")
			return name != "" && host != "" && !strings.Contains(address, " ")
		}},
		{Field: auth.FieldPassword, Text: "at least 1 character", Met: func(password string) bool { return password != "" }},
	}
}

// Register implements auth.Registrar.
func (f Flow) Register(ctx context.Context, account auth.NewAccount, _ auth.Browser) error {
	server, err := f.connect(ctx)
	if err != nil {
		return err
	}
	defer server.close()
	fields := map[string]any{"username": account.User, "email": account.Email, "password": account.Password}
	m, err := server.call("auth.register", fields)
	return cmp.Or(err, resultError(m))
}
