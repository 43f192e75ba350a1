package web

import (
	"bufio"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"

	socks "golang.org/x/net/proxy"
)

// DialTLS opens a connection to host:port that is TLS from its first byte.
func (c *Client) DialTLS(ctx context.Context, address string) (net.Conn, error) {
	transports, err := c.transports()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeoutCause(ctx, Patience, errSilent)
	defer cancel()
	ctx, err = c.route(ctx, &url.URL{Scheme: "tls", Host: address})
	if err != nil {
		return nil, err
	}
	socket, err := c.dialThroughProxy(ctx, address, transports.roots)
	if err != nil {
		return nil, Explain(ctx, address, err)
	}
	host, _, _ := net.SplitHostPort(address)
	secure := tls.Client(socket, &tls.Config{ServerName: host, RootCAs: transports.roots})
	if err := secure.HandshakeContext(ctx); err != nil {
		_ = socket.Close()
		return nil, Explain(ctx, address, err)
	}
	return secure, nil
}

// dialThroughProxy connects to address through the context's proxy, if it has one.
func (c *Client) dialThroughProxy(ctx context.Context, address string, roots *x509.CertPool) (net.Conn, error) {
	through := proxyOf(ctx)
	if through == nil {
		return c.dial(ctx, "tcp", address)
	}
	if strings.HasPrefix(through.Scheme, "socks") {
		dialer, err := socks.FromURL(through, socksDialer{c.dial})
		if err != nil {
			return nil, err
		}
		return dialer.(socks.ContextDialer).DialContext(ctx, "tcp", address)
	}
	conn, err := c.dial(ctx, "tcp", net.JoinHostPort(through.Hostname(), port(through)))
	if err == nil {
		if through.Scheme == "https" {
			conn = tls.Client(conn, &tls.Config{ServerName: through.Hostname(), RootCAs: roots})
		}
		if err = openTunnel(ctx, conn, through.User, address); err != nil {
			_ = conn.Close()
		}
	}
	if err != nil {
		return nil, &net.OpError{Op: "proxyconnect", Net: "tcp", Err: err} // as package http marks it
	}
	return conn, nil
}

// openTunnel asks an HTTP proxy to connect conn to address.
func openTunnel(ctx context.Context, conn net.Conn, user *url.Userinfo, address string) error {
	stopWatching := context.AfterFunc(ctx, func() { _ = conn.Close() })
	defer stopWatching()
	request := &http.Request{Method: http.MethodConnect, URL: &url.URL{Opaque: address}, Host: address, Header: http.Header{}}
	if user != nil {
		password, _ := user.Password()
		credentials := base64.StdEncoding.EncodeToString([]byte(user.Username() + ":" + password))
		request.Header.Set("Proxy-Authorization", "Basic "+credentials)
	}
	if err := request.Write(conn); err != nil {
		return err
	}
	// The buffered reader is thrown away afterwards. It cannot have read past the proxy's reply, since in
	// TLS the server sends nothing until the client has spoken.
	response, err := http.ReadResponse(bufio.NewReader(io.LimitReader(conn, 64<<10)), request) //nolint:bodyclose // its body is the tunnel
	if err != nil {
		return err
	}
	return checkTunnel(ctx, nil, request, response)
}

// A socksDialer is a Dialer in the form that the SOCKS package takes.
type socksDialer struct{ dial Dialer }

func (f socksDialer) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	return f.dial(ctx, network, address)
}

func (f socksDialer) Dial(network, address string) (net.Conn, error) {
	return f.dial(context.Background(), network, address)
}
