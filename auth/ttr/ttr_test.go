package ttr

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"porthole/auth"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

const (
	success = `{"success":"true","gameserver":"gs:7198","cookie":"c=1"}`
	queued  = `{"success":"delayed","eta":"0","position":"53","queueToken":"q1"}`
)

func login(ctx context.Context, s *sandbox.Sandbox, c *web.Client, user, password string, p *authtest.Player) (auth.Ticket, error) {
	credentials := auth.Credentials{User: user, Password: cmp.Or(password, sandbox.Password), Vault: p}
	return Flow{Client: c, API: s.Toontown + "/api"}.Login(ctx, credentials, p)
}

func TestLogin(t *testing.T) {
	const app, guard = "code: Type the code from…", "code: ToonGuard…"
	for name, c := range map[string]struct {
		user, password string
		answers        []string
		replies        []string
		want           string
	}{
		"plain":          {user: "alice", want: "kept | ok"},
		"odd password":   {user: "symbols", password: sandbox.OddPassword, want: "kept | ok"},
		"key=value":      {user: "oldstyle", want: "kept | ok"},
		"wrong password": {user: "alice", password: "no", want: "denied: That name and password do not go together."},
		"banned":         {user: "banned", want: "denied: This account is switched off."},
		"authenticator":  {user: "code", answers: []string{sandbox.Code}, want: app + " | kept | ok"},
		"ToonGuard":      {user: "toonguard", answers: []string{sandbox.EmailCode}, want: guard + " | kept | ok"},
		"both codes":     {user: "both", answers: []string{sandbox.EmailCode, sandbox.Code}, want: guard + " | " + app + " | kept | ok"},
		"wrong then right": {
			user:    "code",
			answers: []string{"1", sandbox.Code},
			want:    app + " | code: That code was not right… | kept | ok",
		},
		"code cancelled":    {user: "code", want: "code: Type the code from your authenticator app. | cancelled"},
		"endless bad codes": {user: "code", answers: slices.Repeat([]string{"1"}, 50), want: "…denied: That was too many tries…"},
		"queue":             {user: "queue", want: "kept | queued 15 2s | queued 7 1s | ok"},
		"code then queue":   {user: "codequeue", answers: []string{sandbox.Code}, want: app + " | kept | queued 15 2s | queued 7 1s | ok"},
		"refused in queue":  {user: "dropped", want: "kept | queued 15 2s | denied: The town has closed for repairs."},

		"the same banner again": {
			answers: []string{"1"},
			replies: []string{`{"success":"partial","responseToken":"t"}`},
			want:    "code: Enter… | code again: Enter… | cancelled",
		},
		"bare values": {
			replies: []string{"\uFEFF" + `{"success":true,"ip":null,"gameserver":"g","cookie":12345}`},
			want:    "kept | ok",
		},
		"good body, 500":    {replies: []string{"500 " + success}, want: "kept | ok"},
		"key=value refusal": {replies: []string{"success=false\r\nbanner=a=b\r\n"}, want: "denied: a=b"},
		"key=value queue": {
			replies: []string{"success=delayed\neta=3\nposition=2\nqueueToken=q", success},
			want:    "kept | queued 2 3s | ok",
		},
		"silent refusal":    {replies: []string{`{"success":"false"}`}, want: "denied: The server refused…"},
		"escapes in banner": {replies: []string{`{"success":"false","banner":"\u001b[2Jgone\u0007"}`}, want: "denied: gone"},
		"503":               {replies: []string{"503 <html>"}, want: "failed: the account server is down…"},
		"HTML":              {replies: []string{"<html>\nsuccess=true"}, want: "failed: …web page…"},
		"empty":             {replies: []string{""}, want: "failed: …empty reply…"},
		"cut JSON":          {replies: []string{success[:30]}, want: "failed: …cannot read…"},
		"unknown outcome":   {replies: []string{`{"success":"maybe"}`}, want: "failed: …cannot read…"},
		"no cookie":         {replies: []string{`{"success":"true","gameserver":"g"}`}, want: "failed: …no cookie…"},
		"no game server":    {replies: []string{`{"success":"true","cookie":"c"}`}, want: "failed: …no game server…"},
		"no response token": {replies: []string{`{"success":"partial"}`}, want: "failed: …nothing to answer it with…"},
		"no queue token":    {replies: []string{`{"success":"delayed"}`}, want: "failed: …nothing to hold the place…"},
		"queue never ends": {
			replies: []string{`{"success":"delayed","eta":99,"queueToken":"q"}`},
			want:    "…failed: the queue did not end…",
		},
	} {
		authtest.Run(t, name, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			authtest.Script(s, c.replies...)
			p := &authtest.Player{Answers: c.answers}
			_, err := login(t.Context(), s, client, c.user, c.password, p)
			p.Note("%s", authtest.Outcome(err))
			authtest.Match(t, p.Story(), c.want)
			if n := len(s.Requests("password=")); n != 1 {
				t.Errorf("the password was sent %d times", n)
			}
		})
	}
}

