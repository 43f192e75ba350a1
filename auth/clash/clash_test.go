package clash

import (
	"maps"
	"strings"
	"testing"

	"porthole/auth"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

func flow(s *sandbox.Sandbox, client *web.Client) Flow {
	return Flow{Client: client, API: s.Clash + "/api", InstallID: func() string { return "0123456789abcdef" }}
}

func TestLogin(t *testing.T) {
	const yes, pw, again = `{"status":true,"token":"tok"}`, sandbox.Password, authtest.TryAgain
	for name, c := range map[string]struct {
		user, saved string
		answers     []string
		replies     []string
		want        string
	}{
		"plain":          {user: "alice", answers: []string{pw}, want: "password | issued | kept | ok"},
		"odd password":   {user: "symbols", answers: []string{sandbox.OddPassword}, want: "password | issued | kept | ok"},
		"wrong password": {user: "alice", answers: []string{"x"}, want: "password | denied: That name and password…"},
		"ToonStep to register": {
			user:    "toonstep",
			answers: []string{pw, again},
			want:    "password | issued | kept | notice confirm email: …launcher. | ok",
		},
		"ToonStep to log in": {
			user:    "traveller",
			answers: []string{pw, again},
			want:    "password | issued | kept | notice confirm email: …place. | ok",
		},
		"ToonStep cancelled": {user: "toonstep", answers: []string{pw}, want: "password | issued | kept | notice … | cancelled"},
		"ToonStep before a token": {
			answers: []string{pw, again}, replies: []string{`{"status":false,"toonstep":true}`, yes},
			want: "password | notice … | issued | kept | ok",
		},
		"refused with a token": {
			answers: []string{pw},
			replies: []string{`{"status":false,"token":"tok"}`},
			want:    "password | issued | denied: …",
		},
		"refused at login": {user: "banned", answers: []string{pw}, want: "password | issued | kept | denied: This account is suspended."},
		"revoked": {
			user:    "alice",
			saved:   "old",
			answers: []string{pw},
			want:    "dropped | password The saved login has expired… | issued | kept | ok",
		},
		"saved, refused": {saved: "good", replies: []string{`{"status":false,"message":"Closed"}`}, want: "denied: Closed"},
		"a plain 401":    {saved: "good", replies: []string{`401 <html>`}, want: "failed: …HTTP 401…"},
		"fresh token is bad": {
			answers: []string{pw, pw},
			replies: []string{yes, `401 {"bad_token":true}`},
			want:    "password | issued | kept | failed: …just given…",
		},
		"no cookie":        {saved: "good", replies: []string{`{"status":true}`}, want: "failed: …no cookie…"},
		"a proxy's status": {saved: "good", replies: []string{`502 {"status":502}`}, want: "failed: …HTTP 502…"},
	} {
		authtest.Run(t, name, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			authtest.Script(s, c.replies...)
			p := &authtest.Player{Answers: c.answers}
			_, err := flow(s, client).Login(t.Context(), auth.Credentials{User: c.user, Saved: c.saved, Vault: p}, p)
			p.Note("%s", authtest.Outcome(err))
			authtest.Match(t, p.Story(), c.want)
			if p.Kept == pw {
				t.Error("the password was offered for keeping")
			}
		})
	}
}

func TestTicketAndRevoke(t *testing.T) {
	authtest.Run(t, "alice", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		p := &authtest.Player{}
		f := flow(s, client)
		ticket, err := f.Login(t.Context(), auth.Credentials{User: "alice", Password: sandbox.Password, Vault: p}, p)
		want := map[string]string{
			"TT_GAMESERVER": strings.TrimPrefix(s.Clash, "http://"),
			"TT_PLAYCOOKIE": ticket.Cookie,
			"LAUNCHER_USER": "alice",
			"REALM":         "production",
		}
		if err != nil || !maps.Equal(ticket.Env, want) || ticket.Cookie == p.Kept {
			t.Errorf("%+v, %v", ticket, err)
		}
		for range 2 {
			if err := f.Revoke(t.Context(), p.Kept); err != nil || s.LongTokens() != 0 {
				t.Errorf("%v, with %d tokens left", err, s.LongTokens())
			}
		}
		if host := f.gameServer(t.Context(), p.Kept); host != "gs-prd.corporateclash.net" {
			t.Errorf("without metadata the server is %s", host)
		}
	})
}
