// Package mmoadmin is the operator's API of the Kyoril/mmo login server.
package mmoadmin

import (
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"porthole/auth"
	"porthole/internal/logs/mask"
	"porthole/internal/web"
)

// Operator is the account name under which the password is remembered. The server itself asks only for a password.
const Operator = "operator"

// ErrWrongPassword is the server's 401.
var ErrWrongPassword error = &auth.Refusal{Kind: auth.WrongPassword, Message: "The operator's password is not right."}

// Console is one server, and the password to call it with.
type Console struct {
	Client *web.Client
	API    string

	password string
}

// Work is a login that runs one piece of work with the operator's password. The API has no
// login call, so the work's own reply says whether the password was accepted.
type Work struct {
	Console Console
	Do      func(context.Context, Console) error
}

// Login implements auth.Flow. Its ticket is empty.
func (w Work) Login(ctx context.Context, c auth.Credentials, p auth.Prompter) (auth.Ticket, error) {
	password, err := c.TypedOrSaved(ctx, p)
	if err != nil {
		return auth.Ticket{}, err
	}
	w.Console.password = password
	err = w.Do(ctx, w.Console)
	// A refusal of anything other than the password also shows that the password was accepted.
	_, isRefusal := errors.AsType[*auth.Refusal](err)
	if err == nil || isRefusal && !errors.Is(err, ErrWrongPassword) {
		c.Vault.Keep(password)
	}
	return auth.Ticket{}, err
}

// Probe implements auth.Prober. It sends no password, and knows a console by its answering HTTP 401.
func (c Console) Probe(ctx context.Context) error {
	answer, err := c.Client.Do(ctx, web.Request{URL: c.API + "/uptime", Secret: true})
	if err == nil && answer.Status != http.StatusUnauthorized {
		const format = "the server at %s did not ask for an operator's password (HTTP %d). Check the address"
		return fmt.Errorf(format, answer.Host, answer.Status)
	}
	return err
}

// refusalMessages has words for a status that comes without a message.
var refusalMessages = map[web.Value]string{
	"MISSING_PARAMETER":           "The server needs a value that was left out.",
	"INVALID_PARAMETER":           "The server does not accept one of the values.",
	"ACCOUNT_NAME_ALREADY_IN_USE": "That name is already in use.", // older servers say so of a realm too
	"REALM_NAME_ALREADY_IN_USE":   "That name is already in use.",
	"ACCOUNT_DOES_NOT_EXIST":      "There is no account with that name.",
	"ACCOUNT_ALREADY_BANNED":      "That account is already banned.",
}

// A serverError is the server's own failure.
type serverError struct{ words string }

func (e *serverError) Error() string { return "the server could not do that (" + e.words + ")" }

// call returns a reply that is neither a refusal nor an error. Its body may be empty.
func (c Console) call(ctx context.Context, method, path string, fields url.Values) (*web.Reply, error) {
	request := web.Form(c.API+path, fields)
	if method == http.MethodGet {
		address := strings.TrimSuffix(c.API+path+"?"+fields.Encode(), "?")
		request = web.Request{URL: address, Header: http.Header{}, Secret: true}
	}
	basic := base64.StdEncoding.EncodeToString([]byte("mmo-web:" + c.password))
	request.Header.Set("Authorization", "Basic "+basic)
	answer, err := c.Client.Do(ctx, request)
	if err != nil {
		return nil, err
	}

	var r struct{ Status, Message web.Value }
	decodeErr := json.Unmarshal(answer.Body, &r)
	unreadable := len(answer.Body) > 0 && decodeErr != nil
	var secrets mask.Set
	secrets.Add(c.password, basic, fields.Get("password"))
	words := secrets.Text(cmp.Or(r.Message.Line(), refusalMessages[r.Status], r.Status.Line()))
	switch {
	case answer.Status == http.StatusUnauthorized:
		return nil, ErrWrongPassword
	case unreadable, r.Status == "" && answer.Status >= 300 && answer.Status != http.StatusInternalServerError:
		return nil, answer.Unexpected()
	case r.Status == "SUCCESS", r.Status == "" && answer.Status < 300:
		return answer, nil
	case answer.Status >= 500 || r.Status == "INTERNAL_SERVER_ERROR":
		return nil, &serverError{strings.TrimSuffix(fmt.Sprintf("HTTP %d: %s", answer.Status, words), ": ")}
	}
	return nil, &statusRefusal{Refusal: auth.Refusal{Message: words}, status: answer.Status}
}

// A statusRefusal is a refusal together with its HTTP status, by which some calls tell one cause from another.
type statusRefusal struct {
	auth.Refusal

	status int
}

func (r *statusRefusal) Unwrap() error { return &r.Refusal }

func isNotFoundRefusal(err error) bool {
	r, ok := errors.AsType[*statusRefusal](err)
	return ok && r.status == http.StatusNotFound
}

// read decodes a GET's reply into v.
func (c Console) read(ctx context.Context, path string, fields url.Values, v any) (*web.Reply, error) {
	answer, err := c.call(ctx, http.MethodGet, path, fields)
	if err != nil {
		return nil, err
	}
	return answer, answer.Decode(v)
}

// postChange posts a change that the server confirms with SUCCESS.
func (c Console) postChange(ctx context.Context, path string, fields url.Values) error {
	answer, err := c.call(ctx, http.MethodPost, path, fields)
	if err != nil {
		return err
	}
	var r struct{ Status web.Value }
	if err := answer.Decode(&r); err != nil || r.Status != "SUCCESS" {
		return answer.Unexpected()
	}
	return nil
}
