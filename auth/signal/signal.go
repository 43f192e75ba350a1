// Package signal logs in to a Signal server, and creates accounts on one.
package signal

import (
	"context"
	"fmt"

	"porthole/auth"
	"porthole/internal/fault"
	"porthole/internal/web"
)

// Flow is the login at one server.
type Flow struct {
	Client *web.Client
	API    string
	// TokenVariable carries the token to the game.
	TokenVariable string

	// widget is reCAPTCHA's script, when a test has one of its own.
	widget string
}

const badBody = "The server did not understand the request. It may be a version that Porthole does not know."

// loginErrors are the error numbers of login.json. The same numbers mean other things at register.json.
var loginErrors = map[int]auth.Refusal{
	1: {Message: "The server wants a check that Porthole does not know. A newer Porthole may."},
	2: {Message: badBody},
	3: {Kind: auth.WrongPassword, Message: "There is no account with that name on this server."},
	4: {Kind: auth.WrongPassword, Message: "That password is not right."},
}

type reply struct {
	Error web.Value
	Token web.Value
}

// Login applies no rule to the name or the password: an account may be older than the rules.
func (f Flow) Login(ctx context.Context, c auth.Credentials, p auth.Prompter) (auth.Ticket, error) {
	password, err := c.TypedOrSaved(ctx, p)
	if err != nil {
		return auth.Ticket{}, err
	}
	r, err := f.post(ctx, "login.json", map[string]string{"username": c.User, "password": password}, loginErrors)
	if err != nil {
		return auth.Ticket{}, err
	}
	if !auth.IsToken(string(r.Token)) {
		return auth.Ticket{}, auth.ErrNoCookie
	}
	c.Vault.Hide(string(r.Token))
	c.Vault.Keep(password)
	return auth.HandOver(f.TokenVariable, string(r.Token), f.API, c.User), nil
}

func (f Flow) post(ctx context.Context, endpoint string, fields map[string]string, refusals map[int]auth.Refusal) (reply, error) {
	answer, err := f.Client.Do(ctx, web.JSON(f.API+"/auth/"+endpoint, fields))
	if err != nil {
		return reply{}, err
	}
	var r *reply
	if err := answer.Decode(&r); err != nil || r == nil {
		return reply{}, answer.Unexpected()
	}
	number, isError := r.Error.Number()
	refusal, known := refusals[number]
	switch {
	case isError && number == 0:
		return reply{}, fault.ServerTrouble.Errorf("the server at %s has a problem of its own. Try again later (error 0)", answer.Host)
	case isError && known:
		return reply{}, &refusal
	case isError:
		message := fmt.Sprintf("The server said no, for a reason that Porthole does not know (error %d).", number)
		return reply{}, &auth.Refusal{Message: message}
	case r.Error != "" || answer.Status >= 300 && r.Token == "": // a bare {} means success only with an HTTP status below 300
		return reply{}, answer.Unexpected()
	}
	return *r, nil
}
