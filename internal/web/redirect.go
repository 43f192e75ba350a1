package web

import (
	"cmp"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"porthole/internal/plain"
)

const maxRedirects = 5

func isRedirect(r *http.Response) bool {
	switch r.StatusCode {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther,
		http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return r.Header.Get("Location") != ""
	}
	return false
}

// follow returns where a request that began at first, and is now at from, may go next.
func follow(first, from *url.URL, location string, secret bool) (*url.URL, error) {
	to, err := from.Parse(location)
	if err != nil {
		return nil, fmt.Errorf("the server at %s sent a redirect that is not an address. Try again later", from.Host)
	}
	// The query is left out, since a careless server may have put the secret there.
	target := plain.Line(to.Scheme + "://" + to.Host + to.EscapedPath())
	if StepsDown(from.String(), to.String()) {
		return nil, fmt.Errorf("the server at %s sent a redirect to %s, which is not encrypted, so Porthole stopped", from.Host, target)
	}
	if secret && !sameServer(first, to) {
		return nil, fmt.Errorf("the server at %s sent a redirect to %s. Porthole does not take a login to another server. "+
			"If this network has a sign-in page, open it in a browser first", from.Host, target)
	}
	return to, nil
}

// StepsDown reports whether going from one address to another would lose encryption, or leave the web.
func StepsDown(from, to string) bool {
	return !strings.HasPrefix(to, "https://") && (!strings.HasPrefix(to, "http://") || !strings.HasPrefix(from, "http://"))
}

func sameServer(first, to *url.URL) bool {
	host, toHost := strings.ToLower(first.Hostname()), strings.ToLower(to.Hostname())
	upgrade := first.Scheme == "http" && to.Scheme == "https"
	return (toHost == host || toHost == "www."+host) && (upgrade || port(first) == port(to))
}

func port(u *url.URL) string {
	return cmp.Or(u.Port(), map[string]string{"http": "80", "https": "443", "tls": "8202"}[u.Scheme])
}

// Origin returns the scheme, host and port of an address, in one spelling.
func Origin(address string) string {
	u, err := url.Parse(address)
	if err != nil {
		return address
	}
	return u.Scheme + "://" + net.JoinHostPort(strings.ToLower(u.Hostname()), port(u))
}

// IsLoopback reports whether host is this machine.
func IsLoopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}
