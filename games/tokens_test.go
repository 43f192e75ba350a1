package games_test

import (
	"errors"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/xdesk"
)

// checkTokens waits for the tokens that are revoked in the background, and checks how many are left.
func (r *rig) checkTokens(tokens, kept int) {
	r.Helper()
	r.Close()
	r.Launcher = games.NewLauncher(r.Home, r.ring)
	if secrets := r.ring.Secrets(); r.box.LongTokens() != tokens || len(secrets) != kept || slices.Contains(secrets, sandbox.Password) {
		r.Errorf("the server has %d tokens, and the keyring %q", r.box.LongTokens(), secrets)
	}
}

func TestAClashTokenIsKeptOrRevoked(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	remembered := games.Seat{User: "alice", Password: sandbox.Password, Remember: true}
	r.play("clash", alice(), "ok")
	r.checkTokens(0, 0)
	r.play("clash", games.Seat{User: "banned", Password: sandbox.Password}, "denied: …")
	r.play("clash", games.Seat{User: "alice", Password: "a guess", Remember: true}, "denied: …")
	r.checkTokens(0, 0)
	r.play("clash", remembered, "ok")
	r.play("clash", games.Seat{User: "alice"}, "ok")
	r.checkTokens(1, 1)
	r.play("clash", remembered, "ok") // replaces the token
	r.checkTokens(1, 1)

	r.box.ExpireTokens()
	r.play("clash", games.Seat{User: "alice"}, "password The saved login has expired… | cancelled")
	r.checkTokens(0, 0)
	r.play("clash", alice(), "ok") // with nothing saved and nothing asked for, nothing is kept
	r.checkTokens(0, 0)
	r.play("clash", remembered, "ok")
	r.box.ExpireTokens()
	r.play("clash", games.Seat{User: "alice"}, "password The saved login has expired… | ok", sandbox.Password)
	r.checkTokens(1, 1)
	warning, err := r.Forget(t.Context(), r.game("clash"), "alice", answering())
	r.must(warning)
	r.must(err)
	r.checkTokens(0, 0)

	r.must(os.RemoveAll(string(r.ring)))
	r.play("clash", remembered, "warning: … | ok")
	r.checkTokens(0, 0)
}

func TestAServerThatRepeatsASecretIsMasked(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	malformed := games.Seat{User: "a name", Password: "x7q"}
	r.play("tachyon", malformed, "failed: the server has a problem with the request (auth.handle). Log in with…")
	r.box.InterceptLobby(func(command string, conn io.WriteCloser) bool {
		if command == "c.auth.login" {
			io.WriteString(conn, sandbox.Frame(`{"result":"error","error":"no clause for `+r.box.Secrets()[5]+`"}`))
		}
		return command == "c.auth.login"
	})
	r.play("tachyon", games.Seat{User: "alice@example.org", Password: sandbox.Password}, "failed: …(no clause for [hidden])")
}

func TestALoginThatWouldDropAGameAsksFirst(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{PlayFor: time.Minute})
	seat := alice()
	seat.Player = answering()
	r.must(r.Play(r.game("signal"), games.Options{Detach: true}, seat)[0].Wait())
	run := r.Runs.Running()[0]
	defer func() {
		r.must(run.Stop())
		r.must(run.Wait(t.Context()))
	}()

	r.must(xdesk.Await("the game to come in", func() bool { return r.box.Visits() != nil }))
	r.configure("signal", func(g *config.Game) { g.Command = config.Words{} })
	r.play("signal", alice(), "confirm: Already playing | cancelled", "no")
	if n := len(r.box.Requests("login.json")); n != 1 {
		t.Errorf("%d logins", n)
	}
	r.play("signal", alice(), "confirm: Already playing | ok", "yes")
	if n := len(r.Runs.Running()); n != 1 {
		t.Errorf("with no command, %d games run", n)
	}
}

