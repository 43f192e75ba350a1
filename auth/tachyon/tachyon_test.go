package tachyon

import (
	"context"
	"io"
	"strings"
	"testing"
	"time"

	"porthole/auth"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

func flow(s *sandbox.Sandbox, client *web.Client) Flow {
	return Flow{Client: client, API: s.Tachyon, TokenVariable: "T", InstallID: func() string { return "install" }}
}

// answer makes the server give these lines to a command. An empty one hangs up.
func answer(s *sandbox.Sandbox, command string, lines ...string) {
	s.InterceptLobby(func(got string, conn io.WriteCloser) bool {
		for _, line := range lines {
			if got == command {
				io.WriteString(conn, line)
			}
		}
		return got == command
	})
}

func TestLogin(t *testing.T) {
	const pw, login, getToken = sandbox.Password, "c.auth.login", "c.auth.get_token"
	const agree = "code: To agree… | agreement of 8… bytes"
	frames := func(texts ...string) (lines []string) {
		for _, text := range texts {
			lines = append(lines, sandbox.Frame(text))
		}
		return lines
	}
	for name, c := range map[string]struct {
		user, saved string
		answers     []string
		command     string
		lines       []string
		took        time.Duration
		want        string
	}{
		"plain":          {user: "alice@example.org", answers: []string{pw}, want: "password | kept | ok"},
		"odd password":   {user: "symbols@example.org", answers: []string{sandbox.OddPassword}, want: "password | kept | ok"},
		"wrong password": {user: "alice@example.org", answers: []string{"x"}, want: "password | denied: Invalid credentials"},
		"a name":         {user: "alice", answers: []string{pw}, want: "password | failed: …Log in with your email address…"},
		"banned":         {user: "banned@example.org", answers: []string{pw}, want: "password | denied: Banned account"},
		"agreement":      {user: "new@example.org", answers: []string{pw, sandbox.EmailCode}, want: "password | " + agree + " | kept | ok"},
		"bad code": {
			user:    "new@example.org",
			answers: []string{pw, "1", sandbox.EmailCode},
			want:    "password | " + agree + " | code again: … | kept | ok",
		},
		"code cancelled": {user: "new@example.org", answers: []string{pw}, want: "password | " + agree + " | cancelled"},
		"queued": {
			user:    "queue@example.org",
			answers: []string{pw},
			took:    2 * time.Second,
			want:    "password | kept | queued 0 0s | ok",
		},
		"expired": {
			user:    "alice@example.org",
			saved:   "old",
			answers: []string{pw},
			want:    "dropped | password The saved login has expired… | kept | ok",
		},
		"the other expiry": {
			saved:   "old",
			command: login,
			lines:   frames(`{"cmd":"s.auth.login","result":"failure","reason":"token_login_failed"}`),
			want:    "dropped | password … | cancelled",
		},
		"queued for ever": {
			saved:   "t",
			command: login,
			lines:   frames(`{"cmd":"s.auth.login","result":"queued"}`),
			took:    30 * time.Second,
			want:    "kept | queued 0 0s | failed: …within 30 seconds…",
		},
		"plain JSON": {
			saved:   "t",
			command: login,
			lines:   []string{"\r\n{\"cmd\":\"s.auth.login\",\"result\":\"success\",\"user\":{}}\r\n"},
			want:    "kept | ok",
		},
		"over 64 KiB": {
			saved: "t", command: login, want: "code: … | agreement of 300000 bytes | cancelled",
			lines: frames(`{"cmd":"s.auth.login","result":"unverified","agreement":"` + strings.Repeat("abcdefghij", 30000) + `"}`),
		},
		"another's reply": {
			saved: "t", command: login, want: "kept | ok",
			lines: frames(
				`{"cmd":"s.auth.login","result":"failure","msg_id":99}`,
				`{"command":"push"}`,
				`{"cmd":"s.auth.login","result":"success","msg_id":"1"}`,
			),
		},
		"general error": {
			saved:   "t",
			command: login,
			lines:   frames(`{"result":"error","error":"boom","location":"here"}`),
			want:    "failed: …(here: boom)",
		},
		"unknown result": {
			saved:   "t",
			command: login,
			lines:   frames(`{"cmd":"s.auth.login","result":"maybe"}`),
			want:    "failed: …does not know…",
		},
		"no token": {
			answers: []string{pw},
			command: getToken,
			lines:   frames(`{"cmd":"s.auth.get_token","result":"success"}`),
			want:    "password | failed: …no cookie…",
		},
		"not base64": {saved: "t", command: login, lines: []string{"TASSERVER 0.38\n"}, want: "failed: …is not base64…"},
		"not gzip":   {saved: "t", command: login, lines: []string{"aGVsbG8=\n"}, want: "failed: …is not gzip…"},
		"not JSON":   {saved: "t", command: login, lines: frames("hello"), want: "failed: …is not a JSON object…"},
		"inflates": {
			saved:   "t",
			command: login,
			lines:   frames(strings.Repeat(" ", 4<<20) + "{}"),
			want:    "failed: …too large (over 4 MiB)…",
		},
		"dropped": {saved: "t", command: login, lines: []string{"H4sI", ""}, want: "failed: …cut off…"},
		"silent":  {saved: "t", command: login, took: 20 * time.Second, want: "failed: …did not answer…"},
	} {
		authtest.Run(t, name, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			answer(s, c.command, c.lines...)
			p := &authtest.Player{Answers: c.answers}
			began := time.Now()
			ticket, err := flow(s, client).Login(t.Context(), auth.Credentials{User: c.user, Saved: c.saved, Vault: p}, p)
			p.Note("%s", authtest.Outcome(err))
			authtest.Match(t, p.Story(), c.want)
			if took := time.Since(began); took != c.took || err == nil && ticket.Env["T"] != p.Kept {
				t.Errorf("took %v, giving %+v", took, ticket)
			}
			if all := s.Requests(""); name != "dropped" && all[len(all)-1].Path != "c.auth.disconnect" {
				t.Errorf("the last command was %s", all[len(all)-1].Path)
			}
		})
	}
}

