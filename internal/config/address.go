package config

import (
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"porthole/internal/text/pasted"
	"porthole/internal/web"
)

// ErrPlainHTTP is the error of an address that allow_http would permit.
var ErrPlainHTTP = errors.New("is plain HTTP to another machine, which anyone on the way can read. " +
	"Use https, or allow plain HTTP (allow_http = true)")

// Address returns a typed base address in full and without a final slash. scheme is what the
// protocol speaks: "https" or "tls".
func Address(typed, scheme string, allowHTTP bool) (string, error) {
	typed = pasted.Unquoted(typed)
	if typed == "" {
		return "", nil
	}
	bare := !strings.Contains(typed, "://")
	if bare {
		typed = scheme + "://" + typed
	}
	u, err := url.Parse(typed)
	switch {
	case err != nil || u.Hostname() == "":
		return "", errors.New("is not an address. It should look like " + scheme + "://play.example.org")
	case u.User != nil:
		return "", errors.New("must not hold a name or a password")
	case u.RawQuery != "" || u.Fragment != "":
		return "", errors.New("must not have a ? or a # part")
	}
	if port, err := strconv.Atoi(u.Port()); u.Port() != "" && (err != nil || port < 1 || port > 65535) {
		return "", fmt.Errorf("has port %s, but ports go from 1 to 65535", u.Port())
	}
	local := web.IsLoopback(u.Hostname())
	if bare && local && scheme == "https" {
		u.Scheme = "http"
	}
	plainHTTP := u.Scheme == "http" && scheme == "https"
	if plainHTTP && !local && !allowHTTP {
		return "", ErrPlainHTTP
	}
	if !plainHTTP && u.Scheme != scheme {
		return "", fmt.Errorf("must start with %s://", scheme)
	}
	u.Host = strings.ToLower(u.Host)
	return strings.TrimRight(u.String(), "/"), nil
}
