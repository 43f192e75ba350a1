package sandbox

import (
	"fmt"
	"net/http"
	"sync"
)

var piratesRefusals = map[string]object{
	"banned":     {"status": 4, "message": "This account is in the brig."},
	"closed":     {"status": 5, "message": "The seas are closed for an update."},
	"blocked":    {"status": 6},
	"noplaytime": {"status": 9, "message": "This account has no playtime booked."},
	"hasty":      {"status": 10, "message": "Too many logins. Wait a minute."},
}

// piratesNotices are given once: by the next try, the player has clicked the link.
var piratesNotices = map[string]object{
	"unverified": {"status": 8, "message": "Confirm yer email address first."},
	"arrrmor":    {"status": 11, "message": "We do not know this harbour. We sent ye an email."},
}

type pirates struct {
	*Sandbox

	emailed sync.Map
}

func newPirates(s *Sandbox) *http.ServeMux {
	p := &pirates{Sandbox: s}
	mux := http.NewServeMux()
	mux.HandleFunc("POST /login/{$}", p.login)
	mux.Handle("GET /download/{name...}", &s.piratesFiles)
	s.serveFeeds(mux, piratesFeeds)
	return mux
}

func (p *pirates) login(w http.ResponseWriter, r *http.Request) {
	if !hasForm(r, "username", "password") && !hasForm(r, "username", "password", "gtoken") {
		htmlError(w, http.StatusBadRequest)
		return
	}
	user := r.PostFormValue("username")
	answer := p.answer(r, user)
	if user == "oldstyle" {
		answer["status"] = fmt.Sprint(answer["status"])
	}
	reply(w, http.StatusOK, answer)
}

func (p *pirates) answer(r *http.Request, user string) object {
	if !passwordMatches("tlopo", user, r.PostFormValue("password")) {
		return object{"status": 1, "message": "That name and password do not go together."}
	}
	if refusal, ok := piratesRefusals[user]; ok {
		return refusal
	}
	if notice, ok := piratesNotices[user]; ok {
		if _, again := p.emailed.LoadOrStore(user, true); !again {
			return notice
		}
	}
	if (user == "code" || user == "arrrmor") && r.PostFormValue("gtoken") != Code {
		return object{"status": 3, "message": "Type the code from yer authenticator app."}
	}
	p.emailed.Delete(user) // so that the next login shows the notice again
	return object{"status": 7, "message": "Fair winds!", "token": p.issueCookie("tlopo", user), "gameserver": r.Host, "dist": "practice"}
}