// slowPlayer takes ten minutes to find the email.
type slowPlayer struct{ authtest.Player }

func (*slowPlayer) Code(context.Context, auth.CodeRequest) (string, error) {
	time.Sleep(10*time.Minute + time.Second)
	return sandbox.EmailCode, nil
}

func TestPingsKeepTheLineUp(t *testing.T) {
	authtest.Run(t, "slow", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		p := &slowPlayer{}
		_, err := flow(s, client).Login(t.Context(), auth.Credentials{User: "new@example.org", Password: sandbox.Password, Vault: p}, p)
		if pings := len(s.Requests("c.system.ping")); err != nil || pings != 20 {
			t.Errorf("%v after %d pings", err, pings)
		}
	})
}

func TestCancelIsImmediateAndDisconnects(t *testing.T) {
	authtest.Run(t, "waiting", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		answer(s, "c.auth.login")
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(time.Second, cancel)
		p := &authtest.Player{}
		began := time.Now()
		_, err := flow(s, client).Login(ctx, auth.Credentials{Saved: "t", Vault: p}, p)
		if authtest.Outcome(err) != "cancelled" || time.Since(began) != time.Second || len(s.Requests("disconnect")) != 1 {
			t.Errorf("%v after %v", err, time.Since(began))
		}
	})
}

func TestRegisterAndProbe(t *testing.T) {
	authtest.Run(t, "twice", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		f := flow(s, client)
		account := auth.NewAccount{User: "Зоя", Email: "z+1@example.org", Password: sandbox.OddPassword}
		authtest.Match(t, authtest.Outcome(f.Probe(t.Context())), "ok")
		authtest.Match(t, authtest.Outcome(f.Register(t.Context(), account, nil)), "ok")
		authtest.Match(t, authtest.Outcome(f.Register(t.Context(), account, nil)), "denied: That email address is in use")
	})
}

func TestOnlyTrustedTLS(t *testing.T) {
	s := sandbox.Start()
	defer s.Close()
	client, _ := web.New("", s.Dial)
	f := flow(s, client)
	authtest.Match(t, authtest.Outcome(f.Probe(t.Context())), "failed: the certificate…not trusted…")
	f.API = strings.Replace(s.Signal, "http", "tls", 1)
	authtest.Match(t, authtest.Outcome(f.Probe(t.Context())), "failed: …does not speak TLS…")
}
