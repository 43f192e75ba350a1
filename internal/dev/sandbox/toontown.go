package sandbox

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"
)

// toontownQueue is the places that a queued login is told, as position and seconds.
var toontownQueue = [][2]int{{15, 2}, {7, 1}}

type toontown struct {
	*Sandbox

	pendingMu sync.Mutex
	pending   map[string]*toontownLogin // by the one token that is good next
}

type toontownLogin struct {
	user       string
	codes      []string // still to be given
	places     [][2]int // still to be told
	queueToken string
	polled     time.Time
}

func newToontown(s *Sandbox) *http.ServeMux {
	t := &toontown{Sandbox: s, pending: map[string]*toontownLogin{}}
	mux := http.NewServeMux()
	mux.HandleFunc("POST /api/login", t.login)
	mux.HandleFunc("GET /render/{style}/{pose}/{size}", servePortrait)
	s.serveToontownFiles(mux)
	s.serveFeeds(mux, toontownFeeds)
	return mux
}

func (t *toontown) login(w http.ResponseWriter, r *http.Request) {
	t.pendingMu.Lock()
	var answer map[string]string
	switch {
	case hasForm(r, "username", "password"):
		answer = t.begin(r.Host, r.PostFormValue("username"), r.PostFormValue("password"))
	case hasForm(r, "appToken", "authToken"):
		answer = t.code(r.Host, r.PostFormValue("authToken"), r.PostFormValue("appToken"))
	case hasForm(r, "queueToken"):
		answer = t.poll(r.Host, r.PostFormValue("queueToken"))
	}
	t.pendingMu.Unlock()

	switch {
	case answer == nil:
		htmlError(w, http.StatusBadRequest)
	case r.URL.Query().Get("format") == "json" && r.PostFormValue("username") != "oldstyle":
		reply(w, http.StatusOK, answer)
	default:
		for key, value := range answer {
			fmt.Fprintf(w, "%s=%s\n", key, value)
		}
	}
}

func toontownRefusal(banner string) map[string]string {
	return map[string]string{"success": "false", "banner": banner}
}

func (t *toontown) begin(host, user, password string) map[string]string {
	user = strings.ToLower(user)
	if !passwordMatches("ttr", user, password) {
		return toontownRefusal("That name and password do not go together.")
	}
	login := &toontownLogin{user: user}
	switch user {
	case "banned":
		return toontownRefusal("This account is switched off.")
	case "code":
		login.codes = []string{Code}
	case "toonguard":
		login.codes = []string{EmailCode}
	case "both":
		login.codes = []string{EmailCode, Code}
	case "codequeue":
		login.codes = []string{Code}
		login.places = toontownQueue
	case "queue", "dropped":
		login.places = toontownQueue
	}
	return t.advance(host, login, "")
}

func (t *toontown) code(host, token, code string) map[string]string {
	login := t.pending[token]
	if login == nil || len(login.codes) == 0 {
		return toontownRefusal("That login has expired.")
	}
	delete(t.pending, token)
	if code != login.codes[0] {
		return t.advance(host, login, "That code was not right. ")
	}
	login.codes = login.codes[1:]
	return t.advance(host, login, "")
}

func (t *toontown) poll(host, token string) map[string]string {
	login := t.pending[token]
	switch {
	case login == nil || login.queueToken != token:
		return toontownRefusal("That place in the queue is not known.")
	case time.Since(login.polled) < 900*time.Millisecond:
		return toontownRefusal("The queue was asked too often.")
	case login.user == "dropped":
		return toontownRefusal("The town has closed for repairs.")
	}
	return t.advance(host, login, "")
}

// advance gives the reply for whatever the login must do next.
func (t *toontown) advance(host string, login *toontownLogin, complaint string) map[string]string {
	if len(login.codes) > 0 {
		banner := "Type the code from your authenticator app."
		if login.codes[0] == EmailCode {
			banner = "ToonGuard has emailed you a code. Type it here."
		}
		token := t.newToken()
		t.pending[token] = login
		return map[string]string{"success": "partial", "banner": complaint + banner, "responseToken": token}
	}
	if len(login.places) > 0 {
		place := login.places[0]
		login.places = login.places[1:]
		login.polled = time.Now()
		answer := map[string]string{"success": "delayed", "position": strconv.Itoa(place[0]), "eta": strconv.Itoa(place[1])}
		if login.queueToken == "" {
			login.queueToken = t.newToken()
			t.pending[login.queueToken] = login
			answer["queueToken"] = login.queueToken
		}
		return answer
	}
	return map[string]string{
		"success":    "true",
		"gameserver": host,
		"cookie":     t.issueCookie("ttr", login.user),
		"manifest":   "/content/patchmanifest", // the real server has named it without the .txt
	}
}
