package web

import (
	"context"
	"crypto/tls"
	"net"
)

// DialTLS opens a connection to host:port that is TLS from its first byte.
func (c *Client) DialTLS(ctx context.Context, address string) (net.Conn, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, Patience, errSilent)
	defer cancel()
	socket, err := c.dial(ctx, "tcp", address)
	if err != nil {
		return nil, Explain(ctx, address, err)
	}
	host, _, _ := net.SplitHostPort(address)
	secure := tls.Client(socket, &tls.Config{ServerName: host, RootCAs: c.roots})
	if err := secure.HandshakeContext(ctx); err != nil {
		_ = socket.Close()
		return nil, Explain(ctx, address, err)
	}
	return secure, nil
}
