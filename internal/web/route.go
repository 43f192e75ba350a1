package web

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"

	"porthole/internal/fault"
	"porthole/internal/web/proxy"
)

// proxyKey finds a request's proxy in its context.
type proxyKey struct{}

// route checks that a request may go to target, and returns a context that names its proxy, if it has one.
func (c *Client) route(ctx context.Context, target *url.URL) (context.Context, error) {
	for _, domain := range c.Shunned {
		if InDomain(target.Hostname(), domain) {
			return ctx, fmt.Errorf("%s is a domain that its game has left and anyone may own, so Porthole does not go there", domain)
		}
	}
	through, err := proxy.For(ctx, c.Proxy, target)
	if ctx.Err() != nil {
		return ctx, Explain(ctx, target.Host, ctx.Err())
	}
	return context.WithValue(ctx, proxyKey{}, through), err
}

func proxyOf(ctx context.Context) *url.URL {
	through, _ := ctx.Value(proxyKey{}).(*url.URL)
	return through
}

func chosenProxy(request *http.Request) (*url.URL, error) { return proxyOf(request.Context()), nil }

// A proxyRefusal is the HTTP status with which a proxy answered in the server's place.
type proxyRefusal int

func (r proxyRefusal) Error() string { return fmt.Sprintf("HTTP %d", int(r)) }

func checkTunnel(_ context.Context, _ *url.URL, _ *http.Request, response *http.Response) error {
	if response.StatusCode != http.StatusOK {
		return proxyRefusal(response.StatusCode)
	}
	return nil
}

// isProxyErrorPage reports whether an error response comes from the proxy and not from the server. Only
// plain HTTP needs this: for HTTPS a proxy refuses when the tunnel is opened, which checkTunnel sees.
func isProxyErrorPage(response *http.Response) bool {
	if proxyOf(response.Request.Context()) == nil || response.Request.URL.Scheme != "http" || response.StatusCode < 400 {
		return false
	}
	return response.StatusCode == http.StatusProxyAuthRequired || response.Header.Get("X-Squid-Error") != "" ||
		strings.Contains(response.Header.Get("Proxy-Status"), "error=")
}

// explainProxy words a failure that a proxy is known to have had a part in, and returns nil for any other.
func explainProxy(through *url.URL, host string, err error) *NetworkError {
	const advice = "Check your proxy settings, or turn the proxy off with proxy = \"none\" in config.toml"
	name := "the proxy " + proxy.Name(through)
	status, refused := errors.AsType[proxyRefusal](err)
	operation, _ := errors.AsType[*net.OpError](err)
	socks := operation != nil && strings.HasPrefix(operation.Op, "socks")
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)

	failure := &NetworkError{cause: err, proxysFault: true, kind: fault.Proxy}
	switch {
	case status == http.StatusProxyAuthRequired, socks && strings.Contains(err.Error(), "authentication"):
		failure.message = name + " needs the right user name and password. Check your proxy settings"
		failure.lasting = true
	case refused && status < 500, socks && strings.Contains(err.Error(), "not allowed"):
		failure.message = fmt.Sprintf("%s does not allow a connection to %s. Ask whoever runs it, or use another network", name, host)
		failure.lasting = status != http.StatusTooManyRequests
	case refused, socks && strings.Contains(err.Error(), "unknown error"):
		failure.message = fmt.Sprintf("%s could not reach %s. Try again later", name, host)
		failure.proxysFault = false
		failure.kind = fault.NoAnswer
	case socks, operation != nil && operation.Op == "proxyconnect":
		failure.message = fmt.Sprintf("could not reach %s. %s", name, advice)
		failure.lasting = untrusted
	default:
		return nil
	}
	return failure
}

// IsProxysFault reports whether a request failed at its proxy, and so says nothing of the server.
func IsProxysFault(err error) bool {
	network, ok := errors.AsType[*NetworkError](err)
	return ok && network.proxysFault
}
