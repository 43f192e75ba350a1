// Package web is Porthole's one way to a server. It gives every wait a deadline, keeps
// secrets from following redirects, and words failures for a player.
package web

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"sync"
	"time"

	"porthole"
	"porthole/internal/clock"
	"porthole/internal/fault"
)

// Patience is how long a server may stay silent.
const Patience = 20 * time.Second

// OutagePatience is how long work that is under way waits for a network or a server to come back.
const OutagePatience = time.Minute

// MiB is the usual limit on a reply, and the unit of the others.
const MiB = 1 << 20

// UserAgent names Porthole and its version, as every request does.
func UserAgent() string { return porthole.App().Name + "/" + porthole.App().Version }

// Dialer opens a connection, as net.Dialer.DialContext does.
type Dialer func(ctx context.Context, network, address string) (net.Conn, error)

// Client talks to one game's servers.
type Client struct {
	// Proxy is the proxy key of config.toml, and Shunned are the domains that no request may go to.
	// Both are set before the first request.
	Proxy   string
	Shunned []string

	dial   Dialer
	caFile string

	mu      sync.Mutex
	current *transports
}

// New returns a client that trusts the certificates in caFile, if one is named, besides the
// system's. A nil dial uses the real network.
func New(caFile string, dial Dialer) (*Client, error) {
	c := &Client{dial: dial, caFile: caFile}
	if dial == nil {
		c.dial = new(net.Dialer).DialContext
	}
	if _, err := c.transports(); err != nil {
		return nil, err
	}
	return c, nil
}

// Do sends a request once and reads the whole reply, whatever its HTTP status.
func (c *Client) Do(ctx context.Context, r Request) (*Reply, error) {
	limit := cmp.Or(r.Limit, MiB)
	// A server that sends a byte now and then is never silent for as long as Patience, so the whole
	// reply has a deadline too: a minute for each MiB of the limit.
	ctx, cancel := context.WithTimeoutCause(ctx, time.Minute*time.Duration(max(limit/MiB, 1)), errTooSlow)
	defer cancel()
	response, err := c.Open(ctx, r)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()

	reply := ReplyOf(response)
	if response.ContentLength <= limit {
		reply.Body, err = io.ReadAll(io.LimitReader(response.Body, limit+1))
		if err != nil {
			return nil, err
		}
	}
	if max(response.ContentLength, int64(len(reply.Body))) > limit {
		return nil, fault.ServerTrouble.Errorf("the reply from %s is too large (over %d MiB). Try again later", reply.Host, limit/MiB)
	}
	if !r.Verbatim {
		reply.Body = bytes.TrimSpace(bytes.TrimPrefix(reply.Body, []byte("\uFEFF")))
	}
	return reply, nil
}

// Fetch is Do for a list of files or of mirrors, which must be current. A server that says that it
// is busy is asked again, for a few seconds. No other failure is waited out.
func (c *Client) Fetch(ctx context.Context, address string, limit int64) (*Reply, error) {
	const longestPause = 5 * time.Second
	for pause := 500 * time.Millisecond; ; pause *= 2 {
		reply, err := c.Do(ctx, Request{URL: address, Limit: limit, Fresh: true})
		if err != nil || !isBusy(reply.Status) || max(2*pause, reply.RetryAfter) > longestPause {
			return reply, err
		}
		if err := clock.Sleep(ctx, max(pause, reply.RetryAfter)); err != nil {
			return nil, err
		}
	}
}

// Open sends a request once and returns the reply as a stream, which fails when it stalls.
func (c *Client) Open(ctx context.Context, r Request) (*http.Response, error) {
	first, err := url.Parse(r.URL)
	if err != nil {
		return nil, fmt.Errorf("a server's address is not valid: %w", err)
	}
	at := first
	for range maxRedirects + 1 {
		response, err := c.send(ctx, r, at)
		if err != nil || !isRedirect(response) {
			return response, err
		}
		_ = response.Body.Close()
		at, err = redirectTarget(first, at, response.Header.Get("Location"), r.Secret)
		if err != nil {
			return nil, err
		}
	}
	return nil, fault.ServerTrouble.Errorf("the server at %s redirects in a circle. Try again later", first.Host)
}

func (c *Client) send(ctx context.Context, r Request, to *url.URL) (*http.Response, error) {
	transports, err := c.transports()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	body := &watchedBody{cancel: cancel, host: to.Host}
	body.timer = time.AfterFunc(Patience, func() { cancel(errSilent) })
	defer body.timer.Stop()

	body.ctx, err = c.route(ctx, to)
	if err != nil {
		cancel(nil)
		return nil, err
	}
	request, err := http.NewRequestWithContext(body.ctx, r.Method, to.String(), bytes.NewReader(r.Body))
	if err != nil {
		cancel(nil)
		return nil, err
	}
	maps.Copy(request.Header, r.Header)
	request.Header.Set("User-Agent", UserAgent())
	if r.Fresh {
		request.Header.Set("Cache-Control", "no-cache")
		request.Header.Set("Pragma", "no-cache")
	}
	var transport http.RoundTripper = transports.pooled
	if r.Secret {
		transport = transports.forSecret(ctx, to)
	}
	response, err := transport.RoundTrip(request)
	if err == nil && isProxyErrorPage(response) {
		_ = response.Body.Close()
		err = proxyRefusal(response.StatusCode)
	}
	if err != nil {
		defer cancel(nil)
		return nil, Explain(body.ctx, to.Host, err)
	}
	body.body = response.Body
	response.Body = body
	return response, nil
}

// A watchedBody is a reply's body that fails when the server is silent for as long as Patience. Only the
// time spent waiting in Read counts, so a slow reader is not taken for a silent server.
type watchedBody struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	host   string
	timer  *time.Timer
	body   io.ReadCloser
}

func (b *watchedBody) Read(p []byte) (int, error) {
	b.timer.Reset(Patience)
	n, err := b.body.Read(p)
	b.timer.Stop()
	if err != nil && !errors.Is(err, io.EOF) {
		err = Explain(b.ctx, b.host, err)
	}
	return n, err
}

func (b *watchedBody) Close() error {
	defer b.cancel(nil)
	return b.body.Close()
}

// Request is one call to a server.
type Request struct {
	Method string // GET when empty
	URL    string
	Header http.Header
	Body   []byte
	// Secret marks a request that carries a password, a code or a token.
	Secret bool
	// Fresh asks every cache on the way for what the server has now.
	Fresh bool
	// Verbatim has Do leave the body as it came, with any byte-order mark and spaces, as a signature needs it.
	Verbatim bool
	// Limit is the largest reply that Do accepts; MiB when zero.
	Limit int64
}

// Form returns a POST of a form that holds a secret.
func Form(address string, fields url.Values) Request {
	return post(address, "application/x-www-form-urlencoded", []byte(fields.Encode()))
}

// JSON returns a POST of a JSON object that holds a secret.
func JSON(address string, fields map[string]string) Request {
	body, _ := json.Marshal(fields) // strings always encode
	return post(address, "application/json", body)
}

func post(address, contentType string, body []byte) Request {
	header := http.Header{"Content-Type": {contentType}}
	return Request{Method: http.MethodPost, URL: address, Header: header, Body: body, Secret: true}
}
