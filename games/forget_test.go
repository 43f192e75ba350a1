package games_test

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"sync"
	"testing"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
)

// An interruptingPlayer is a player who does something else while a question waits.
type interruptingPlayer struct {
	player

	meanwhile func()
}

func (p *interruptingPlayer) Code(context.Context, auth.CodeRequest) (string, error) {
	p.meanwhile()
	return sandbox.Code, nil
}

// forget forgets an account as another Porthole would.
func (r *rig) forget(game, user string) {
	warning, err := games.NewLauncher(r.Home, r.ring).Forget(r.Context(), r.game(game), user, answering())
	if err = errors.Join(warning, err); err != nil {
		r.Error(err)
	}
}

func TestAWaitingLoginDoesNotBringBackAForgottenAccount(t *testing.T) {
	for _, seat := range []games.Seat{{User: "code"}, {User: "code", Password: sandbox.Password, Remember: true}} {
		r := newRig(t, sandbox.Start(), sandbox.Setup{})
		r.play("ttr", games.Seat{User: "code", Password: sandbox.Password, Remember: true}, "code: … | ok", sandbox.Code)
		seat.Player = &interruptingPlayer{meanwhile: func() { r.forget("ttr", "code") }}
		// On a slow computer the login has the time to notice, and gives up.
		if err := r.Play(r.game("ttr"), games.Options{}, seat)[0].Wait(); !errors.Is(err, context.Canceled) {
			r.must(err)
		}
		if r.remembered() != nil || r.ring.Secrets() != nil {
			t.Errorf("left %q and %q", r.remembered(), r.ring.Secrets())
		}
	}
}

func TestATokenThatArrivesAfterForgetIsRevoked(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	seat := games.Seat{User: "alice", Password: sandbox.Password, Remember: true}
	r.play("clash", seat, "ok")
	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if req.URL.Path == "/api/launcher/v1/register" {
			r.forget("clash", "alice")
		}
		next.ServeHTTP(w, req)
	})
	r.play("clash", seat, "ok")
	r.checkTokens(0, 0)
}

func TestAnAccountThatIsForgottenDuringTheUpdateStaysForgotten(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	r.must(r.Accounts.Use("ttr", "alice"))
	forget := sync.OnceFunc(func() { r.forget("ttr", "alice") })
	p := answering()
	p.changed = func(state games.State) {
		if state.Stage == games.LoggingIn { // too late for the login to notice before it sends the password
			forget()
		}
	}
	seat := games.Seat{User: "alice", Password: sandbox.Password, Remember: true, Player: p}
	if err := r.Play(r.game("ttr"), games.Options{}, seat)[0].Wait(); !errors.Is(err, context.Canceled) {
		r.must(err)
	}
	if r.remembered() != nil || r.ring.Secrets() != nil {
		t.Errorf("left %q and %q", r.remembered(), r.ring.Secrets())
	}
}

// A lockedKeyring takes no secret.
type lockedKeyring struct{ authtest.Keyring }

func (lockedKeyring) Set(string, string) error { return accounts.ErrKeyringLocked }

func TestATokenThatWaitsForALockedKeyringIsRevokedAtTheEnd(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	r.Launcher = games.NewLauncher(r.Home, lockedKeyring{r.ring})
	r.play("clash", games.Seat{User: "alice", Password: sandbox.Password, Remember: true}, "warning: …keyring is locked | ok")
	if early := r.box.Requests("revoke"); len(early) != 0 {
		t.Errorf("the token was revoked while it could still be saved: %+v", early)
	}
	r.Close()
	r.checkTokens(0, 0)
}

func TestForgetErasesTheTimePlayed(t *testing.T) {
	r := storedHome(t, "home-1")
	_, err := r.Forget(t.Context(), r.game("ttr"), "alice", answering())
	r.must(err)
	if played, kept := r.Runs.Played("ttr")["alice"]; kept {
		t.Errorf("alice has still played %v", played)
	}
}

func TestANameInOtherLettersPointsToTheFirst(t *testing.T) {
	remembering := func(user, password string) games.Seat {
		return games.Seat{User: user, Password: password, Remember: true}
	}
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	r.play("ttr", remembering("Alice", sandbox.Password), "ok")
	r.play("ttr", remembering("aLICE", sandbox.Password), "warning: the name aLICE is already remembered, as Alice… | ok")
	r.play("ttr", games.Seat{User: "alice"}, "password …as Alice… | cancelled")
	if !slices.Equal(r.remembered(), []string{"Alice"}) || len(r.ring.Secrets()) != 1 || len(r.box.Requests("aLICE")) != 1 {
		t.Errorf("it remembers %q, after %+v", r.remembered(), r.box.Requests(""))
	}
	_, err := r.Forget(t.Context(), r.game("ttr"), "alice", answering())
	if _, unknown := errors.AsType[*accounts.UnknownError](err); !unknown {
		t.Fatalf("Forget gave %v", err)
	}
	authtest.Match(t, err.Error(), `no account named "alice" is remembered…, but Alice is`)

	// Signal tells letter case apart, so with another password it is another account.
	r = newRig(t, sandbox.Start(), sandbox.Setup{})
	registrar, _ := r.game("signal").Registrar()
	r.must(games.Register(t.Context(), registrar, auth.NewAccount{User: "Alice", Password: "her own words"}, nil))
	r.play("signal", remembering("alice", sandbox.Password), "ok")
	r.play("signal", remembering("Alice", "her own words"), "warning: the name Alice is now remembered beside alice… | ok")
	for _, user := range []string{"alice", "Alice"} {
		r.play("signal", games.Seat{User: user}, "ok")
	}
}
