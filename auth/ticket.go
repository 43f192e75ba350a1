package auth

import (
	"strings"
	"unicode"

	"porthole/internal/fault"
)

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
