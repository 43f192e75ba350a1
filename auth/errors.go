package auth

import (
	"cmp"
	"time"

	"porthole/internal/fault"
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
// It is what the exported functions of auth and games return for that. Other code uses fault.WrongInput, which this is too.
type Invalid string

func (e Invalid) Error() string { return string(e) }

// Fault implements fault.Error.
func (Invalid) Fault() fault.Kind { return fault.WrongInput }

// ErrTooManyTries ends a login that has asked MaxTries times.
var ErrTooManyTries error = &Refusal{Message: "That was too many tries. Wait a little, then start again."}

// ErrNoCookie is the error for a login that the server accepted without sending the cookie that starts the game.
var ErrNoCookie = fault.ServerTrouble.New("the server said yes, but sent no cookie to start the game with. Try again later")

// ErrBadToken says that the server has rejected a token. For a saved token the login asks for the
// password instead, so the player sees this message only for a token that was just issued.
var ErrBadToken = fault.ServerTrouble.New("the server did not accept the token that it had just given. Try again later")

// Refuse returns a refusal in a server's own words, which may be missing.
func Refuse(words string) *Refusal {
	return &Refusal{Message: cmp.Or(words, "The server refused, and did not say why.")}
}
