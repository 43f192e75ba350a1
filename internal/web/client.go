// Package web is Porthole's one way to a server. It gives every wait a deadline, keeps
// secrets from following redirects, and words failures for a player.
package web

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"os"
	"time"

	"porthole"
)

// Patience is how long a server may stay silent.
const Patience = 20 * time.Second

// MiB is the usual limit on a reply, and the unit of the others.
const MiB = 1 << 20

// Dialer opens a connection, as net.Dialer.DialContext does.
type Dialer func(ctx context.Context, network, address string) (net.Conn, error)

// Client talks to one game's servers.
type Client struct {
	dial   Dialer
	roots  *x509.CertPool // nil for the system's alone
	pooled *http.Transport
	// single carries secrets. Each gets a new connection, because a request that dies on a
	// stale one could only be saved by sending the secret again.
	single *http.Transport
}

// New returns a client that trusts the certificates in caFile, if one is named, besides the
// system's. A nil dial uses the real network.
func New(caFile string, dial Dialer) (*Client, error) {
	c := &Client{dial: dial}
	if dial == nil {
		c.dial = new(net.Dialer).DialContext
	}
	if caFile != "" {
		pem, err := os.ReadFile(caFile)
		if err != nil {
			return nil, fmt.Errorf("ca_file cannot be read: %w", err)
		}
		if c.roots, err = x509.SystemCertPool(); err != nil {
			c.roots = x509.NewCertPool()
		}
		if !c.roots.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("ca_file %s holds no PEM certificate", caFile)
		}
	}
	c.pooled, c.single = c.transport(), c.transport()
	c.single.DisableKeepAlives = true
	return c, nil
}

func (c *Client) transport() *http.Transport {
	return &http.Transport{
		Proxy:                  http.ProxyFromEnvironment,
		DialContext:            c.dial,
		TLSClientConfig:        &tls.Config{RootCAs: c.roots},
		TLSHandshakeTimeout:    Patience,
		ForceAttemptHTTP2:      true,
		MaxIdleConnsPerHost:    8,
		IdleConnTimeout:        Patience,
		MaxResponseHeaderBytes: 64 << 10,
		// Flow control is all that bounds what HTTP/2 buffers ahead of a slow unpacker.
		HTTP2: &http.HTTP2Config{MaxReceiveBufferPerStream: 2 * MiB},
	}
}

// Request is one call to a server.
type Request struct {
	Method string // GET when empty
	URL    string
	Header http.Header
	Body   []byte
	// Secret marks a request that carries a password, a code or a token.
	Secret bool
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

// Do sends a request once and reads the whole reply, whatever its HTTP status.
func (c *Client) Do(ctx context.Context, r Request) (*Reply, error) {
	limit := cmp.Or(r.Limit, MiB)
	// A server that trickles never stalls, so the whole reply has a deadline too.
	ctx, cancel := context.WithTimeoutCause(ctx, time.Minute*time.Duration(max(limit/MiB, 1)), errTooSlow)
	defer cancel()
	response, err := c.Open(ctx, r)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()

	reply := ReplyOf(response)
	if response.ContentLength <= limit {
		if reply.Body, err = io.ReadAll(io.LimitReader(response.Body, limit+1)); err != nil {
			return nil, err
		}
	}
	if max(response.ContentLength, int64(len(reply.Body))) > limit {
		return nil, fmt.Errorf("the reply from %s is too large (over %d MiB). Try again later", reply.Host, limit/MiB)
	}
	reply.Body = bytes.TrimSpace(bytes.TrimPrefix(reply.Body, []byte("\uFEFF")))
	return reply, nil
}

// Get decodes the JSON at address into v.
func (c *Client) Get(ctx context.Context, address string, limit int64, v any) error {
	reply, err := c.Do(ctx, Request{URL: address, Limit: limit})
	if err != nil {
		return err
	}
	return reply.Decode(v)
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
		if at, err = follow(first, at, response.Header.Get("Location"), r.Secret); err != nil {
			return nil, err
		}
	}
	return nil, fmt.Errorf("the server at %s redirects in a circle. Try again later", first.Host)
}

func (c *Client) send(ctx context.Context, r Request, to *url.URL) (*http.Response, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	request, err := http.NewRequestWithContext(ctx, r.Method, to.String(), bytes.NewReader(r.Body))
	if err != nil {
		cancel(nil)
		return nil, err
	}
	maps.Copy(request.Header, r.Header)
	request.Header.Set("User-Agent", porthole.App().Name+"/"+porthole.App().Version)
	transport := c.pooled
	if r.Secret {
		transport = c.single
	}

	body := &watchedBody{ctx: ctx, cancel: cancel, host: to.Host}
	body.timer = time.AfterFunc(Patience, func() { cancel(errSilent) })
	response, err := transport.RoundTrip(request)
	body.timer.Stop()
	if err != nil {
		defer cancel(nil)
		return nil, Explain(ctx, to.Host, err)
	}
	body.body, response.Body = response.Body, body
	return response, nil
}

// watchedBody counts only the time spent waiting in Read, so a slow reader is not taken for a stall.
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

// Sleep waits for d, or until ctx ends.
func Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
