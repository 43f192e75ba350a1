package sandbox

import (
	"strings"
	"sync"
	"time"
)

// Agreement is what an unverified Tachyon account must accept.
func Agreement() string {
	rules := "Practice lobby agreement\n\n1. Be kind.\n2. Take turns.\n3. Keep your password to yourself.\n\n"
	return rules + strings.Repeat("This paragraph only makes the agreement long enough to scroll. ", 12) + "\n\nThe end."
}

type tachyon struct {
	*Sandbox

	usersMu   sync.Mutex
	passwords map[string]string // by email address
	verified  map[string]bool
}

func newTachyon(s *Sandbox) *tachyon {
	t := &tachyon{Sandbox: s, passwords: practicePasswords("tachyon"), verified: map[string]bool{}}
	for email := range t.passwords {
		t.verified[email] = !strings.HasPrefix(email, "new@")
	}
	return t
}

// handle answers one command.
func (t *tachyon) handle(request object, send func(object)) {
	text := func(name string) string {
		value, _ := request[name].(string)
		return value
	}
	answer := func(result string, more object) {
		more["cmd"] = "s" + text("cmd")[1:] // c.auth.login is answered by s.auth.login
		more["result"] = result
		more["msg_id"] = request["msg_id"]
		send(object{"cmd": "s.system.server_event", "reason": object{"event": "a push before every reply"}})
		send(more)
	}
	complain := func(words string) { send(object{"result": "error", "error": words, "location": "auth.handle"}) }

	if user, _ := t.longTokens.Load(text("token")); user == "queue@example.org" && text("cmd") == "c.auth.login" {
		answer("queued", object{})
		time.Sleep(2 * time.Second)
	}
	t.usersMu.Lock()
	defer t.usersMu.Unlock()
	switch text("cmd") {
	case "c.system.ping":
		send(object{"cmd": "s.system.pong", "msg_id": request["msg_id"]})
	case "c.auth.get_token":
		if text("email") == "" {
			complain("no clause matches " + string(encode(request)))
		} else if password := t.passwords[text("email")]; password == "" || password != text("password") {
			answer("failure", object{"reason": "Invalid credentials"})
		} else {
			answer("success", object{"token": t.newLongToken(text("email"))})
		}
	case "c.auth.register":
		if t.passwords[text("email")] != "" || text("username") == "" || text("password") == "" {
			answer("failure", object{"reason": "That email address is in use"})
		} else {
			t.passwords[text("email")] = text("password")
			answer("success", object{})
		}
	case "c.auth.login":
		if hash := text("lobby_hash"); hash == "" || hash == "0" || text("lobby_name") != "Porthole" || text("lobby_version") == "" {
			complain("no clause matches " + string(encode(request)))
			return
		}
		t.login(text("token"), answer)
	case "c.auth.verify":
		if user, known := t.longTokens.Load(text("token")); !known || text("code") != EmailCode || text("verification_code") != EmailCode {
			answer("failure", object{"reason": "bad code"})
		} else {
			t.verified[user.(string)] = true
			t.login(text("token"), answer)
		}
	default:
		complain("unknown command")
	}
}

func (t *tachyon) login(token string, answer func(string, object)) {
	found, _ := t.longTokens.Load(token)
	user, _ := found.(string)
	name, _, _ := strings.Cut(user, "@")
	switch {
	case user == "":
		answer("failure", object{"reason": "Invalid token"})
	case name == "banned":
		answer("failure", object{"reason": "Banned account"})
	case !t.verified[user]:
		answer("unverified", object{"agreement": Agreement()})
	default:
		t.acceptCookie("tachyon", user, token)
		answer("success", object{"user": object{"id": 1, "name": name}})
	}
}
