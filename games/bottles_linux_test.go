package games_test

import (
	"context"
	"os"
	"strings"
	"testing"

	"porthole/auth"
	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
)

func TestBottlesIsMendedOnlyAfterAYesAndBeforeThePassword(t *testing.T) {
	const settings = "Arch: win64\nInherited_Environment_Variables:\n- DISPLAY\n- REALM\n" +
		"Limit_System_Environment: true\nName: My Games\nParameters:\n    dxvk: true\n"
	r, h := newPrefixRig(t, sandbox.Setup{})
	h.Clash(bottlePrefix)
	h.Write(bottlePrefix+"/bottle.yml", settings)
	h.Runner("bin/bottles-cli")
	r.configure("clash", func(g *config.Game) { g.Env = map[string]string{"MINE": "1"} })
	r.must(os.Chmod(h.Path(bottlePrefix, "bottle.yml"), 0o600))
	read := func(name string) string {
		text, _ := os.ReadFile(h.Path(bottlePrefix, name))
		return string(text)
	}

	r.play("clash", alice(), "confirm: Bottles is in the way | cancelled", "no")
	if read("bottle.yml") != settings || len(r.box.Requests("")) != 0 {
		t.Fatalf("after a No there were %d requests, and the file is %s", len(r.box.Requests("")), read("bottle.yml"))
	}

	// Two accounts are asked once between them.
	p := answering("yes")
	seats := []games.Seat{{User: "alice", Password: sandbox.Password, Player: p}, {User: "bob", Password: sandbox.Password, Player: p}}
	for _, play := range r.Play(r.game("clash"), games.Options{}, seats...) {
		r.must(play.Wait())
	}
	authtest.Match(t, p.Story(), "confirm: Bottles is in the way")
	want := strings.Replace(settings, "- REALM\n", "- REALM\n- TT_GAMESERVER\n- TT_PLAYCOOKIE\n- LAUNCHER_USER\n- MINE\n", 1)
	if got := strings.ReplaceAll(read("bottle.yml"), "  - ", "- "); got != want || read("bottle.yml.before-porthole") != settings {
		t.Errorf("the file is\n%s", got)
	}
	if info, err := os.Stat(h.Path(bottlePrefix, "bottle.yml")); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("others can now read the file (%v)", err)
	}
}

// playerWithoutTerminal answers a question as the CLI does in a script.
type playerWithoutTerminal struct{ *player }

func (playerWithoutTerminal) Confirm(context.Context, games.Question) (bool, error) {
	return false, auth.Invalid("there is no terminal to ask on")
}

func TestBottlesIsGivenThePlayersVariablesTooButPlaysWithoutThem(t *testing.T) {
	const settings = "Name: My Games\nLimit_System_Environment: true\n" +
		"Inherited_Environment_Variables:\n- TT_GAMESERVER\n- TT_PLAYCOOKIE\n- LAUNCHER_USER\n- REALM\n"
	r, h := newPrefixRig(t, sandbox.Setup{})
	h.Clash(bottlePrefix)
	h.Write(bottlePrefix+"/bottle.yml", settings)
	h.Runner("bin/bottles-cli")
	r.configure("clash", func(g *config.Game) {
		g.Env["FROM_ENV"], g.Wrapper.Line = "1", "FROM_OPTIONS=2 env FROM_HELPER=3 %command%"
	})
	lastGot := func() string {
		visits := r.box.Visits()
		env := visits[len(visits)-1].Env
		return env["FROM_ENV"] + env["FROM_OPTIONS"] + env["FROM_HELPER"]
	}

	r.play("clash", alice(), "confirm: Bottles is in the way | ok", "no")
	seat := alice()
	script := answering()
	seat.Player = playerWithoutTerminal{script}
	r.must(r.Play(r.game("clash"), games.Options{}, seat)[0].Wait())
	authtest.Match(t, script.Story(), "warning: the game does not get FROM_ENV, FROM_HELPER, FROM_OPTIONS…")
	if text, _ := os.ReadFile(h.Path(bottlePrefix, "bottle.yml")); string(text) != settings || lastGot() != "" {
		t.Fatalf("without a yes the game got %q, and the file is %s", lastGot(), text)
	}

	r.play("clash", alice(), "confirm: Bottles is in the way | ok", "yes")
	r.play("clash", alice(), "ok")
	if lastGot() != "123" {
		t.Errorf("the game got %q", lastGot())
	}
}
