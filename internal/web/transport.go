package web

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/http"
	"sync/atomic"

	"porthole/internal/disk"
	"porthole/internal/disk/access"
)

// transports are a client's connections, for one content of its ca_file.
type transports struct {
	pem    []byte
	roots  *x509.CertPool // nil for the system's alone
	pooled *http.Transport
	// unpooled carries the requests that hold a secret. Each gets a new connection, because a pooled one
	// may have gone stale, and a request that fails on it could only be retried by sending the secret again.
	unpooled *http.Transport
	// early is the last connection that OpenEarly began, or nil.
	early atomic.Pointer[earlyConnection]
}

// transports returns the client's transports. It reads ca_file each time, so that a certificate which the player replaces counts at once.
func (c *Client) transports() (_ *transports, err error) {
	var pem []byte
	if c.caFile != "" {
		pem, err = disk.Read(c.caFile, 4*disk.MiB)
		if err != nil {
			return nil, fmt.Errorf("ca_file cannot be read: %w", access.Explain(c.caFile, err))
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.current != nil && bytes.Equal(c.current.pem, pem) {
		return c.current, nil
	}
	t := &transports{pem: pem}
	if c.caFile != "" {
		t.roots, err = x509.SystemCertPool()
		if err != nil {
			t.roots = x509.NewCertPool()
		}
		added := t.roots.AppendCertsFromPEM(bytes.TrimPrefix(pem, []byte("\uFEFF")))
		if !added {
			return nil, fmt.Errorf("ca_file %s holds no PEM certificate", c.caFile)
		}
	}
	t.pooled = c.newTransport(t.roots)
	t.unpooled = c.newTransport(t.roots)
	t.unpooled.DisableKeepAlives = true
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
		// When a download is unpacked more slowly than it arrives, HTTP/2 buffers the rest in memory, and only this limits that.
		HTTP2: &http.HTTP2Config{MaxReceiveBufferPerStream: 2 * MiB},
	}
}
