package web

import (
	"cmp"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"golang.org/x/net/idna"

	"porthole/internal/fault"
	"porthole/internal/text/plain"
)

var defaultPorts = map[string]string{"http": "80", "https": "443", "tls": "8202"}

func port(u *url.URL) string { return cmp.Or(u.Port(), defaultPorts[u.Scheme]) }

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

// IsSafeAddress reports whether nobody on the network could read or change a request to address.
func IsSafeAddress(address string) bool {
	u, err := url.Parse(address)
	return err == nil && (u.Scheme == "https" && u.Host != "" || u.Scheme == "http" && IsLoopback(u.Hostname()))
}

// InDomain reports whether host is domain or a name below it, in any spelling that leads there.
func InDomain(host, domain string) bool {
	if ascii, err := idna.Lookup.ToASCII(host); err == nil {
		host = ascii
	}
	return strings.HasSuffix("."+strings.TrimRight(strings.ToLower(host), "."), "."+domain)
}

const maxRedirects = 5

func isRedirect(r *http.Response) bool {
	switch r.StatusCode {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther,
		http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return r.Header.Get("Location") != ""
	}
	return false
}

// redirectTarget returns where a request that began at first, and is now at from, may go next.
func redirectTarget(first, from *url.URL, location string, secret bool) (*url.URL, error) {
	to, err := from.Parse(location)
	if err != nil {
		return nil, fault.ServerTrouble.Errorf("the server at %s sent a redirect that is not an address. Try again later", from.Host)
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
	if strings.HasPrefix(to, "https://") {
		return false
	}
	staysPlainHTTP := strings.HasPrefix(from, "http://") && strings.HasPrefix(to, "http://")
	return !staysPlainHTTP
}

func sameServer(first, to *url.URL) bool {
	host, toHost := strings.ToLower(first.Hostname()), strings.ToLower(to.Hostname())
	upgrade := first.Scheme == "http" && to.Scheme == "https"
	return (toHost == host || toHost == "www."+host) && (upgrade || port(first) == port(to))
}
