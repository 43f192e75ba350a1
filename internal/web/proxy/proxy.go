// Package proxy decides which proxy, if any, a request goes through.
//
// The first that is given counts: the proxy key of config.toml, the usual environment
// variables, and then the system's own settings.
package proxy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"

	"golang.org/x/net/http/httpproxy"
)

// None is the setting that turns every proxy off.
const None = "none"

// errAddress does not quote the address, which may hold a password.
var errAddress = errors.New("must be an address such as http://host:3128 or socks5://host:1080")

// Parse reads a proxy's address. One with no scheme is HTTP.
func Parse(typed string) (*url.URL, error) {
	scheme, rest, hasScheme := strings.Cut(strings.TrimSpace(typed), "://")
	if !hasScheme {
		scheme, rest = "http", scheme
	}
	scheme = strings.ToLower(scheme)
	if scheme == "socks" { // as GNOME writes it
		scheme = "socks5"
	}
	// People paste a password as it is, without the escapes that a URL would need. So the user name and
	// password are cut off at the last @, and only the rest is parsed as a URL.
	at := strings.LastIndex(rest, "@")
	address, err := url.Parse(scheme + "://" + strings.TrimSuffix(rest[at+1:], "/"))
	supported := slices.Contains([]string{"http", "https", "socks5", "socks5h"}, scheme)
	if err != nil || address.Hostname() == "" || address.Path != "" || !supported {
		return nil, errAddress
	}
	if at >= 0 {
		user, password, _ := strings.Cut(rest[:at], ":")
		address.User = url.UserPassword(unescape(user), unescape(password))
	}
	return address, nil
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// Check returns why a value cannot be the proxy key, or nil.
func Check(setting string) error {
	if setting == "" || strings.EqualFold(setting, None) {
		return nil
	}
	isWord := !strings.ContainsAny(setting, ".:") // such as "off", which would be taken for a host
	if _, err := Parse(setting); err != nil || isWord {
		return fmt.Errorf("%w, or %q", errAddress, None)
	}
	return nil
}

// For returns the proxy for a request to target, or nil for none. setting is the proxy key.
// A request to this machine never has one, since it may carry a password unencrypted.
func For(ctx context.Context, setting string, target *url.URL) (*url.URL, error) {
	if strings.EqualFold(setting, None) || isExempt(target, getenvEitherCase("NO_PROXY")) {
		return nil, nil
	}
	if setting != "" {
		return Parse(setting)
	}
	// A protocol that is not HTTP has no variable of its own, and a web proxy seldom carries it. So
	// only ALL_PROXY counts for it, and the system's settings do not.
	isWeb := target.Scheme == "http" || target.Scheme == "https"
	for _, name := range []string{strings.ToUpper(target.Scheme) + "_PROXY", "ALL_PROXY"} {
		if value := getenvEitherCase(name); value != "" && (isWeb || name == "ALL_PROXY") {
			address, err := Parse(value)
			if err != nil {
				return nil, fmt.Errorf("the proxy in %s %w. Change it, or put proxy = %q in config.toml", name, err, None)
			}
			return address, nil
		}
	}
	if !isWeb {
		return nil, nil
	}
	return fromSystem(ctx, target)
}

// getenvEitherCase reads a variable by its name in capitals, or else in small letters.
func getenvEitherCase(name string) string {
	return cmp.Or(os.Getenv(name), os.Getenv(strings.ToLower(name)))
}

// isExempt reports whether target is this machine, or is in a list in the form of NO_PROXY.
func isExempt(target *url.URL, list string) bool {
	scheme := "https"
	if target.Scheme == "http" {
		scheme = "http"
	}
	rules := httpproxy.Config{HTTPProxy: "any", HTTPSProxy: "any", NoProxy: list}
	through, _ := rules.ProxyFunc()(&url.URL{Scheme: scheme, Host: strings.ToLower(target.Host)})
	return through == nil
}

// Name returns a proxy's address without its user name and password.
func Name(address *url.URL) string { return address.Scheme + "://" + address.Host }
