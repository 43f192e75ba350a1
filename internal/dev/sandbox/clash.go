package sandbox

import (
	"encoding/json"
	"net/http"
	"strings"
	"sync"
)

type clash struct {
	*Sandbox

	// emailed has the tokens that ToonStep has sent an email about. By the next try, the player has clicked its link.
	emailed sync.Map
	// launchers has each user's launchers by name.
	launchers sync.Map
}

func newClash(s *Sandbox) *http.ServeMux {
	c := &clash{Sandbox: s}
	mux := http.NewServeMux()
	mux.HandleFunc("POST /api/launcher/v1/register", c.register)
	mux.Handle("POST /api/launcher/v1/login", c.withBearerToken(c.login))
	mux.Handle("GET /api/launcher/v1/metadata", c.withBearerToken(func(r *http.Request, _, _ string) object {
		return object{"realms": []object{{"slug": "qa", "hostname": "qa.invalid"}, {"slug": "production", "hostname": r.Host}}}
	}))
	mux.Handle("POST /api/launcher/v1/revoke_self", c.withBearerToken(func(_ *http.Request, token, _ string) object {
		s.longTokens.Delete(token)
		return object{"status": true}
	}))
	s.serveFeeds(mux, clashFeeds)
	return mux
}

func (c *clash) register(w http.ResponseWriter, r *http.Request) {
	var fields struct{ Username, Password, Friendly string }
	err := json.NewDecoder(r.Body).Decode(&fields)
	if r.Header.Get("Content-Type") != "application/json" || err != nil || fields.Friendly == "" {
		htmlError(w, http.StatusBadRequest)
		return
	}
	user := strings.ToLower(fields.Username)
	if !passwordMatches("clash", user, fields.Password) {
		reply(w, http.StatusOK, object{"status": false, "message": "That name and password do not go together.", "toonstep": false})
		return
	}
	if _, taken := c.launchers.LoadOrStore(user+"\n"+fields.Friendly, true); taken {
		reply(w, http.StatusOK, object{"status": false, "message": "This account already has a launcher of that name.", "toonstep": false})
		return
	}
	answer := object{"status": true, "message": "Registered.", "token": c.newLongToken(user)}
	if user == "toonstep" {
		answer["message"] = "ToonStep has emailed you about this launcher."
		answer["toonstep"] = true
	}
	reply(w, http.StatusOK, answer)
}

// sendEmailOnce pretends to send an email about a token, and reports whether it did. It does so only once for each.
func (c *clash) sendEmailOnce(token string) bool {
	_, again := c.emailed.LoadOrStore(token, true)
	return !again
}

// withBearerToken calls handle only for a request with a token that is good.
func (c *clash) withBearerToken(handle func(r *http.Request, token, user string) object) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		token, isBearer := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
		if user, known := c.longTokens.Load(token); isBearer && known {
			reply(w, http.StatusOK, handle(r, token, user.(string)))
		} else {
			reply(w, http.StatusUnauthorized, object{"status": false, "bad_token": true})
		}
	}
}

func (c *clash) login(r *http.Request, token, user string) object {
	switch {
	case r.Header.Get("X-Realm") != "production":
		return object{"status": false, "message": "There is no such realm."}
	case user == "banned":
		return object{"status": false, "message": "This account is suspended."}
	case user == "traveller":
		if sent := c.sendEmailOnce(token); sent {
			return object{"status": false, "message": "ToonStep has emailed you about this place.", "toonstep": true}
		}
	}
	return object{"status": true, "message": "Welcome.", "token": c.issueCookie("clash", user)}
}

// newLongToken issues a token of the kind that stands in for a password.
func (s *Sandbox) newLongToken(user string) string {
	token := s.newToken()
	s.longTokens.Store(token, user)
	return token
}

// LongTokens counts the Clash and Tachyon tokens that are good.
func (s *Sandbox) LongTokens() (count int) {
	for range s.longTokens.Range {
		count++
	}
	return count
}

// ExpireTokens makes every Clash and Tachyon token bad.
func (s *Sandbox) ExpireTokens() { s.longTokens.Clear() }
