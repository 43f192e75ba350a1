package signal

import (
	"cmp"
	"context"
	"maps"
	"strings"
	"testing"

	"porthole/auth"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

func TestLogin(t *testing.T) {
	for name, c := range map[string]struct {
		user, password string
		replies        []string
		want           string
	}{
		"plain":        {user: "alice", want: "kept | ok"},
		"odd password": {user: "symbols", password: sandbox.OddPassword, want: "kept | ok"},
		"0":            {user: "dbfailure", want: "failed: …problem of its own…"},
		"1":            {replies: []string{`400 {"error":1}`}, want: "denied: The server wants a check…"},
		"2":            {want: "denied: The server did not understand…"},
		"3":            {user: "no body!", password: "x", want: "wrong password: There is no account…"},
		"4":            {user: "alice", password: "x", want: "wrong password: That password is not right."},
		"5":            {replies: []string{`400 {"error":"5"}`}, want: "denied: …(error 5)."},
		"no token":     {replies: []string{`{}`}, want: "failed: …no cookie…"},
		"null error":   {replies: []string{`{"error":null,"token":"t"}`}, want: "kept | ok"},
		"a proxy's":    {replies: []string{`502 {"error":"Bad Gateway"}`}, want: "failed: …HTTP 502…"},
		"wrong path":   {replies: []string{`404 <html>`}, want: "failed: …Check the address…"},
	} {
		authtest.Run(t, name, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			authtest.Script(s, c.replies...)
			p := &authtest.Player{}
			credentials := auth.Credentials{User: c.user, Password: cmp.Or(c.password, sandbox.Password), Vault: p}
			ticket, err := Flow{Client: client, API: s.Signal, TokenVariable: "T"}.Login(t.Context(), credentials, p)
			p.Note("%s", authtest.Outcome(err))
			authtest.Match(t, p.Story(), c.want)
			want := map[string]string{"T": ticket.Cookie, "PORTHOLE_SERVER": s.Signal, "PORTHOLE_USER": c.user}
			if err == nil && (!maps.Equal(ticket.Env, want) || ticket.Cookie == "") {
				t.Errorf("ticket is %+v", ticket)
			}
		})
	}
}

// browserFunc is an auth.Browser.
type browserFunc func(ctx context.Context, address string)

func (f browserFunc) Browse(ctx context.Context, address string) { f(ctx, address) }

func TestRegister(t *testing.T) {
	const noCaptcha = "404 {}"
	for name, c := range map[string]struct {
		user, password string
		replies        []string
		want           string
	}{
		"new":             {user: "new", password: sandbox.OddPassword, want: "ok"},
		"0":               {user: "dbfailure", want: "failed: …problem of its own…"},
		"1":               {replies: []string{noCaptcha, `400 {"error":1}`}, want: "denied: …robot…"},
		"2":               {want: "denied: The server did not understand…"},
		"3":               {user: "alice", want: "denied: That user name is taken…"},
		"4":               {user: "new", password: "short", want: "denied: …that password…"},
		"5":               {user: "a b", want: "denied: …that user name…"},
		"{} under 500":    {replies: []string{noCaptcha, "500 {}"}, want: "failed: …HTTP 500…"},
		"empty":           {replies: []string{noCaptcha, ""}, want: "failed: …empty reply…"},
		"HTML 404":        {replies: []string{"404 <html>", "{}"}, want: "failed: …Check the address…"},
		"200 with no key": {replies: []string{"{}"}, want: "failed: …cannot read…"},
	} {
		authtest.Run(t, name, func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
			authtest.Script(s, c.replies...)
			account := auth.NewAccount{User: c.user, Password: cmp.Or(c.password, sandbox.Password)}
			authtest.Match(t, authtest.Outcome(Flow{Client: client, API: s.Signal}.Register(t.Context(), account, nil)), c.want)
		})
	}
	authtest.Run(t, "unquoted site_key", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		authtest.Script(s, "{\n    site_key: \"abc\"\n}")
		if key, err := (Flow{Client: client, API: s.Signal}).siteKey(t.Context()); key != "abc" {
			t.Errorf("%q, %v", key, err)
		}
	})
}

func TestRules(t *testing.T) {
	long := func(n int) string { return strings.Repeat("a", n) }
	for account, good := range map[auth.NewAccount]bool{
		{User: "a", Password: long(8)}:        true,
		{User: long(32), Password: long(128)}: true,
		{User: "A-_9", Password: "😀😀😀😀"}:      true,
		{User: "a", Password: long(7)}:        false,
		{User: "a", Password: long(129)}:      false,
		{User: "a", Password: "äääääää"}:      false,
		{User: long(33), Password: long(8)}:   false,
		{User: "a b", Password: long(8)}:      false,
		{User: "é", Password: long(8)}:        false,
	} {
		if err := account.Check(Flow{}.Rules(), auth.FieldPassword); (err == nil) != good {
			t.Errorf("%+v: %v", account, err)
		}
	}
}
