package mmoadmin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"porthole/auth"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

func workThatSends(order Order, console Console) Work {
	send := func(ctx context.Context, console Console) error {
		_, err := console.Send(ctx, order)
		return err
	}
	return Work{Console: console, Do: send}
}

func TestOrders(t *testing.T) {
	realm := func(name, port string) Order {
		return CreateRealm{Name: name, Password: "secret", Address: "host", Port: port}
	}
	for name, c := range map[string]struct {
		order    Order
		password string
		reply    string
		want     string
	}{
		"wrong password":   {order: Shutdown{}, password: "x", want: "wrong password: …"},
		"account":          {order: CreateAccount{Name: "eve5", Password: "secret"}, want: "kept | ok"},
		"account, no body": {order: CreateAccount{Name: "eve5", Password: "secret"}, reply: "200 ", want: "kept | ok"},
		"account, a page":  {order: CreateAccount{Name: "eve5", Password: "secret"}, reply: "<html>", want: "failed: …web page…"},
		"account exists":   {order: CreateAccount{Name: "bob2", Password: "secret"}, want: "kept | denied: That account exists"},
		"account's name":   {order: CreateAccount{Name: "eve", Password: "secret"}, want: "kept | denied: A name needs…"},
		"account, 500": {
			order: CreateAccount{Name: "eve5", Password: "secret"},
			reply: `500 {"status":"INTERNAL_SERVER_ERROR"}`,
			want:  "failed: …HTTP 500…",
		},
		"password echoed": {
			order: CreateAccount{Name: "eve5", Password: "secret"},
			reply: `400 {"status":"INVALID_PARAMETER","message":"secret!"}`,
			want:  "kept | denied: [hidden]!",
		},
		"missing parameter": {
			order: CreateAccount{Name: "eve5", Password: "secret"},
			reply: `400 {"status":"MISSING_PARAMETER"}`,
			want:  "kept | denied: The server needs a value…",
		},
		"realm":        {order: realm("New", "65535"), want: "kept | ok"},
		"realm exists": {order: realm("Harbour", "1"), want: "kept | denied: That realm exists"},
		"realm exists, old": {
			order: realm("New", "1"),
			reply: `409 {"status":"ACCOUNT_NAME_ALREADY_IN_USE"}`,
			want:  "kept | denied: That name is already in use.",
		},
		"port 70000":       {order: realm("New", "70000"), want: "invalid: the port…"},
		"port 0":           {order: realm("New", "0"), want: "invalid: the port…"},
		"ban":              {order: Ban{Name: "bob2"}, want: "kept | ok"},
		"ban until":        {order: Ban{Name: "bob2", Reason: strings.Repeat("é", 128), Until: "2028-02-29 23:59:59"}, want: "kept | ok"},
		"ban twice":        {order: Ban{Name: "dave4"}, want: "kept | denied: That account is banned already"},
		"ban nobody":       {order: Ban{Name: "é &+%"}, want: "kept | denied: No account is named 'é &+%'."},
		"ban, unconfirmed": {order: Ban{Name: "bob2"}, reply: "200 ", want: "failed: …empty reply…"},
		"unknown path":     {order: Ban{Name: "bob2"}, reply: "404 <html>", want: "failed: …Check the address…"},
		"ban until a day":  {order: Ban{Name: "bob2", Until: "2999-02-28"}, want: "kept | ok"},
		"a one-digit day":  {order: Ban{Name: "bob2", Until: "2999-02-1"}, want: "invalid: …not a real date…"},
		"30 February":      {order: Ban{Name: "bob2", Until: "2027-02-30 00:00:00"}, want: "invalid: …not a real date…"},
		"a one-digit hour": {order: Ban{Name: "bob2", Until: "2027-02-01 1:00:00"}, want: "invalid: …not a real date…"},
		"257 bytes": {
			order: Unban{Name: "bob2", Reason: strings.Repeat("é", 128) + "x"},
			want:  "invalid: the reason is 257 bytes…",
		},
		"unban":                {order: Unban{Name: "dave4"}, want: "kept | ok"},
		"unban fails":          {order: Unban{Name: "dave4"}, reply: "500 ", want: "failed: the server could not…"},
		"unban nobody":         {order: Unban{Name: "nobody1"}, want: "kept | denied: There is no account named nobody1."},
		"unban part of a name": {order: Unban{Name: "dave"}, want: "kept | denied: There is no account named dave."},
		"unban an odd nobody":  {order: Unban{Name: "é &+%"}, want: "kept | denied: There is no account named é &+%."},
		"ban in the past":      {order: Ban{Name: "bob2", Until: "1999-12-01 00:00:00"}, want: "failed: …bob2 is not banned…has passed…"},
		"ban in Cyrillic": {
			order: Ban{Name: "bob2", Reason: "грубо"},
			want:  "failed: …HTTP 500…the reason has characters outside Latin-1…",
		},
		"unban with an emoji":     {order: Unban{Name: "dave4", Reason: "🙂"}, want: "failed: …HTTP 500…outside Latin-1…"},
		"level":                   {order: SetLevel{Name: "bob2", Level: "255"}, want: "kept | ok"},
		"the same level":          {order: SetLevel{Name: "bob2", Level: "1"}, want: "failed: …already has that level"},
		"level of nobody":         {order: SetLevel{Name: "nobody", Level: "1"}, want: "kept | denied: No account…"},
		"level 256":               {order: SetLevel{Name: "bob2", Level: "256"}, want: "invalid: the GM level…"},
		"shutdown, dropped":       {order: Shutdown{}, want: "kept | ok"},
		"shutdown, with reply":    {order: Shutdown{}, reply: `{"uptime":1}`, want: "kept | ok"},
		"shutdown, at a stranger": {order: Shutdown{}, reply: "200 ", want: "failed: …empty reply…"},
	} {
		authtest.Run(t, name, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			if c.reply != "" {
				authtest.Script(s, c.reply)
			}
			p := &authtest.Player{}
			work := workThatSends(c.order, Console{Client: client, API: s.Console})
			_, err := work.Login(t.Context(), auth.Credentials{Password: cmp.Or(c.password, sandbox.Password), Vault: p}, p)
			p.Note("%s", authtest.Outcome(err))
			authtest.Match(t, p.Story(), c.want)
			if strings.HasPrefix(c.want, "invalid") && len(s.Requests("")) > 0 {
				t.Error("a value that is plainly wrong was sent")
			}
		})
	}
}

