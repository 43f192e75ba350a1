package auth

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"
)

// Kind is why a server said no.
type Kind int

// The kinds of refusal.
const (
	// Denied is a refusal whose reason is only in its words.
	Denied Kind = iota
	WrongPassword
	Banned
	Closed
	ConfirmEmail
	NewLocation
	TooFast
)

// Refusal is a server's "no", as opposed to a failure to get an answer.
type Refusal struct {
	Kind Kind
	// Message is in the server's own words where it gave any, made safe to show.
	Message string
	// Link is a page that helps, if there is one.
	Link string
	// Wait is how long to leave the server alone.
	Wait time.Duration
}

func (r *Refusal) Error() string { return r.Message }

// Invalid is input that Porthole can tell is wrong, found before anything was sent.
type Invalid string

func (e Invalid) Error() string { return string(e) }

// ErrTooManyTries ends a login that has asked MaxTries times.
var ErrTooManyTries error = &Refusal{Message: "That was too many tries. Wait a little, then start again."}

// ErrNoCookie is a success that cannot start a game.
var ErrNoCookie = errors.New("the server said yes, but sent no cookie to start the game with. Try again later")

// ErrBadToken is a server's word that a token is not good. It reaches the player only for a new one.
var ErrBadToken = errors.New("the server did not accept the token that it had just given. Try again later")

// Refuse returns a refusal in a server's own words, which may be missing.
func Refuse(words string) *Refusal {
	return &Refusal{Message: cmp.Or(words, "The server refused, and did not say why.")}
}

// NewTicket returns the ticket of a game that takes a server and a cookie from two variables.
func NewTicket(serverVariable, server, cookieVariable, cookie string) (Ticket, error) {
	if !IsToken(cookie) {
		return Ticket{}, ErrNoCookie
	}
	if !IsToken(server) {
		return Ticket{}, fmt.Errorf("the server said yes, but named no game server for %s. Try again later", serverVariable)
	}
	return Ticket{Env: map[string]string{serverVariable: server, cookieVariable: cookie}, Cookie: cookie}, nil
}

// IsToken reports whether a server's value is there, and fit for a variable or a header.
func IsToken(value string) bool {
	return strings.TrimSpace(value) != "" && !strings.ContainsFunc(value, unicode.IsControl)
}
