package sandbox

import (
	"encoding/json"
	"net/http"
	"regexp"
	"sync"
	"unicode/utf16"
)

type signalServer struct {
	*Sandbox

	usersMu   sync.Mutex
	passwords map[string]string
	tokens    map[string]string // the one that is good, by user
	spent     map[string]bool   // captcha responses
}

func newSignal(s *Sandbox) *http.ServeMux {
	server := &signalServer{Sandbox: s, passwords: practicePasswords("signal"), tokens: map[string]string{}, spent: map[string]bool{}}
	mux := http.NewServeMux()
	mux.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) { htmlError(w, http.StatusNotFound) })
	mux.HandleFunc("GET /auth/recaptcha.json", func(w http.ResponseWriter, _ *http.Request) {
		if key := s.options().SiteKey; key != "" {
			reply(w, http.StatusOK, object{"site_key": key})
		} else {
			reply(w, http.StatusNotFound, object{})
		}
	})
	mux.Handle("POST /auth/register.json", server.endpoint(server.register))
	mux.Handle("POST /auth/login.json", server.endpoint(server.login))
	return mux
}

// endpoint does the checks that registering and logging in share. A handler returns its reply, or nil and an error's number.
func (s *signalServer) endpoint(handle func(fields map[string]string) (object, int)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var fields map[string]string
		if r.Header.Get("Content-Type") == "application/json" {
			if err := json.NewDecoder(r.Body).Decode(&fields); err != nil {
				htmlError(w, http.StatusBadRequest)
				return
			}
		}
		s.usersMu.Lock()
		defer s.usersMu.Unlock()
		if fields["username"] == "" || fields["password"] == "" {
			reply(w, http.StatusBadRequest, object{"error": 2})
			return
		}
		if fields["username"] == "dbfailure" {
			reply(w, http.StatusInternalServerError, object{"error": 0})
			return
		}
		answer, number := handle(fields)
		if answer == nil {
			reply(w, http.StatusBadRequest, object{"error": number})
			return
		}
		reply(w, http.StatusOK, answer)
	}
}

func (s *signalServer) register(fields map[string]string) (object, int) {
	user, response := fields["username"], fields["g-recaptcha-response"]
	if key := s.options().SiteKey; key != "" {
		if response != "solved for "+key || s.spent[user+response] {
			return nil, 1
		}
		s.spent[user+response] = true
	}
	switch units := len(utf16.Encode([]rune(fields["password"]))); {
	case units < 8 || units > 128:
		return nil, 4
	case !regexp.MustCompile(`^[\w-]{1,32}$`).MatchString(user):
		return nil, 5
	case s.passwords[user] != "":
		return nil, 3
	}
	s.passwords[user] = fields["password"]
	return object{}, 0
}

func (s *signalServer) login(fields map[string]string) (object, int) {
	user := fields["username"]
	switch s.passwords[user] {
	case "":
		return nil, 3
	case fields["password"]:
		s.revokeCookie(s.tokens[user])
		s.tokens[user] = s.issueCookie("signal", user)
		return object{"token": s.tokens[user]}, 0
	}
	return nil, 4
}