func TestShutdownThatDidNotHappen(t *testing.T) {
	authtest.Run(t, "dropped", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		s.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			if r.URL.Path == "/shutdown" {
				panic(http.ErrAbortHandler)
			}
			next.ServeHTTP(w, r)
		})
		_, err := Console{Client: client, API: s.Console, password: sandbox.Password}.Send(t.Context(), Shutdown{})
		authtest.Match(t, authtest.Outcome(err), "failed: …still running…")
		_, err = Console{Client: client, API: "http://127.0.0.1:999", password: sandbox.Password}.Send(t.Context(), Shutdown{})
		authtest.Match(t, authtest.Outcome(err), "failed: …refused…")
	})
}

func TestQueries(t *testing.T) {
	authtest.Run(t, "newer, then older", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		c := Console{Client: client, API: s.Console, password: sandbox.Password}
		ctx := t.Context()
		say := func(value any, err error) string { return fmt.Sprint(value, " ", authtest.Outcome(err)) }
		_, err := c.Send(ctx, CreateAccount{Name: "eve5", Password: sandbox.OddPassword})
		if sent := s.Requests(url.QueryEscape(sandbox.OddPassword)); err != nil || len(sent) != 1 {
			t.Errorf("%v after %v", err, sent)
		}
		authtest.Match(t, authtest.Outcome(c.Probe(ctx)), "ok")
		authtest.Match(t, say(c.Uptime(ctx)), "26h3m4s ok")
		authtest.Match(t, say(c.Level(ctx, "alice1")), "3 ok")
		authtest.Match(t, say(c.Level(ctx, "nobody")), "0 denied: No account is named 'nobody'.")
		authtest.Match(t, say(c.Level(ctx, "no body")), "0 denied: …does not decode…")
		authtest.Match(t, say(c.Level(ctx, "eve5")), "0 failed: …never logged in")
		authtest.Match(t, say(c.Accounts(ctx, "dave", 1)), "{[{dave4 0 2 2026-03-04 18:30:00}] 1} ok")
		authtest.Match(t, say(c.Realms(ctx)), "[{Harbour 127.0.0.1 8129 true} {Testing 127.0.0.1 8130 false}] ok")
		authtest.Match(t, say(c.Summary(ctx)), "{5 1 2 2 1} ok")

		s.SetOptions(sandbox.Options{OldConsole: true})
		if _, err := c.Realms(ctx); !errors.Is(err, ErrNotOffered) {
			t.Errorf("an older server gave %v", err)
		}
		c.API = s.Signal
		authtest.Match(t, authtest.Outcome(c.Probe(ctx)), "failed: …Check the address")
	})
}

