package sandbox

import (
	"encoding/json"
	"io"
	"net/http"
	"slices"
)

// checkInPath is where the stand-in game shows its cookie.
const checkInPath = "/sandbox/door"

// Visit is a stand-in game that came in with a good cookie.
type Visit struct {
	Game, User string
	Dir        string
	Args       []string
	Env        map[string]string
}

// A checkIn is what the stand-in game sends to its server: its cookie, and how it was started.
type checkIn struct {
	Visit

	Cookie string
}

// issueCookie issues a cookie that is good once.
func (s *Sandbox) issueCookie(game, user string) string {
	cookie := s.newToken()
	s.acceptCookie(game, user, cookie)
	return cookie
}

func (s *Sandbox) acceptCookie(game, user, cookie string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cookies[cookie] = &Visit{Game: game, User: user}
}

func (s *Sandbox) revokeCookie(cookie string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.cookies, cookie)
}

func (s *Sandbox) serveCheckIn(w http.ResponseWriter, r *http.Request) {
	var k checkIn
	_ = json.NewDecoder(r.Body).Decode(&k) // one that cannot be read has no cookie
	_, _ = io.WriteString(w, s.redeemCookie(k))
}

// redeemCookie uses up a check-in's cookie and records the visit. It returns the cookie's user, or "" for a bad cookie.
func (s *Sandbox) redeemCookie(k checkIn) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	expected := s.cookies[k.Cookie]
	if expected == nil || expected.Game != k.Game {
		return ""
	}
	delete(s.cookies, k.Cookie)
	k.User = expected.User
	s.visits = append(s.visits, k.Visit)
	return k.User
}

// Visits returns the games that have come in so far.
func (s *Sandbox) Visits() []Visit {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.visits)
}
