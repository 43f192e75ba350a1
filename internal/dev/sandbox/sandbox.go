// Package sandbox holds strict practice servers for every protocol, and a stand-in game.
//
// They share no code with the clients, so that a client's mistake is not mirrored. Tests,
// benchmarks and the demo use them; the shipped programs contain none of this.
//
// # Adding a practice server
//
// Write it from the protocol's document, and import nothing of Porthole's.
//   - ID.go holds the server, as clash.go does. Use passwordMatches, issueCookie and serveFeeds. Give the
//     request's Host as the game server, since the stand-in game shows its cookie there.
//   - Sandbox gets a field for its address. Serve it last in start, so that the others keep their ports.
//   - Accounts gets its accounts, and loginVariables the variables of its server and its cookie.
//   - Config gets its entry, with api_url and command, and with protocol if the game is not built in.
//   - files.go gets practice files, if Porthole installs the game.
package sandbox

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// Sandbox is one set of running servers.
type Sandbox struct {
	// These are the servers' base addresses.
	Toontown, Pirates, Clash, Signal, Tachyon, Console string
	// ReleaseList is the address of the list of Porthole's own versions.
	ReleaseList string

	network network
	closers []io.Closer

	toontownFiles, piratesFiles, releaseFiles fileStore
	longTokens                                sync.Map // the user, by Clash or Tachyon token
	consoleStopped                            atomic.Bool

	mu             sync.Mutex
	intercept      Interceptor
	lobbyIntercept LobbyInterceptor
	currentOptions Options
	requests       []Request
	secrets        []string
	cookies        map[string]*Visit
	visits         []Visit
	companionPort  int
}

// Request is one that a server received.
type Request struct {
	Method, Path, Body string
	Header             http.Header
}

// Interceptor stands in front of every HTTP server, to put in faults.
type Interceptor func(w http.ResponseWriter, r *http.Request, next http.Handler)

// Options choose between the ways that real servers differ.
type Options struct {
	// SiteKey turns Signal's captcha on. Its one good response is "solved for " and the key.
	SiteKey string
	// OldConsole takes away the lists that only newer consoles have.
	OldConsole bool
	// Closed makes the status feeds say so, and Invaded adds an invasion.
	Closed, Invaded bool
	// Yesmen adds an invasion that helps alice's toon, in which this many have been defeated, unless it is zero.
	Yesmen int
}

// SetOptions changes how the servers behave from now on.
func (s *Sandbox) SetOptions(o Options) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.currentOptions = o
}

func (s *Sandbox) options() Options {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.currentOptions
}

// Start starts the servers on loopback.
func Start() *Sandbox { return StartAt(0) }

// StartAt starts them on the ports from first on, where those are free. A saved password is
// tied to its server's port, so only then does one outlast a restart.
func StartAt(first int) *Sandbox { return start(&loopbackNetwork{first}) }

// StartInMemory starts servers that only Dial reaches, which lets a test run on a fake clock.
func StartInMemory() *Sandbox { return start(&memoryNetwork{}) }

func start(n network) *Sandbox {
	s := &Sandbox{network: n, cookies: map[string]*Visit{}}
	s.Toontown = s.serve(newToontown(s))
	s.Pirates = s.serve(newPirates(s))
	s.Clash = s.serve(newClash(s))
	s.Signal = s.serve(newSignal(s))
	s.Console = s.serve(newAdmin(s))
	s.Tachyon = s.serveLobby(newTachyon(s))
	s.ReleaseList = s.serve(newReleases(s)) + "/" + releaseListName
	return s
}

// Close stops the servers.
func (s *Sandbox) Close() {
	for _, c := range s.closers {
		_ = c.Close()
	}
}

// Dial connects to one of the servers, and to nothing else.
func (s *Sandbox) Dial(ctx context.Context, _, address string) (net.Conn, error) {
	return s.network.dial(ctx, address)
}

// Intercept puts f in front of the servers; nil takes it away.
func (s *Sandbox) Intercept(f Interceptor) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.intercept = f
}

// Requests returns what has been received so far with text in its path or its body.
func (s *Sandbox) Requests(text string) []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(s.requests), func(r Request) bool { return !strings.Contains(r.Path+"\n"+r.Body, text) })
}

// Secrets returns every practice password and code, and every token and cookie issued so far.
func (s *Sandbox) Secrets() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return append([]string{Password, OddPassword, Code, EmailCode, engineToken}, s.secrets...)
}

// newToken returns 32 random characters.
func (s *Sandbox) newToken() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	token := (rand.Text() + rand.Text())[:32]
	s.secrets = append(s.secrets, token)
	return token
}

// record adds a request to those received, and returns the interceptor that is set now, or nil.
func (s *Sandbox) record(r Request) Interceptor {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.requests = append(s.requests, r)
	return s.intercept
}

func (s *Sandbox) serve(mux *http.ServeMux) string {
	mux.HandleFunc("POST "+checkInPath, s.serveCheckIn)
	server := &http.Server{ErrorLog: log.New(io.Discard, "", 0)}
	server.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(io.LimitReader(r.Body, 1<<20))
		r.Body = io.NopCloser(bytes.NewReader(body))
		if r.URL.Path == checkInPath {
			mux.ServeHTTP(w, r)
			return
		}
		intercept := s.record(Request{Method: r.Method, Path: r.URL.RequestURI(), Body: string(body), Header: r.Header})
		switch agent := r.UserAgent(); {
		case !strings.HasPrefix(agent, "Porthole/") || len(agent) >= 100:
			http.Error(w, "name your launcher and its version in User-Agent", http.StatusForbidden)
		case intercept != nil:
			intercept(w, r, mux)
		default:
			mux.ServeHTTP(w, r)
		}
	})
	listener := s.network.listen()
	s.closers = append(s.closers, server, listener)
	go func() { _ = server.Serve(listener) }()
	return "http://" + listener.Addr().String()
}

// object is a JSON object in a reply.
type object = map[string]any

func reply(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}

func htmlError(w http.ResponseWriter, status int) {
	w.Header().Set("Content-Type", "text/html")
	w.WriteHeader(status)
	fmt.Fprintf(w, "<!DOCTYPE html><title>%d</title><h1>%s</h1>", status, http.StatusText(status))
}

// hasForm insists on a form in the body, with exactly these fields.
func hasForm(r *http.Request, fields ...string) bool {
	if r.Header.Get("Content-Type") != "application/x-www-form-urlencoded" {
		return false
	}
	if err := r.ParseForm(); err != nil {
		return false
	}
	missing := func(name string) bool { return len(r.PostForm[name]) != 1 }
	return len(r.PostForm) == len(fields) && !slices.ContainsFunc(fields, missing)
}
