package games_test

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"porthole/games"
	"porthole/internal/authtest"
	"porthole/internal/config"
	"porthole/internal/sandbox"
)

// settled waits for the tokens that are revoked in the background, and checks how many are left.
func (r *rig) settled(tokens, kept int) {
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
	r.settled(0, 0)
	r.play("clash", games.Seat{User: "banned", Password: sandbox.Password, Remember: true}, "denied: …")
	r.settled(0, 0)
	r.play("clash", remembered, "ok")
	r.play("clash", games.Seat{User: "alice"}, "ok")
	r.settled(1, 1)
	r.play("clash", remembered, "ok") // replaces the token
	r.settled(1, 1)

	r.box.ExpireTokens()
	r.play("clash", games.Seat{User: "alice"}, "password The saved login has expired… | cancelled")
	r.settled(0, 0)
	r.play("clash", games.Seat{User: "alice"}, "password | ok", sandbox.Password)
	r.settled(1, 1)
	warning, err := r.Forget(t.Context(), r.game("clash"), "alice")
	r.must(warning)
	r.must(err)
	r.settled(0, 0)

	r.must(os.RemoveAll(string(r.ring)))
	r.play("clash", remembered, "warning: … | ok")
	r.settled(0, 0)
}

func TestAServerThatRepeatsASecretIsMasked(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	p := answering()
	err := r.Play(r.game("tachyon"), games.Options{}, games.Seat{User: "symbols", Password: sandbox.OddPassword, Player: p})[0].Wait()
	if text := authtest.Outcome(err); !strings.Contains(text, "[hidden]") || strings.Contains(text, "пароль") {
		t.Errorf("got %s", text)
	}
}

func TestALoginThatWouldDropAGameAsksFirst(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{PlayFor: time.Minute})
	seat := alice()
	seat.Player = answering()
	r.must(r.Play(r.game("signal"), games.Options{Detach: true}, seat)[0].Wait())
	run := r.Runs.Running()[0]
	defer func() { r.must(run.Stop()); r.must(run.Wait(t.Context())) }()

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
