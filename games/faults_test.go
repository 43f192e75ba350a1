package games_test

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync/atomic"

	"porthole/internal/dev/sandbox"
)

// A fault is one way for one exchange to go wrong.
type fault struct {
	name string
	// cause matches the messages that name it.
	cause string
	// http stands in for a server. size varies where it cuts. Without it, the connection is refused.
	http func(w http.ResponseWriter, r *http.Request, next http.Handler, size int)
	// lobby is the same on Tachyon's wire; "" hangs up.
	lobby []string
	// lobbyRepeats is how many more times that is sent. Every keeper and game of these tests would have to make a long text.
	lobbyRepeats int
}

// errorPage repeats what was sent, as careless error pages do.
func errorPage(status int) func(http.ResponseWriter, *http.Request, http.Handler, int) {
	return func(w http.ResponseWriter, r *http.Request, _ http.Handler, _ int) {
		w.Header().Set("Retry-After", "7")
		w.WriteHeader(status)
		fmt.Fprint(w, "<!DOCTYPE html><p>", r.Header.Get("Authorization"))
		io.Copy(w, r.Body)
	}
}

// cutBody promises the whole of the real reply, and sends only a part.
func cutBody(w http.ResponseWriter, r *http.Request, next http.Handler, size int) {
	whole := httptest.NewRecorder()
	next.ServeHTTP(whole, r)
	w.Header().Set("Content-Range", whole.Header().Get("Content-Range"))
	w.Header().Set("Content-Length", fmt.Sprint(whole.Body.Len()))
	w.WriteHeader(whole.Code)
	w.Write(whole.Body.Next(size % max(whole.Body.Len(), 1)))
}

const wrongTypes = `{"success":{},"status":[],"error":{},"token":[1],"open":{},"files":7,"uptime":[],"site_key":{},"message":{},` +
	`"title":[],"state":{},"invasions":1,"totalPopulation":{},"fieldOffices":1,"num_toons":[]}`

var faults = []fault{
	{name: "refused", cause: "connection was refused"},
	{name: "reset", cause: "cut off", lobby: []string{""}, http: func(http.ResponseWriter, *http.Request, http.Handler, int) {
		panic(http.ErrAbortHandler)
	}},
	{name: "stall", cause: "did not answer", http: func(_ http.ResponseWriter, r *http.Request, _ http.Handler, _ int) {
		<-r.Context().Done()
	}},
	{name: "cut body", cause: "cut off", lobby: []string{"H4sIAAAA", ""}, http: cutBody},
	{
		name: "HTML 502", cause: "HTTP 502|not base64", http: errorPage(http.StatusBadGateway),
		lobby: []string{"HTTP/1.1 502 Bad Gateway\r\n"},
	},
	{
		name: "429", cause: "too many requests", http: errorPage(http.StatusTooManyRequests),
		lobby: []string{sandbox.Frame(`{"result":"error","error":"too many requests","location":"limit"}`)},
	},
	{name: "captive portal", cause: "web page|not base64", lobby: []string{"<html>Sign in\n"}, http: errorPage(http.StatusOK)},
	{
		name: "wrong types", cause: "cannot read|its entry for|is corrupt|not a JSON object|signature|signed list",
		lobby: []string{sandbox.Frame("[1]")},
		http:  func(w http.ResponseWriter, _ *http.Request, _ http.Handler, _ int) { io.WriteString(w, wrongTypes) },
	},
	{
		name: "oversized", cause: "too large|is corrupt|signed list", lobby: []string{strings.Repeat("A", 1<<10)}, lobbyRepeats: 7 << 10,
		http: func(w http.ResponseWriter, _ *http.Request, _ http.Handler, size int) {
			if size%4 > 0 {
				w.Header().Set("Content-Length", fmt.Sprint(17<<20))
			}
			io.Copy(w, io.LimitReader(rand.NewChaCha8([32]byte{}), 17<<20))
		},
	},
	{
		name: "redirect", cause: "redirect to|could not reach 127.0.0.1:999|not base64", lobby: []string{"HTTP/1.1 302 Found\r\n"},
		http: func(w http.ResponseWriter, r *http.Request, _ http.Handler, size int) {
			statuses := []int{301, 302, 303, 307, 308}
			http.Redirect(w, r, "http://"+elsewhere+"/", statuses[size%len(statuses)])
		},
	},
}

// elsewhere is another origin, where nothing listens.
const elsewhere = "127.0.0.1:999"

func (f fault) namedIn(message string) bool { return regexp.MustCompile(f.cause).MatchString(message) }

// A faultInjector puts one fault at one exchange, and perhaps at all that follow. With at zero it only counts.
type faultInjector struct {
	fault

	box     *sandbox.Sandbox
	at      int32
	lasting bool
	size    int

	exchanges, dials atomic.Int32
	off, injected    atomic.Bool
	dialledElsewhere atomic.Bool // something dialled elsewhere
}

// injectIfDue reports whether the fault is due at exchange n, and if so notes that it has been injected.
func (s *faultInjector) injectIfDue(n int32) bool {
	due := s.at > 0 && !s.off.Load() && (n == s.at || s.lasting && n > s.at)
	s.injected.CompareAndSwap(false, due)
	return due
}

func (s *faultInjector) dial(ctx context.Context, network, address string) (net.Conn, error) {
	s.dialledElsewhere.CompareAndSwap(false, address == elsewhere)
	n := s.dials.Add(1)
	if s.http == nil {
		if due := s.injectIfDue(n); due {
			return nil, sandbox.ErrRefused
		}
	}
	return s.box.Dial(ctx, network, address)
}

// countExchange counts a request to a server, and reports whether the fault takes the place of its reply.
func (s *faultInjector) countExchange() bool {
	n := s.exchanges.Add(1)
	if s.http == nil {
		return false
	}
	return s.injectIfDue(n)
}

func (s *faultInjector) install(box *sandbox.Sandbox) {
	s.box = box
	box.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		w.Header().Set("Connection", "close") // so that any request's connection can be refused
		if due := s.countExchange(); due {
			s.http(w, r, next, s.size)
		} else {
			next.ServeHTTP(w, r)
		}
	})
	box.InterceptLobby(func(_ string, conn io.WriteCloser) bool {
		due := s.countExchange()
		if due {
			for _, line := range s.lobby {
				io.WriteString(conn, strings.Repeat(line, 1+s.lobbyRepeats))
			}
		}
		return due
	})
}
