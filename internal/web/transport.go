package web

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/http"
	"os"
)

// transports are a client's connections, for one content of its ca_file.
type transports struct {
	pem    []byte
	roots  *x509.CertPool // nil for the system's alone
	pooled *http.Transport
	// single carries secrets. Each gets a new connection, because a request that dies on a
	// stale one could only be saved by sending the secret again.
	single *http.Transport
}

// transports reads ca_file each time, so that a certificate which the player replaces counts at once.
func (c *Client) transports() (_ *transports, err error) {
	var pem []byte
	if c.caFile != "" {
		if pem, err = os.ReadFile(c.caFile); err != nil {
			return nil, fmt.Errorf("ca_file cannot be read: %w", err)
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.current != nil && bytes.Equal(c.current.pem, pem) {
		return c.current, nil
	}
	t := &transports{pem: pem}
	if c.caFile != "" {
		if t.roots, err = x509.SystemCertPool(); err != nil {
			t.roots = x509.NewCertPool()
		}
		if !t.roots.AppendCertsFromPEM(bytes.TrimPrefix(pem, []byte("\uFEFF"))) {
			return nil, fmt.Errorf("ca_file %s holds no PEM certificate", c.caFile)
		}
	}
	t.pooled, t.single = c.newTransport(t.roots), c.newTransport(t.roots)
	t.single.DisableKeepAlives = true
	c.current = t
	return t, nil
}

func (c *Client) newTransport(roots *x509.CertPool) *http.Transport {
	return &http.Transport{
		Proxy:                  chosenProxy,
		OnProxyConnectResponse: checkTunnel,
		DialContext:            c.dial,
		TLSClientConfig:        &tls.Config{RootCAs: roots},
		TLSHandshakeTimeout:    Patience,
		ForceAttemptHTTP2:      true,
		MaxIdleConnsPerHost:    8,
		IdleConnTimeout:        Patience,
		MaxResponseHeaderBytes: 64 << 10,
		// Flow control is all that bounds what HTTP/2 buffers ahead of a slow unpacker.
		HTTP2: &http.HTTP2Config{MaxReceiveBufferPerStream: 2 * MiB},
	}
}
