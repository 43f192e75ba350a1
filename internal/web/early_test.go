package web_test

import (
	"context"
	"encoding/pem"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"porthole/internal/clock"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

// A lineWatcher tells the story of a client's connections, which it numbers from 1.
type lineWatcher struct {
	authtest.Player

	box   *sandbox.Sandbox
	mu    sync.Mutex
	conns []net.Conn
	// firstDial, if set, comes before the first connection, and may fail it.
	firstDial func(context.Context) error
}

type watchedConn struct {
	net.Conn

	noteWrite, noteClose func()
}

func (c watchedConn) Write(p []byte) (int, error) {
	c.noteWrite()
	return c.Conn.Write(p)
}

func (c watchedConn) Close() error {
	c.noteClose()
	return c.Conn.Close()
}

func (w *lineWatcher) dial(ctx context.Context, network, address string) (net.Conn, error) {
	w.mu.Lock()
	before := w.firstDial
	w.firstDial = nil
	w.mu.Unlock()
	if before != nil {
		if err := before(ctx); err != nil {
			return nil, err
		}
	}
	conn, err := w.box.Dial(ctx, network, address)
	w.mu.Lock()
	defer w.mu.Unlock()
	w.conns = append(w.conns, conn)
	number := len(w.conns)
	w.Note("open %d", number)
	return watchedConn{
		Conn:      conn,
		noteWrite: sync.OnceFunc(func() { w.Note("send %d", number) }),
		noteClose: sync.OnceFunc(func() { w.Note("close %d", number) }),
	}, err
}

func TestAConnectionOpenedEarlyCarriesOneSecret(t *testing.T) {
	type stage struct {
		*lineWatcher
		login func(server string)
		fetch func()
		leave context.CancelFunc
	}
	for name, c := range map[string]struct {
		firstDial func(context.Context) error
		then      func(stage)
		want      string
	}{
		"and only one": {
			then: func(s stage) { s.login(s.box.Pirates); s.login(s.box.Pirates) },
			want: "open 1 | send 1 | close 1 | open 2 | send 2 | close 2",
		},
		"and no other request": {
			then: func(s stage) { s.fetch(); s.login(s.box.Pirates) },
			want: "open 1 | open 2 | send 2 | send 1 | close 1",
		},
		"and none for another server": {
			then: func(s stage) { s.login(s.box.Toontown) },
			want: "open 1 | open 2 | send 2 | close 2",
		},
		"unless it is old": {
			then: func(s stage) { time.Sleep(5 * time.Second); s.login(s.box.Pirates) },
			want: "open 1 | close 1 | open 2 | send 2 | close 2",
		},
		"unless it has been cut": {
			then: func(s stage) { _ = s.conns[0].Close(); synctest.Wait(); s.login(s.box.Pirates) },
			want: "open 1 | close 1 | open 2 | send 2 | close 2",
		},
		"unless the play has ended": {
			then: func(s stage) { s.leave(); synctest.Wait() },
			want: "open 1 | close 1",
		},
		"even if it is still being made": {
			firstDial: func(ctx context.Context) error { return clock.Sleep(ctx, time.Second) },
			then:      func(s stage) { s.login(s.box.Pirates); time.Sleep(time.Minute) },
			want:      "open 1 | send 1 | close 1",
		},
		"unless it never comes": {
			firstDial: func(ctx context.Context) error { return clock.Sleep(ctx, time.Hour) },
			then:      func(s stage) { s.login(s.box.Pirates) },
			want:      "open 1 | send 1 | close 1",
		},
	} {
		authtest.Run(t, name, func(t *testing.T, box *sandbox.Sandbox, _ *web.Client) {
			watcher := &lineWatcher{box: box, firstDial: c.firstDial}
			client, _ := web.New("", watcher.dial)
			send := func(request web.Request) {
				if _, err := client.Do(t.Context(), request); err != nil {
					t.Error(err)
				}
				synctest.Wait()
			}
			play, leave := context.WithCancel(t.Context())
			defer leave()
			client.OpenEarly(play, box.Pirates)
			synctest.Wait()
			c.then(stage{
				lineWatcher: watcher,
				login:       func(server string) { send(web.Form(server, url.Values{"p": {"hunter2"}})) },
				fetch:       func() { send(web.Request{URL: box.Pirates}) },
				leave:       leave,
			})
			authtest.Match(t, watcher.Story(), c.want)
		})
	}
}

func TestAConnectionOpenedEarlyWorksOverTLS(t *testing.T) {
	for version, hasHTTP2 := range map[int]bool{1: false, 2: true} {
		states := make(chan http.ConnState, 100)
		server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			fmt.Fprint(w, r.ProtoMajor, " ", r.FormValue("p"))
		}))
		server.EnableHTTP2 = hasHTTP2
		server.Config.ConnState = func(_ net.Conn, state http.ConnState) { states <- state }
		server.StartTLS()
		defer server.Close()
		caFile := filepath.Join(t.TempDir(), "ca.pem")
		certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})
		if err := os.WriteFile(caFile, certificate, 0o600); err != nil {
			t.Fatal(err)
		}
		client, _ := web.New(caFile, nil)
		client.OpenEarly(t.Context(), server.URL)
		<-states // it has connected, with no request

		reply, err := client.Do(t.Context(), web.Form(server.URL, url.Values{"p": {"hunter2"}}))
		if err != nil || string(reply.Body) != fmt.Sprint(version, " hunter2") {
			t.Fatalf("HTTP/%d: %+v, %v", version, reply, err)
		}
		for state := <-states; state != http.StateClosed; state = <-states {
			if state == http.StateNew {
				t.Errorf("HTTP/%d: the secret went on a second connection", version)
			}
		}
	}
}