func TestForgetRevokesALockedTokenOrSaysWhyNot(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	remembered := games.Seat{User: "alice", Password: sandbox.Password, Remember: true}
	r.play("clash", remembered, "ok")
	r.must(r.Accounts.CreatePassphrase("a few words"))
	r.play("clash", games.Seat{User: "alice"}, "ok") // moves the token to the locked file
	r.checkTokens(1, 0)
	warning, err := r.Forget(t.Context(), r.game("clash"), "alice", answering("a few words"))
	r.must(errors.Join(warning, err))
	r.checkTokens(0, 0)

	r.play("clash", remembered, "ok")
	warning, err = r.Forget(t.Context(), &games.Game{ID: "clash"}, "alice", answering())
	if warning == nil || err != nil {
		t.Errorf("without its server, Forget gave %v and %v", warning, err)
	}
}

func TestTheTokenThatAwaitsAnEmailIsKept(t *testing.T) {
	for _, user := range []string{"toonstep", "traveller"} {
		// The password is still in its field after a cancel, and --remember asks for it each time.
		for _, password := range []string{"", sandbox.Password} {
			r := newRig(t, sandbox.Start(), sandbox.Setup{})
			r.play("clash", games.Seat{User: user, Password: sandbox.Password, Remember: true}, "notice confirm email: … | cancelled")
			r.checkTokens(1, 1)
			r.play("clash", games.Seat{User: user, Password: password, Remember: password != ""}, "ok")
			r.checkTokens(1, 1)
			if n := len(r.box.Requests("/register")); n != 1 {
				t.Errorf("%s registered %d times", user, n)
			}
			// Once the token has been let in, a typed password counts again.
			r.play("clash", games.Seat{User: user, Password: "a guess"}, "denied: …")
		}
	}
}

func TestATypedPasswordStandsInForAnAwaitedTokenThatHasDied(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	seat := games.Seat{User: "traveller", Password: sandbox.Password, Remember: true}
	r.play("clash", seat, "notice … | cancelled")
	r.box.ExpireTokens()
	r.play("clash", seat, "notice … | ok", authtest.TryAgain)
	r.checkTokens(1, 1)
}

// tellCapitalsApart makes Clash's server take Bob and bob for two accounts. It knows the first as alice.
func (r *rig) tellCapitalsApart() {
	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		body, _ := io.ReadAll(req.Body)
		known := strings.NewReplacer(`"Bob"`, `"alice"`, "Bob's own words", sandbox.Password).Replace(string(body))
		req.Body = io.NopCloser(strings.NewReader(known))
		next.ServeHTTP(w, req)
	})
}

func TestATokenIsNeverKeptUnderAnotherAccountsName(t *testing.T) {
	for name, prepare := range map[string]func(*rig){
		"with a token":             func(*rig) {},
		"with one that is awaited": func(r *rig) { r.must(r.Accounts.SetAwaitsEmail("clash", "Bob", true)) },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, sandbox.Start(), sandbox.Setup{})
			r.tellCapitalsApart()
			r.play("clash", games.Seat{User: "Bob", Password: "Bob's own words", Remember: true}, "ok")
			prepare(r)
			r.play("clash", games.Seat{User: "bob", Password: sandbox.Password, Remember: true}, "warning: …remembered beside Bob… | ok")
			r.checkTokens(2, 2)
			r.play("clash", games.Seat{User: "Bob"}, "ok")
			r.play("clash", games.Seat{User: "bob"}, "ok")
			var came []string
			for _, visit := range r.box.Visits() {
				came = append(came, visit.User)
			}
			if strings.Join(came, " ") != "alice bob alice bob" {
				t.Errorf("the games had the cookies of %q", came)
			}
		})
	}
}

func TestAPasswordIsNeverKeptUnderANameThatHasNone(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	r.must(r.Accounts.Use("ttr", "Bob"))
	r.play("ttr", games.Seat{User: "bob", Password: sandbox.Password, Remember: true}, "warning: …remembered beside Bob… | ok")
	r.play("ttr", games.Seat{User: "Bob"}, "password | cancelled")
}
