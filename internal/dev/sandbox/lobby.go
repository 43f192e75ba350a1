package sandbox

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"encoding/pem"
	"io"
	"math/big"
	"net"
	"sync"
	"time"
)

// lobbyIdle is how long Tachyon's wire may be silent before the server hangs up.
const lobbyIdle = 120 * time.Second

// LobbyInterceptor stands in front of the Tachyon server, to put in faults. It may write raw
// lines to the connection or close it, and returns true to keep the server from answering.
type LobbyInterceptor func(command string, conn io.WriteCloser) (handled bool)

// lobbyCertificate is the Tachyon server's certificate. It is valid from before the year 2000, where a fake clock begins.
var lobbyCertificate = sync.OnceValue(func() tls.Certificate {
	key := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true,
		NotBefore: time.Unix(0, 0), NotAfter: time.Date(2999, 1, 1, 0, 0, 0, 0, time.UTC),
	}
	template.Subject.CommonName = "Porthole sandbox"
	signed := must(x509.CreateCertificate(rand.Reader, template, template, key.Public(), key))
	return tls.Certificate{Certificate: [][]byte{signed}, PrivateKey: key}
})

// Certificate returns the PEM that makes a client trust the Tachyon server.
func Certificate() []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lobbyCertificate().Certificate[0]})
}

// Frame returns JSON as a line of Tachyon's wire.
func Frame(text string) string {
	var packed bytes.Buffer
	zipper := must(gzip.NewWriterLevel(&packed, gzip.HuffmanOnly))
	must(io.WriteString(zipper, text))
	must(0, zipper.Close())
	return base64.StdEncoding.EncodeToString(packed.Bytes()) + "\n"
}

// InterceptLobby puts f in front of the Tachyon server; nil takes it away.
func (s *Sandbox) InterceptLobby(f LobbyInterceptor) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lobbyIntercept = f
}

func (s *Sandbox) serveLobby(t *tachyon) string {
	listener := s.network.listen()
	s.closers = append(s.closers, listener)
	go func() {
		for {
			socket, err := listener.Accept()
			if err != nil {
				return
			}
			conn := tls.Server(socket, &tls.Config{Certificates: []tls.Certificate{lobbyCertificate()}, SessionTicketsDisabled: true})
			go s.serveLobbyConnection(t, conn)
		}
	}()
	return "tls://" + listener.Addr().String()
}

func (s *Sandbox) serveLobbyConnection(t *tachyon, conn *tls.Conn) {
	out := newOutbox(conn)
	defer out.finish()
	for lines := bufio.NewReader(conn); ; {
		_ = conn.SetReadDeadline(time.Now().Add(lobbyIdle))
		line, err := lines.ReadBytes('\n')
		if err != nil {
			return
		}
		var k checkIn
		if err := json.Unmarshal(line, &k); err == nil { // only the stand-in game sends plain JSON
			_, _ = io.WriteString(out, s.redeemCookie(k)+"\n")
			return
		}
		var request object
		unzipper, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, bytes.NewReader(line)))
		if err != nil {
			return
		}
		if err := json.NewDecoder(unzipper).Decode(&request); err != nil {
			return
		}
		command, _ := request["cmd"].(string)
		s.record(Request{Path: command, Body: string(encode(request))})
		s.mu.Lock()
		intercept := s.lobbyIntercept
		s.mu.Unlock()
		if command == "c.auth.disconnect" {
			return
		}
		if intercept != nil {
			if handled := intercept(command, out); handled {
				continue
			}
		}
		t.handle(request, func(answer object) { _, _ = io.WriteString(out, Frame(string(encode(answer)))) })
	}
}

// An outbox writes in the background, as a socket's buffer would and a pipe does not.
type outbox struct {
	lines chan []byte // an empty one closes the connection
	done  chan struct{}
}

func newOutbox(conn *tls.Conn) *outbox {
	o := &outbox{lines: make(chan []byte, 1024), done: make(chan struct{})}
	go func() {
		defer close(o.done)
		defer conn.NetConn().Close()
		for line := <-o.lines; len(line) > 0; line = <-o.lines {
			_ = conn.SetWriteDeadline(time.Now().Add(time.Hour))
			if _, err := conn.Write(line); err != nil {
				return
			}
		}
	}()
	return o
}

func (o *outbox) Write(p []byte) (int, error) {
	select {
	case o.lines <- bytes.Clone(p):
		return len(p), nil
	case <-o.done:
		return 0, io.ErrClosedPipe
	}
}

func (o *outbox) Close() error {
	_, _ = o.Write(nil)
	return nil
}

func (o *outbox) finish() {
	_ = o.Close()
	<-o.done
}
