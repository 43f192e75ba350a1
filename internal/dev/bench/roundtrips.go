//go:build linux

package main

import (
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"math"
	"net"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
)

// roundTrips counts them by the time that a slow line adds to Play. The manifest and the login are on two servers, as a real game's are.
func (b *bench) roundTrips() {
	const roundTrip = 200 * time.Millisecond
	box := sandbox.Start()
	defer box.Close()
	root := filepath.Join(b.work, "trips")
	check(sandboxhome.Write(box, root, sandbox.Setup{ArchiveSize: 1e5}))
	cli := func(args ...string) float64 {
		cmd := exec.Command("bin/porthole-cli", args...)
		cmd.Env = append(os.Environ(), "PORTHOLE_HOME="+root)
		cmd.Stdin = strings.NewReader(sandbox.Password)
		return measure(cmd).time.Seconds()
	}
	cli("update", "ttr")

	front := newTLSFront(box.Toontown)
	defer front.Close()
	save(filepath.Join(root, "front.pem"), pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: front.Certificate().Raw}))
	line := &slowLine{server: front.Listener.Addr().String()}
	api, cdn := line.listen(), line.listen()
	defer api.Close()
	defer cdn.Close()
	check(config.EditGame(filepath.Join(root, "config.toml"), "ttr", func(g *config.Game) {
		g.APIURL = "https://" + api.Addr().String() + "/api"
		g.CDNURL = "https://" + cdn.Addr().String() + "/cdn"
		g.CAFile = "front.pem"
		g.Command = config.Words{List: []string{"true"}}
	}))

	playWith := func(delay time.Duration) func() float64 {
		return func() float64 {
			line.roundTrip.Store(int64(delay))
			return cli("play", "ttr", "--user", "alice", "--detach")
		}
	}
	times := medians(5, playWith(0), playWith(roundTrip))
	trips := (times[1] - times[0]) / roundTrip.Seconds()
	figure := fmt.Sprintf("%.1f round trips (%.0f ms against %.0f ms)", trips, 1000*times[1], 1000*times[0])
	b.report("Play over TLS on a slow line", figure, "at most 4", math.Round(trips) <= 4)
}

// newTLSFront serves a plain HTTP server over TLS.
func newTLSFront(server string) *httptest.Server {
	target, err := url.Parse(server)
	check(err)
	front := httptest.NewUnstartedServer(httputil.NewSingleHostReverseProxy(target))
	front.EnableHTTP2 = true
	front.Config.ErrorLog = log.New(io.Discard, "", 0)
	front.StartTLS()
	return front
}

// A slowLine relays connections to a server, and delays them as a long distance would.
type slowLine struct {
	server    string
	roundTrip atomic.Int64
}

func (l *slowLine) listen() net.Listener {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go l.relay(client)
		}
	}()
	return listener
}

func (l *slowLine) relay(client net.Conn) {
	roundTrip := time.Duration(l.roundTrip.Load())
	time.Sleep(roundTrip) // for TCP's own handshake, which loopback has finished at once
	server, err := net.Dial("tcp", l.server)
	if err != nil {
		_ = client.Close()
		return
	}
	go copyLate(server, client, roundTrip/2)
	copyLate(client, server, roundTrip/2)
}

// copyLate passes each read on after a delay, without holding up the reads behind it.
func copyLate(to, from net.Conn, delay time.Duration) {
	type packet struct {
		data []byte
		due  time.Time
	}
	packets := make(chan packet, 1000)
	go func() {
		defer close(packets)
		for {
			data := make([]byte, 32<<10)
			n, err := from.Read(data)
			if err != nil {
				return
			}
			packets <- packet{data: data[:n], due: time.Now().Add(delay)}
		}
	}()
	for p := range packets {
		time.Sleep(time.Until(p.due))
		_, _ = to.Write(p.data) // the other direction notices a connection that has ended
	}
	_ = to.Close()
}