func TestTicket(t *testing.T) {
	authtest.Run(t, "key=value", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		authtest.Script(s, "success=true\ngameserver=gs:7198\ncookie=abc==\nmanifest=/content/m.txt\n")
		ticket, err := login(t.Context(), s, client, "alice", "", &authtest.Player{})
		want := map[string]string{"TTR_GAMESERVER": "gs:7198", "TTR_PLAYCOOKIE": "abc=="}
		if err != nil || !maps.Equal(ticket.Env, want) || ticket.Cookie != "abc==" || ticket.Manifest != "/content/m.txt" {
			t.Errorf("got %+v, %v", ticket, err)
		}
	})
}

func TestQueueTiming(t *testing.T) {
	eta := func(seconds string) string { return `{"success":"delayed","eta":` + seconds + `}` }
	tenOutages := slices.Repeat([]string{"500 ", "500 ", "500 ", eta("1")}, 10)
	for name, c := range map[string]struct {
		replies []string
		took    time.Duration
		want    string
	}{
		"eta 0 waits a second": {replies: []string{queued, success}, took: time.Second, want: "ok"},
		"eta is followed":      {replies: []string{queued, eta("7"), success}, took: 8 * time.Second, want: "ok"},
		"eta is held to 15":    {replies: []string{queued, eta("1e30"), success}, took: 16 * time.Second, want: "ok"},
		"negative eta":         {replies: []string{queued, eta("-5"), success}, took: 2 * time.Second, want: "ok"},
		"short outage":         {replies: []string{queued, "502 <html>", "", success}, took: 7 * time.Second, want: "ok"},
		"outage of a minute": {
			replies: []string{queued, "502 <html>"},
			took:    61 * time.Second,
			want:    "failed: your place in the queue was lost…HTTP 502…",
		},
		"outages are not summed": {
			replies: slices.Concat([]string{queued}, tenOutages, []string{success}),
			took:    101 * time.Second,
			want:    "ok",
		},
	} {
		authtest.Run(t, name, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			authtest.Script(s, c.replies...)
			began := time.Now()
			_, err := login(t.Context(), s, client, "alice", "", &authtest.Player{})
			authtest.Match(t, authtest.Outcome(err), c.want)
			if took := time.Since(began); took != c.took {
				t.Errorf("took %v, want %v", took, c.took)
			}
			for _, poll := range s.Requests("")[1:] {
				if poll.Body != "queueToken=q1" {
					t.Errorf("a poll sent %q", poll.Body)
				}
			}
		})
	}
}

func TestNewestQueueTokenIsSent(t *testing.T) {
	authtest.Run(t, "changed", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		authtest.Script(s, queued, strings.Replace(queued, "q1", "q2", 1), success)
		if _, err := login(t.Context(), s, client, "alice", "", &authtest.Player{}); err != nil || len(s.Requests("=q2")) != 1 {
			t.Errorf("%v, after %+v", err, s.Requests(""))
		}
	})
}

func TestLeavingTheQueueIsImmediate(t *testing.T) {
	for name, after := range map[string]time.Duration{"between polls": time.Second, "during a poll": 5 * time.Second} {
		authtest.Run(t, name, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			s.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
				if r.PostFormValue("queueToken") != "" {
					<-r.Context().Done()
				}
				next.ServeHTTP(w, r)
			})
			ctx, leave := context.WithCancel(t.Context())
			time.AfterFunc(after, leave)
			began := time.Now()
			_, err := login(ctx, s, client, "queue", "", &authtest.Player{})
			if authtest.Outcome(err) != "cancelled" || time.Since(began) != after {
				t.Errorf("%v after %v", err, time.Since(began))
			}
		})
	}
}
