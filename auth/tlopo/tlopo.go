// Package tlopo logs in to The Legend of Pirates Online.
package tlopo

import (
	"cmp"
	"context"
	"net/url"
	"time"

	"porthole/auth"
	"porthole/internal/fault"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

const (
	statusNeedsCode = 3
	statusSuccess   = 7

	accountPage = "https://tlopo.com/account/"
)

// refusals holds each status that is a "no", with words for when the server sends none.
var refusals = map[int]auth.Refusal{
	1:  {Kind: auth.WrongPassword, Message: "That user name or password is not right."},
	4:  {Kind: auth.Banned, Message: "This account is on hold.", Link: accountPage},
	5:  {Kind: auth.Closed, Message: "The game is closed right now."},
	6:  {Kind: auth.Banned, Message: "Logins from this internet address are blocked.", Link: accountPage},
	8:  {Kind: auth.ConfirmEmail, Message: "This account's email address is not verified yet."},
	9:  {Kind: auth.Denied, Message: "This account has no playtime right now.", Link: accountPage},
	10: {Kind: auth.TooFast, Message: "That was too many logins at once. Wait a minute.", Wait: time.Minute},
	11: {Kind: auth.NewLocation, Message: "Arrrmor does not know this location yet.", Link: "https://tlopo.com/help/arrrmor/"},
}

// Flow is the login at one API address.
type Flow struct {
	Client *web.Client
	API    string
}

type reply struct {
	Status     web.Value
	Message    web.Value
	Token      web.Value
	Gameserver web.Value
	Dist       web.Value
}

// Login sends the name and password, and again after each code or Try again.
func (f Flow) Login(ctx context.Context, c auth.Credentials, p auth.Prompter) (auth.Ticket, error) {
	password, err := c.TypedOrSaved(ctx, p)
	if err != nil {
		return auth.Ticket{}, err
	}
	fields := url.Values{"username": {c.User}, "password": {password}}
	for asked := 0; ; asked++ {
		r, err := f.post(ctx, fields)
		if err != nil {
			return auth.Ticket{}, err
		}
		c.Vault.Hide(string(r.Token))
		sentCode := fields.Has("gtoken")
		fields.Del("gtoken") // the server accepts a code only once

		refusal, isRefusal := refusals[r.Status.Int()]
		switch {
		case r.Status.Int() == statusSuccess:
			ticket, err := r.ticket()
			if err == nil {
				c.Vault.Keep(password)
			}
			return ticket, err

		case asked == auth.MaxTries:
			return auth.Ticket{}, auth.ErrTooManyTries

		case r.Status.Int() == statusNeedsCode:
			message := cmp.Or(r.Message.Line(), "Enter the code from your authenticator app.")
			code, err := p.Code(ctx, auth.CodeRequest{Message: message, Wrong: sentCode})
			if err != nil {
				return auth.Ticket{}, err
			}
			fields.Set("gtoken", code)

		case isRefusal:
			refusal.Message = cmp.Or(r.Message.Line(), refusal.Message)
			if refusal.Kind != auth.ConfirmEmail && refusal.Kind != auth.NewLocation {
				return auth.Ticket{}, &refusal
			}
			if err := p.Notice(ctx, &refusal); err != nil {
				return auth.Ticket{}, err
			}

		default:
			words := plain.Sentence(cmp.Or(r.Message.Line(), "it gave no reason"))
			const format = "the server has a problem. %s Try again later (status %d)"
			return auth.Ticket{}, fault.ServerTrouble.Errorf(format, words, r.Status.Int())
		}
	}
}

func (f Flow) post(ctx context.Context, fields url.Values) (reply, error) {
	answer, err := f.Client.Do(ctx, web.Form(f.API+"/login/", fields))
	if err != nil {
		return reply{}, err
	}
	var r reply
	if err := answer.Decode(&r); err != nil {
		return reply{}, err
	}
	if _, ok := r.Status.Number(); !ok {
		return reply{}, answer.Unexpected()
	}
	return r, nil
}

func (r reply) ticket() (auth.Ticket, error) {
	ticket, err := auth.NewTicket("TLOPO_GAMESERVER", string(r.Gameserver), "TLOPO_PLAYCOOKIE", string(r.Token))
	if err == nil && auth.IsToken(string(r.Dist)) {
		ticket.Env["TLOPO_DIST"] = string(r.Dist)
	}
	return ticket, err
}
