// Package ttr logs in to Toontown Rewritten.
package ttr

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"porthole/auth"
	"porthole/internal/clock"
	"porthole/internal/fault"
	"porthole/internal/web"
)

const (
	// These bound the pause between polls of the queue. The server drops a place that is not asked about for 30 s.
	shortestPoll, longestPoll = time.Second, 15 * time.Second
	// outagePause is the least time between two polls that fail.
	outagePause = 3 * time.Second
	// longestQueue bounds the polling of a launcher that someone has walked away from.
	longestQueue = 12 * time.Hour
)

// Flow is the login at one API address.
type Flow struct {
	Client *web.Client
	API    string
}

// Login answers codes and waits in the queue until the server says yes or no.
func (f Flow) Login(ctx context.Context, c auth.Credentials, p auth.Prompter) (auth.Ticket, error) {
	password, err := c.TypedOrSaved(ctx, p)
	if err != nil {
		return auth.Ticket{}, err
	}
	r, err := f.post(ctx, c.Vault, url.Values{"username": {c.User}, "password": {password}})

	var responseToken, queueToken, banner web.Value
	codes := 0
	began := time.Now()
	for err == nil {
		// A reply may leave its token out, and then the last one still holds.
		responseToken = cmp.Or(r.ResponseToken, responseToken)
		queueToken = cmp.Or(r.QueueToken, queueToken)
		switch r.outcome() {
		case refused:
			return auth.Ticket{}, auth.Refuse(r.Banner.Line())

		case partial:
			codes++
			if codes > auth.MaxTries {
				return auth.Ticket{}, auth.ErrTooManyTries
			}
			// The server does not say that a code was wrong. A different banner may ask for a second kind
			// of code, but the same banner again can only mean a wrong one.
			wrong := codes > 1 && r.Banner == banner
			request := auth.CodeRequest{Message: cmp.Or(r.Banner.Line(), "Enter your login code."), Wrong: wrong}
			banner = r.Banner
			r, err = f.sendCode(ctx, c.Vault, p, request, string(responseToken))

		case delayed:
			if queueToken == "" {
				const words = "the server queued this login, but sent nothing to hold the place with. Try again later"
				return auth.Ticket{}, fault.ServerTrouble.New(words)
			}
			if time.Since(began) > longestQueue {
				return auth.Ticket{}, fault.Advice.New("the queue did not end in 12 hours. Try again later")
			}
			c.Vault.Keep(password)
			place := auth.Place{Position: max(r.Position.Int(), 0), ETA: time.Duration(max(r.ETA.Int(), 0)) * time.Second}
			p.Queued(place)
			pause := min(max(place.ETA, shortestPoll), longestPoll)
			r, err = f.poll(ctx, c.Vault, string(queueToken), pause)

		default: // accepted
			ticket, err := auth.NewTicket("TTR_GAMESERVER", string(r.Gameserver), "TTR_PLAYCOOKIE", string(r.Cookie))
			if err == nil {
				ticket.Manifest = string(r.Manifest)
				c.Vault.Keep(password)
			}
			return ticket, err
		}
	}
	return auth.Ticket{}, err
}

func (f Flow) sendCode(ctx context.Context, vault auth.Vault, p auth.Prompter, request auth.CodeRequest, token string) (reply, error) {
	if token == "" {
		return reply{}, fault.ServerTrouble.New("the server asked for a code, but sent nothing to answer it with. Try again later")
	}
	code, err := p.Code(ctx, request)
	if err != nil {
		return reply{}, err
	}
	return f.post(ctx, vault, url.Values{"appToken": {code}, "authToken": {token}})
}

// poll asks about the queue after a pause, and keeps trying through a short outage.
func (f Flow) poll(ctx context.Context, vault auth.Vault, token string, pause time.Duration) (reply, error) {
	giveUp := time.Now().Add(pause + web.OutagePatience)
	for {
		if err := clock.Sleep(ctx, pause); err != nil {
			return reply{}, err
		}
		r, err := f.post(ctx, vault, url.Values{"queueToken": {token}})
		if !web.MayPass(err) {
			return r, err
		}
		pause = min(max(web.RetryAfter(err), outagePause), longestPoll)
		if time.Now().Add(pause).After(giveUp) {
			return reply{}, fmt.Errorf("your place in the queue was lost: %w", err)
		}
	}
}

// The values of "success".
const (
	accepted = "true"
	refused  = "false"
	partial  = "partial"
	delayed  = "delayed"
)

type reply struct {
	Success       web.Value
	Banner        web.Value
	ResponseToken web.Value
	QueueToken    web.Value
	ETA           web.Value
	Position      web.Value
	Gameserver    web.Value
	Cookie        web.Value
	Manifest      web.Value
}

func (r reply) outcome() string { return strings.ToLower(r.Success.Line()) }

// post sends one login request. A reply whose "success" is none of the values above is an error.
func (f Flow) post(ctx context.Context, vault auth.Vault, fields url.Values) (reply, error) {
	answer, err := f.Client.Do(ctx, web.Form(f.API+"/login?format=json", fields))
	if err != nil {
		return reply{}, err
	}
	var r reply
	err = json.Unmarshal(asJSON(answer), &r)
	if err != nil || !slices.Contains([]string{accepted, refused, partial, delayed}, r.outcome()) {
		if answer.Status == http.StatusServiceUnavailable {
			return reply{}, fmt.Errorf("the account server is down: %w", answer.Unexpected())
		}
		return reply{}, answer.Unexpected()
	}
	vault.Hide(string(r.ResponseToken), string(r.QueueToken), string(r.Cookie))
	return r, nil
}

// asJSON turns the older key=value lines into the JSON that says the same.
func asJSON(answer *web.Reply) []byte {
	text := string(answer.Body)
	if strings.HasPrefix(text, "{") || answer.IsHTML() {
		return answer.Body
	}
	pairs := map[string]string{}
	for line := range strings.Lines(text) {
		if key, value, ok := strings.Cut(line, "="); ok {
			pairs[strings.TrimSpace(key)] = strings.TrimSpace(value)
		}
	}
	data, _ := json.Marshal(pairs) // strings always encode
	return data
}
