// Package clash logs in to Corporate Clash. Its rules forbid storing a password: this
// launcher is registered once, and its token is what gets remembered.
package clash

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"strings"

	"porthole"
	"porthole/auth"
	"porthole/internal/web"
)

const (
	realm        = "production"
	fallbackHost = "gs-prd.corporateclash.net"
)

// Flow is the login at one API address.
type Flow struct {
	Client *web.Client
	API    string
	// InstallID returns a random value that stays the same for this install.
	InstallID func() string
}

type reply struct {
	Status   web.Value
	Message  web.Value
	Toonstep web.Value
	Token    web.Value
	BadToken web.Value `json:"bad_token"`
}

// Login uses the saved token until it is revoked, and otherwise registers for a new one.
func (f Flow) Login(ctx context.Context, c auth.Credentials, p auth.Prompter) (auth.Ticket, error) {
	return c.TokenOrPassword(ctx, p, func(token, password string) (auth.Ticket, error) {
		if token == "" {
			var err error
			token, err = f.register(ctx, c, password, p)
			if err != nil {
				return auth.Ticket{}, err
			}
		}
		cookie, err := f.login(ctx, c.Vault, token, p)
		if err != nil {
			return auth.Ticket{}, err
		}
		c.Vault.Keep(token)

		server := f.gameServer(ctx, token)
		ticket, err := auth.NewTicket("TT_GAMESERVER", server, "TT_PLAYCOOKIE", cookie)
		if err == nil {
			ticket.Env["LAUNCHER_USER"] = c.User
			ticket.Env["REALM"] = realm
		}
		return ticket, cmp.Or(ctx.Err(), err)
	})
}

// register returns a new token. ToonStep, the game's check by email, approves only the token that
// the email was sent for, so the token is offered for keeping at once, before it is approved.
func (f Flow) register(ctx context.Context, c auth.Credentials, password string, p auth.Prompter) (string, error) {
	for asked := 0; ; asked++ {
		fields := map[string]string{"username": c.User, "password": password, "friendly": f.newLauncherName()}
		r, err := f.send(ctx, web.JSON(f.address("register"), fields))
		if err != nil {
			return "", err
		}
		token := string(r.Token)
		if auth.IsToken(token) {
			c.Vault.Issued(token)
		}
		if !r.Toonstep.Bool() {
			if err := r.failure(); err != nil {
				return "", err
			}
			c.Vault.Keep(token)
			return token, nil
		}
		if auth.IsToken(token) {
			c.Vault.Keep(token)
			return token, r.awaitEmail(ctx, p, asked)
		}
		if err := r.awaitEmail(ctx, p, asked); err != nil {
			return "", err
		}
	}
}

// newLauncherName returns the name that shows on the account's page, where a player can revoke
// a token. The server wants a new one each time; its first part tells one computer from another.
func (f Flow) newLauncherName() string {
	return porthole.App().Name + " " + f.InstallID()[:8] + "-" + strings.ToLower(rand.Text()[:6])
}

// login returns the play cookie, asking again after each email that the player confirms.
func (f Flow) login(ctx context.Context, vault auth.Vault, token string, p auth.Prompter) (string, error) {
	request := f.requestWithToken(token, http.MethodPost, "login")
	request.Header.Set("X-Realm", realm)
	for asked := 0; ; asked++ {
		r, err := f.send(ctx, request)
		if err != nil {
			return "", err
		}
		vault.Hide(string(r.Token))
		if !r.Toonstep.Bool() {
			return string(r.Token), r.failure()
		}
		if err := r.awaitEmail(ctx, p, asked); err != nil {
			return "", err
		}
	}
}

// failure returns why a reply gives no token, or nil.
func (r reply) failure() error {
	switch {
	case !r.Status.Bool():
		return auth.Refuse(r.Message.Line())
	case !auth.IsToken(string(r.Token)):
		return auth.ErrNoCookie
	}
	return nil
}

// awaitEmail asks the player to confirm ToonStep's email, and returns nil when they press Try again.
// asked is how often they have been asked so far.
func (r reply) awaitEmail(ctx context.Context, p auth.Prompter, asked int) error {
	if asked == auth.MaxTries {
		return auth.ErrTooManyTries
	}
	message := cmp.Or(r.Message.Line(), "ToonStep has emailed you to confirm this login.")
	return p.Notice(ctx, &auth.Refusal{Kind: auth.ConfirmEmail, Message: message})
}

// gameServer asks for the realm's host. If that fails it returns the usual host, so that a good login is not wasted.
func (f Flow) gameServer(ctx context.Context, token string) string {
	var metadata struct {
		Realms []struct{ Slug, Hostname web.Value }
	}
	answer, err := f.Client.Do(ctx, f.requestWithToken(token, http.MethodGet, "metadata"))
	if err != nil {
		return fallbackHost
	}
	if err := answer.Decode(&metadata); err != nil {
		return fallbackHost
	}
	for _, r := range metadata.Realms {
		if r.Slug == realm && r.Hostname != "" {
			return string(r.Hostname)
		}
	}
	return fallbackHost
}

// Revoke implements auth.Revoker.
func (f Flow) Revoke(ctx context.Context, token string) error {
	r, err := f.send(ctx, f.requestWithToken(token, http.MethodPost, "revoke_self"))
	switch {
	case errors.Is(err, auth.ErrBadToken): // revoked already
		return nil
	case err == nil && !r.Status.Bool():
		return auth.Refuse(r.Message.Line())
	}
	return err
}

func (f Flow) address(call string) string { return f.API + "/launcher/v1/" + call }

func (f Flow) requestWithToken(token, method, call string) web.Request {
	header := http.Header{"Authorization": {"Bearer " + token}}
	return web.Request{Method: method, URL: f.address(call), Header: header, Secret: true}
}

func (f Flow) send(ctx context.Context, request web.Request) (reply, error) {
	answer, err := f.Client.Do(ctx, request)
	if err != nil {
		return reply{}, err
	}
	var r reply
	if err := answer.Decode(&r); err != nil {
		return reply{}, answer.Unexpected()
	}
	if r.BadToken.Bool() {
		return reply{}, auth.ErrBadToken
	}
	saysNothing := r.Status == "" && !r.Toonstep.Bool()
	// A proxy may answer {"status": 502}, which would read as true like any number but zero.
	isHTTPStatus := r.Status.Int() > 1
	if saysNothing || isHTTPStatus {
		return reply{}, answer.Unexpected()
	}
	return r, nil
}
