// Package clash logs in to Corporate Clash. Its rules forbid storing a password: this
// launcher is registered once, and its token is what gets remembered.
package clash

import (
	"cmp"
	"context"
	"errors"
	"net/http"

	"porthole"
	"porthole/auth"
	"porthole/internal/web"
)

const (
	realm        = "production"
	fallbackHost = "gs.corporateclash.net"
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
	return c.TokenOrPassword(ctx, p, func(token, password string) (_ auth.Ticket, err error) {
		if token == "" {
			// The name shows on the account's page, where a player can revoke it.
			friendly := porthole.App().Name + " " + f.InstallID()[:8]
			request := web.JSON(f.address("register"), map[string]string{"username": c.User, "password": password, "friendly": friendly})
			if token, err = f.obtain(ctx, request, p, c.Vault.Issued); err != nil {
				return auth.Ticket{}, err
			}
		}
		request := f.bearing(token, http.MethodPost, "login")
		request.Header.Set("X-Realm", realm)
		cookie, err := f.obtain(ctx, request, p, func(cookie string) { c.Vault.Hide(cookie) })
		if err != nil {
			return auth.Ticket{}, err
		}
		c.Vault.Keep(token)

		ticket, err := auth.NewTicket("TT_GAMESERVER", f.gameServer(ctx, token), "TT_PLAYCOOKIE", cookie)
		if err == nil {
			ticket.Env["LAUNCHER_USER"], ticket.Env["REALM"] = c.User, realm
		}
		return ticket, cmp.Or(ctx.Err(), err)
	})
}

// obtain returns the token that a request yields, sending it again after each email that the player confirms.
func (f Flow) obtain(ctx context.Context, request web.Request, p auth.Prompter, got func(token string)) (string, error) {
	for asked := 0; ; asked++ {
		r, err := f.send(ctx, request)
		if auth.IsToken(string(r.Token)) {
			got(string(r.Token))
		}
		switch {
		case err != nil:
			return "", err
		case r.Toonstep.Bool() && asked == auth.MaxTries:
			return "", auth.ErrTooManyTries
		case r.Toonstep.Bool():
			notice := &auth.Refusal{Kind: auth.ConfirmEmail, Message: cmp.Or(r.Message.Line(), "ToonStep has emailed you to confirm this login.")}
			if err := p.Notice(ctx, notice); err != nil {
				return "", err
			}
		case !r.Status.Bool():
			return "", auth.Refuse(r.Message.Line())
		case !auth.IsToken(string(r.Token)):
			return "", auth.ErrNoCookie
		default:
			return string(r.Token), nil
		}
	}
}

// gameServer falls back on the usual host, so that a failure here does not waste a good login.
func (f Flow) gameServer(ctx context.Context, token string) string {
	var metadata struct {
		Realms []struct{ Slug, Hostname web.Value }
	}
	if answer, err := f.Client.Do(ctx, f.bearing(token, http.MethodGet, "metadata")); err == nil && answer.Decode(&metadata) == nil {
		for _, r := range metadata.Realms {
			if r.Slug == realm && r.Hostname != "" {
				return string(r.Hostname)
			}
		}
	}
	return fallbackHost
}

// Revoke implements auth.Revoker.
func (f Flow) Revoke(ctx context.Context, token string) error {
	r, err := f.send(ctx, f.bearing(token, http.MethodPost, "revoke_self"))
	switch {
	case errors.Is(err, auth.ErrBadToken): // revoked already
		return nil
	case err == nil && !r.Status.Bool():
		return auth.Refuse(r.Message.Line())
	}
	return err
}

func (f Flow) address(call string) string { return f.API + "/launcher/v1/" + call }

func (f Flow) bearing(token, method, call string) web.Request {
	return web.Request{Method: method, URL: f.address(call), Header: http.Header{"Authorization": {"Bearer " + token}}, Secret: true}
}

func (f Flow) send(ctx context.Context, request web.Request) (reply, error) {
	answer, err := f.Client.Do(ctx, request)
	if err != nil {
		return reply{}, err
	}
	var r reply
	switch err := answer.Decode(&r); {
	case err == nil && r.BadToken.Bool():
		return reply{}, auth.ErrBadToken
	case err != nil, r.Status == "" && !r.Toonstep.Bool(), r.Status.Int() > 1: // a proxy's {"status": 502} is no yes
		return reply{}, answer.Unexpected()
	}
	return r, nil
}
