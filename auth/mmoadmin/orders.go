package mmoadmin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"porthole/auth"
	"porthole/internal/clock"
	"porthole/internal/web"
)

// Order is a change to the server, with its values as they were typed.
type Order interface {
	// Check returns auth.Invalid for a value that is plainly wrong. The server checks few of them itself.
	Check() error
	// send returns a sentence that says what was done.
	send(ctx context.Context, c Console) (string, error)
}

// Send checks an order and carries it out, and returns a sentence that says what was done.
func (c Console) Send(ctx context.Context, order Order) (string, error) {
	if err := order.Check(); err != nil {
		return "", err
	}
	return order.send(ctx, c)
}

func checkPresent(what, value string) error {
	if strings.TrimSpace(value) == "" {
		return auth.Invalid("the " + what + " is missing")
	}
	return nil
}

func checkRange(what, value string, least, most int) error {
	if n, err := strconv.Atoi(value); err != nil || n < least || n > most {
		return auth.Invalid(fmt.Sprintf("the %s must be a number from %d to %d", what, least, most))
	}
	return nil
}

// canonicalNumber returns a typed number without a plus sign or leading zeros.
func canonicalNumber(number string) string {
	n, _ := strconv.Atoi(number) // Check has passed it
	return strconv.Itoa(n)
}

// withOptional adds a field unless its value is empty, since the server would refuse an empty one.
func withOptional(fields url.Values, name, value string) url.Values {
	if value != "" {
		fields.Set(name, value)
	}
	return fields
}

// CreateAccount makes a player's account. The server has its own rules for the name.
type CreateAccount struct{ Name, Password string }

// Check implements Order.
func (o CreateAccount) Check() error {
	return cmp.Or(checkPresent("name", o.Name), checkPassword(o.Password))
}

func checkPassword(password string) error {
	if password == "" {
		return auth.Invalid("the new password is missing")
	}
	return nil
}

func (o CreateAccount) send(ctx context.Context, c Console) (string, error) {
	_, err := c.call(ctx, http.MethodPost, "/create-account", url.Values{"id": {o.Name}, "password": {o.Password}})
	return "Created the account " + o.Name + ".", err
}

// CreateRealm makes a realm.
type CreateRealm struct{ Name, Password, Address, Port string }

// Check implements Order.
func (o CreateRealm) Check() error {
	return cmp.Or(
		checkPresent("name", o.Name),
		checkPresent("address", o.Address),
		checkRange("port", o.Port, 1, 65535),
		checkPassword(o.Password),
	)
}

func (o CreateRealm) send(ctx context.Context, c Console) (string, error) {
	fields := url.Values{"id": {o.Name}, "password": {o.Password}, "address": {o.Address}, "port": {canonicalNumber(o.Port)}}
	_, err := c.call(ctx, http.MethodPost, "/create-realm", fields)
	return "Created the realm " + o.Name + ".", err
}

// SetLevel sets a GM level, which disconnects the player.
type SetLevel struct{ Name, Level string }

// Check implements Order.
func (o SetLevel) Check() error {
	return cmp.Or(checkPresent("name", o.Name), checkRange("GM level", o.Level, 0, 255))
}

func (o SetLevel) send(ctx context.Context, c Console) (string, error) {
	level := canonicalNumber(o.Level)
	err := c.postChange(ctx, "/gm-level", url.Values{"account_name": {o.Name}, "gm_level": {level}})
	return o.Name + " now has GM level " + level + ".", mayBeBecause(err, "the account already has that level")
}

// mayBeBecause adds a known cause to a server's error.
func mayBeBecause(err error, cause string) error {
	if _, ok := errors.AsType[*serverError](err); ok {
		return fmt.Errorf("%w. That may be because %s", err, cause)
	}
	return err
}

// Shutdown stops the server.
type Shutdown struct{}

// Check implements Order.
func (Shutdown) Check() error { return nil }

func (Shutdown) send(ctx context.Context, c Console) (string, error) {
	// A tunnel with no server behind it hangs up just as a server that is stopping does. To tell the
	// two apart, first check that the server answers.
	if _, err := c.Uptime(ctx); err != nil {
		return "", err
	}
	_, err := c.call(ctx, http.MethodPost, "/shutdown", nil)
	if !web.IsDropped(err) {
		return "The server is shutting down.", err
	}
	// The connection was dropped. Either the server stopped before it answered, or the connection
	// failed for another reason, so wait a moment and see whether the server is still there.
	if err := clock.Sleep(ctx, 500*time.Millisecond); err != nil {
		return "", err
	}
	_, err = c.Uptime(ctx)
	_, silent := errors.AsType[*web.NetworkError](err)
	switch {
	case err == nil:
		return "", errors.New("the server dropped the connection, and is still running. Try again")
	case silent && !web.IsProxysFault(err):
		return "The server has stopped.", nil
	}
	return "", fmt.Errorf("the server dropped the connection, and may still be running: %w", err)
}
