package web

import (
	"context"
	"net"
	"net/http"
	"net/url"
	"time"
)

// earlyLife is how long a connection that was opened early waits for its request. Servers hang up on a silent one after
// five seconds at the soonest, and a secret that was sent just then would be lost, since it is never sent twice.
const earlyLife = 4 * time.Second

// An earlyConnection was opened before the request that it is for.
type earlyConnection struct {
	origin string
	// handOver gives the connection to one taker. It is closed after that, or when there will be none to give.
	handOver chan *http.ClientConn
}

// OpenEarly begins to connect to the server at address, and returns at once. It sends no request. The next one that
// carries a secret to that server has the connection to itself, if it comes soon, and so saves the handshakes.
// Any failure is left for that request to find out. An unused connection is closed when ctx ends, or before.
func (c *Client) OpenEarly(ctx context.Context, address string) {
	target, err := url.Parse(address)
	if err != nil {
		return
	}
	transports, err := c.transports()
	if err != nil {
		return
	}
	early := &earlyConnection{origin: Origin(address), handOver: make(chan *http.ClientConn)}
	transports.early.Store(early)
	go func() {
		defer close(early.handOver)
		conn, err := c.connect(ctx, transports.unpooled, target)
		if err != nil {
			return
		}
		select {
		case early.handOver <- conn:
			return
		case <-time.After(earlyLife):
		case <-ctx.Done():
		}
		_ = conn.Close()
	}()
}

// connect gives up after earlyLife, so that a request which waits for it still has time for a connection of its own.
func (c *Client) connect(ctx context.Context, transport *http.Transport, target *url.URL) (*http.ClientConn, error) {
	ctx, cancel := context.WithTimeout(ctx, earlyLife)
	defer cancel()
	ctx, err := c.route(ctx, target)
	if err != nil {
		return nil, err
	}
	return transport.NewClientConn(ctx, target.Scheme, net.JoinHostPort(target.Hostname(), port(target)))
}

// forSecret returns what carries one request that holds a secret: the connection that was opened early, if
// that is to the same server and still open, and otherwise a new one. Either is closed when ctx ends.
func (t *transports) forSecret(ctx context.Context, to *url.URL) http.RoundTripper {
	early := t.early.Load()
	if early == nil || early.origin != Origin(to.String()) {
		return t.unpooled
	}
	var conn *http.ClientConn
	select {
	case conn = <-early.handOver:
	case <-ctx.Done():
	}
	if conn == nil {
		return t.unpooled
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	if err := conn.Reserve(); err != nil { // the server has hung up
		return t.unpooled
	}
	return conn
}
