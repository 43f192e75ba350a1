package web_test

import (
	"bufio"
	"context"
	"crypto/tls"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

// throughProxy returns a client whose every connection reaches serve, which plays the proxy.
// With a nil serve, nothing listens.
func throughProxy(t *testing.T, address string, serve func(net.Conn)) *web.Client {
	client, err := web.New("", func(_ context.Context, _, dialled string) (net.Conn, error) {
		if dialled != "proxy.test:3128" {
			t.Errorf("dialled %s", dialled)
		}
		if serve == nil {
			return nil, sandbox.ErrRefused
		}
		ours, theirs := net.Pipe()
		go func() {
			defer theirs.Close()
			serve(theirs)
		}()
		return ours, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	client.Proxy = address
	return client
}

func answeringWith(head string) func(net.Conn) {
	return func(conn net.Conn) {
		if _, err := http.ReadRequest(bufio.NewReader(conn)); err == nil {
			io.WriteString(conn, "HTTP/1.1 "+head+"\r\nContent-Length: 0\r\n\r\n")
		}
	}
}

// socksSaying answers each message of a SOCKS5 client in turn.
func socksSaying(answers ...string) func(net.Conn) {
	return func(conn net.Conn) {
		for _, answer := range answers {
			_, _ = conn.Read(make([]byte, 512))
			io.WriteString(conn, answer)
		}
	}
}

func TestAProxysFailureNamesTheProxyAndNotItsPassword(t *testing.T) {
	const unreachable = "could not reach the proxy …proxy.test:3128. …"
	const password = "the proxy …proxy.test:3128 needs the right user name and password…"
	const noServer = "the proxy …could not reach game.test…"
	hangUp := func(conn net.Conn) { _, _ = conn.Read(make([]byte, 4096)) }
	forbid := answeringWith("403 Forbidden\r\nX-Squid-Error: ERR_ACCESS_DENIED 0")
	failToConnect := answeringWith("503 Unavailable\r\nX-Squid-Error: ERR_CONNECT_FAIL 111")
	for name, c := range map[string]struct {
		scheme string
		serve  func(net.Conn)
		want   string
		outage bool
	}{
		"dead":            {scheme: "http", want: unreachable, outage: true},
		"hangs up":        {scheme: "http", serve: hangUp, want: "…proxy http://proxy.test:3128…", outage: true},
		"wrong password":  {scheme: "http", serve: answeringWith("407 Proxy Authentication Required"), want: password},
		"forbids":         {scheme: "http", serve: forbid, want: "the proxy …does not allow…game.test…"},
		"cannot connect":  {scheme: "http", serve: failToConnect, want: noServer, outage: true},
		"SOCKS, dead":     {scheme: "socks5", want: unreachable, outage: true},
		"SOCKS, password": {scheme: "socks5", serve: socksSaying("\x05\x02", "\x01\x01"), want: password},
		"SOCKS, no host":  {scheme: "socks5", serve: socksSaying("\x05\x00", "\x05\x04\x00\x01"), want: noServer, outage: true},
	} {
		client := throughProxy(t, c.scheme+"://me:sesame@proxy.test:3128", c.serve)
		_, plainErr := client.Do(t.Context(), web.Request{URL: "http://game.test/"})
		_, secureErr := client.Do(t.Context(), web.Form("https://game.test/", url.Values{}))
		_, lobbyErr := client.DialTLS(t.Context(), "game.test:8202")
		for _, err := range []error{plainErr, secureErr, lobbyErr} {
			if got := authtest.Outcome(err); strings.Contains(got, "sesame") || web.IsOutage(err) != c.outage {
				t.Errorf("%s: %s, and outage is %v", name, got, web.IsOutage(err))
			}
			authtest.Match(t, authtest.Outcome(err), "failed: "+c.want)
		}
	}
}

func TestTLSGoesThroughATunnel(t *testing.T) {
	seen := make(chan string, 2)
	client := throughProxy(t, "me:sesame@proxy.test:3128", func(conn net.Conn) {
		request, _ := http.ReadRequest(bufio.NewReader(conn))
		seen <- request.Method + " " + request.Host + " " + request.Header.Get("Proxy-Authorization")
		io.WriteString(conn, "HTTP/1.1 200 OK\r\n\r\n")
		_ = tls.Server(conn, &tls.Config{GetConfigForClient: func(hello *tls.ClientHelloInfo) (*tls.Config, error) {
			seen <- hello.ServerName
			return nil, io.EOF
		}}).Handshake()
	})
	_, _ = client.DialTLS(t.Context(), "game.test:8202")
	authtest.Match(t, <-seen+" | "+<-seen, "CONNECT game.test:8202 Basic bWU6c2VzYW1l | game.test")
}

func TestAShieldsRefusalMentionsAVPN(t *testing.T) {
	authtest.Run(t, "403", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		for _, body := range []string{"403 <!DOCTYPE html><title>Just a moment...</title>", "403 error code: 1020"} {
			authtest.Script(s, body)
			reply, err := client.Do(t.Context(), web.Request{URL: s.Pirates})
			if err == nil {
				err = reply.Decode(new(struct{}))
			}
			authtest.Match(t, authtest.Outcome(err), "failed: the site at … blocked the request (HTTP 403…VPN…")
		}
	})
}

func TestNoRedirectLeadsToAShunnedDomain(t *testing.T) {
	authtest.Run(t, "302", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		client.Shunned = []string{"left.test"}
		for _, host := range []string{"left.test", "CDN.Left.Test.:8080", "cdn.left\u3002test"} {
			s.Intercept(func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
				http.Redirect(w, r, "https://"+host+"/", http.StatusFound)
			})
			_, err := client.Do(t.Context(), web.Request{URL: s.Pirates})
			authtest.Match(t, authtest.Outcome(err), "failed: left.test is a domain that its game has left…")
		}
	})
}

func TestAReplacedCAFileCountsAtOnce(t *testing.T) {
	box, other := sandbox.Start(), httptest.NewTLSServer(nil)
	defer box.Close()
	other.Close()
	ca := filepath.Join(t.TempDir(), "ca.pem")
	if err := os.WriteFile(ca, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: other.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	client, _ := web.New(ca, box.Dial)
	_, err := client.DialTLS(t.Context(), strings.TrimPrefix(box.Tachyon, "tls://"))
	authtest.Match(t, authtest.Outcome(err), "failed: …not trusted…")

	if err := os.WriteFile(ca, append([]byte("\uFEFF"), sandbox.Certificate()...), 0o600); err != nil {
		t.Fatal(err)
	}
	conn, err := client.DialTLS(t.Context(), strings.TrimPrefix(box.Tachyon, "tls://"))
	if err != nil {
		t.Fatal(err)
	}
	conn.Close()
}