func TestAListenerThatHangsUpHasNotBeenShutDown(t *testing.T) {
	authtest.Run(t, "dead tunnel", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		s.Intercept(func(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) })
		p := &authtest.Player{}
		work := workThatSends(Shutdown{}, Console{Client: client, API: s.Console})
		_, err := work.Login(t.Context(), auth.Credentials{Password: "a guess", Vault: p}, p)
		p.Note("%s", authtest.Outcome(err))
		authtest.Match(t, p.Story(), "failed: …cut off…")
	})
}

func TestBansAreConfirmed(t *testing.T) {
	for name, options := range map[string]sandbox.Options{"newer": {}, "older": {OldConsole: true}} {
		authtest.Run(t, name, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			c := Console{Client: client, API: s.Console, password: sandbox.Password}
			send := func(order Order, want string, banned bool, who string) {
				t.Helper()
				s.SetOptions(options)
				said, err := c.Send(t.Context(), order)
				if err != nil {
					said = authtest.Outcome(err)
				}
				authtest.Match(t, said, want)
				s.SetOptions(sandbox.Options{})
				if list, _ := c.Accounts(t.Context(), who, 1); list.Accounts[0].Banned() != banned {
					t.Errorf("after %+v the account is %+v", order, list.Accounts[0])
				}
			}
			send(Ban{Name: "bob2"}, "Banned bob2 permanently.", true, "bob2")
			send(Ban{Name: "bob2"}, "denied: …already", true, "bob2")
			if n := len(s.Requests("/unban")); n != 0 {
				t.Errorf("a ban in force was lifted %d times", n)
			}
			send(Ban{Name: "carol3"}, "Banned carol3 permanently.", true, "carol3") // her earlier ban has lapsed
			send(Ban{Name: "alice1", Until: "1999-12-31 00:00:00"}, "failed: …alice1 is not banned…", false, "alice1")
			send(Unban{Name: "carol3"}, "Unbanned carol3.", false, "carol3")
			send(Unban{Name: "nobody1"}, "denied: There is no account named nobody1.", true, "dave4")
		})
	}
	authtest.Run(t, "ignored", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		c := Console{Client: client, API: s.Console, password: sandbox.Password}
		said, _ := c.Send(t.Context(), Unban{Name: "bob2"})
		authtest.Match(t, said, "bob2 was not banned.")
		s.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			if r.Method == http.MethodPost {
				io.WriteString(w, `{"status":"SUCCESS"}`)
			} else {
				next.ServeHTTP(w, r)
			}
		})
		_, err := c.Send(t.Context(), Ban{Name: "bob2"})
		authtest.Match(t, authtest.Outcome(err), "failed: …bob2 is not banned…")
		_, err = c.Send(t.Context(), Unban{Name: "dave4"})
		authtest.Match(t, authtest.Outcome(err), "failed: …dave4 is still banned…")
	})
}
