package tlopo

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"testing"
	"time"

	"porthole/auth"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

func login(t *testing.T, s *sandbox.Sandbox, c *web.Client, user, password string, p *authtest.Player) (auth.Ticket, error) {
	credentials := auth.Credentials{User: user, Password: cmp.Or(password, sandbox.Password), Vault: p}
	return Flow{Client: c, API: s.Pirates}.Login(t.Context(), credentials, p)
}

func TestLogin(t *testing.T) {
	const again = authtest.TryAgain
	for name, c := range map[string]struct {
		user, password string
		answers        []string
		reply          string
		want           string
	}{
		"0": {reply: `{"status":0}`, want: "failed: the server has a problem…later…"},
		"1": {user: "alice", password: "no", want: "wrong password: That name and password do not go together."},
		"2": {reply: `{"status":"2","message":"Database down"}`, want: "failed: the server has a problem. Database down…"},
		"3": {
			user:    "code",
			answers: []string{sandbox.Code},
			want:    "code: Type the code from yer authenticator app. | kept | ok",
		},
		"3 wrong then right":   {user: "code", answers: []string{"1", sandbox.Code}, want: "code: … | code again: … | kept | ok"},
		"3 cancelled":          {user: "code", want: "code: Type the code from yer authenticator app. | cancelled"},
		"3, right at the last": {user: "code", answers: append(slices.Repeat([]string{"1"}, 9), sandbox.Code), want: "…kept | ok"},
		"3 without end":        {user: "code", answers: slices.Repeat([]string{"1"}, 50), want: "…denied: That was too many tries…"},
		"4":                    {user: "banned", want: "banned: This account is in the brig. https://tlopo.com/account/"},
		"5":                    {user: "closed", want: "closed: The seas are closed for an update."},
		"6 with no message":    {user: "blocked", want: "banned: Logins from…blocked. https://tlopo.com/account/"},
		"7":                    {user: "alice", want: "kept | ok"},
		"7 as a string":        {user: "oldstyle", want: "kept | ok"},
		"7, odd password":      {user: "symbols", password: sandbox.OddPassword, want: "kept | ok"},
		"7 with no token":      {reply: `{"status":7,"gameserver":"g","token":null}`, want: "failed: …no cookie…"},
		"8": {
			user:    "unverified",
			answers: []string{again},
			want:    "notice confirm email: Confirm yer email address first. | kept | ok",
		},
		"8 cancelled": {user: "unverified", want: "notice confirm email: Confirm yer email address first. | cancelled"},
		"9":           {user: "noplaytime", want: "denied: This account has no playtime booked. https://tlopo.com/account/"},
		"10":          {user: "hasty", want: "too fast: Too many logins. Wait a minute."},
		"11, 3, 7": {
			user:    "arrrmor",
			answers: []string{again, sandbox.Code},
			want:    "notice new location: …https://tlopo.com/help/arrrmor/ | code: … | kept | ok",
		},
		"unknown":           {reply: `{"status":12}`, want: "failed: the server has a problem…(status 12)"},
		"no status":         {reply: `{"message":"hi"}`, want: "failed: …cannot read…"},
		"refusal under 403": {reply: `403 {"status":1,"message":"\u001b[31mNo"}`, want: "wrong password: No"},
		"HTML":              {reply: "502 <html>", want: "failed: …HTTP 502, an HTML page…"},
	} {
		authtest.Run(t, name, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			if c.reply != "" {
				authtest.Script(s, c.reply)
			}
			p := &authtest.Player{Answers: c.answers}
			_, err := login(t, s, client, c.user, c.password, p)
			p.Note("%s", authtest.Outcome(err))
			authtest.Match(t, p.Story(), c.want)
			if sent, asked := len(s.Requests("password=")), 1+len(c.answers)-len(p.Answers); sent > asked {
				t.Errorf("the password was sent %d times for %d actions of the player", sent, asked)
			}
		})
	}
}

func TestTicket(t *testing.T) {
	for reply, want := range map[string]map[string]string{
		`{"status":7,"token":"t","gameserver":"g"}`:               {"TLOPO_GAMESERVER": "g", "TLOPO_PLAYCOOKIE": "t"},
		`{"status":7,"token":"t","gameserver":"g","dist":"test"}`: {"TLOPO_GAMESERVER": "g", "TLOPO_PLAYCOOKIE": "t", "TLOPO_DIST": "test"},
	} {
		authtest.Run(t, reply, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			authtest.Script(s, reply)
			if ticket, err := login(t, s, client, "alice", "", &authtest.Player{}); err != nil || !maps.Equal(ticket.Env, want) {
				t.Errorf("got %+v, %v", ticket, err)
			}
		})
	}
}

func TestTooFastAsksForAMinute(t *testing.T) {
	authtest.Run(t, "10", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		_, err := login(t, s, client, "hasty", "", &authtest.Player{})
		if refusal, ok := errors.AsType[*auth.Refusal](err); !ok || refusal.Wait != time.Minute {
			t.Errorf("got %#v", err)
		}
	})
}
