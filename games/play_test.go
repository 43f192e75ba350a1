package games_test

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/games/catalog"
	"porthole/games/launch"
	"porthole/internal/config"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/dev/suite"
	"porthole/internal/home"
	"porthole/internal/web"
)

func TestMain(m *testing.M) {
	launch.RunKeeper()
	sandbox.RunGame()
	slog.SetDefault(slog.New(slog.DiscardHandler))
	if !slices.Contains(os.Args, quietGame) {
		sandbox.WithEmptyUserFolder(suite.Of(m).Run)
	}
}

// quietGame makes the test binary a game that quits at once, for a sandbox in memory, which no other process can reach.
const quietGame = "--quiet-game"

// player is a scripted games.Player.
type player struct {
	authtest.Player

	changed func(games.State)
}

func answering(answers ...string) *player { return &player{Player: authtest.Player{Answers: answers}} }

func (p *player) Warn(problem error) { p.Note("warning: %v", problem) }

func (p *player) Changed(s games.State) {
	if p.changed != nil {
		p.changed(s)
	}
}

func (p *player) Passphrase(_ context.Context, again bool) (string, error) {
	p.Note("passphrase %v", again)
	return p.Next()
}

func (p *player) Confirm(_ context.Context, q games.Question) (bool, error) {
	p.Note("confirm: %s", q.Title)
	answer, err := p.Next()
	return answer == "yes", err
}

// A rig is a home that points at a sandbox.
type rig struct {
	*testing.T
	*games.Launcher

	box  *sandbox.Sandbox
	ring authtest.Keyring
	dial web.Dialer
}

func newRig(t *testing.T, box *sandbox.Sandbox, setup sandbox.Setup) *rig {
	t.Cleanup(box.Close)
	r := &rig{T: t, box: box, dial: box.Dial, ring: authtest.Keyring(t.TempDir())}
	root := filepath.Join(t.TempDir(), "Zoë's home")
	r.must(sandboxhome.Write(box, root, setup))
	r.Launcher = games.NewLauncher(home.At(root), r.ring)
	t.Cleanup(r.Close)
	return r
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) configure(id string, change func(*config.Game)) {
	r.must(config.EditGame(r.Home.ConfigFile, id, change))
}

func (r *rig) game(id string) *games.Game {
	c, err := catalog.Load(r.Home, r.dial)
	r.must(err)
	g, err := c.Find(id)
	r.must(err)
	return g
}

// play plays one seat to its end, and checks the story of what the player saw.
func (r *rig) play(id string, seat games.Seat, want string, answers ...string) {
	r.Helper()
	p := answering(answers...)
	seat.Player = p
	p.Note("%s", authtest.Outcome(r.Play(r.game(id), games.Options{}, seat)[0].Wait()))
	authtest.Match(r.T, p.Story(), want)
}

func (r *rig) remembered() (users []string) {
	list, _ := r.Accounts.Load()
	for _, a := range list.Accounts {
		users = append(users, a.User)
	}
	return users
}

func TestGameGetsItsFolderArgumentsAndVariables(t *testing.T) {
	t.Setenv("TTR_STALE", "1")
	t.Setenv("TLOPO_PLAYCOOKIE", "someone else's")
	t.Setenv("INNOCENT", "kept")
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	r.configure("ttr", func(g *config.Game) {
		g.Args.Line = `--title "a b"`
		g.Env = map[string]string{"MINE": "1", "TTR_PLAYCOOKIE": "not the login's"}
	})
	r.play("ttr", games.Seat{User: " code "}, "password | code: … | ok", sandbox.Password, " 246 810 ")

	visit := r.box.Visits()[0]
	if want, _ := filepath.EvalSymlinks(r.game("ttr").Dir); !strings.HasSuffix(visit.Dir, want) && visit.Dir != r.game("ttr").Dir {
		t.Errorf("started in %s", visit.Dir)
	}
	if env := visit.Env; env["MINE"] != "1" || env["INNOCENT"] != "kept" || env["TTR_STALE"]+env["TLOPO_PLAYCOOKIE"] != "" {
		t.Errorf("variables are %v", env)
	}
	if !slices.Equal(visit.Args, []string{sandbox.GameArgument, "--title", "a b"}) || r.remembered() != nil {
		t.Errorf("arguments are %q, and remembered %q", visit.Args, r.remembered())
	}
}

func TestOwnExecutableIsFoundAndMadeExecutable(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	r.configure("tlopo", func(g *config.Game) { g.Command = config.Words{} })
	g := r.game("tlopo")
	r.play("tlopo", alice(), "failed: the game's program "+g.Executables[0]+" was not found in…")
	if n := len(r.box.Requests("")); n != 0 {
		t.Errorf("%d requests for a game that cannot start", n)
	}

	self, _ := os.Executable()
	program, err := os.ReadFile(self)
	r.must(errors.Join(err, os.MkdirAll(g.Dir, 0o700), os.WriteFile(filepath.Join(g.Dir, g.Executables[0]), program, 0o600)))
	r.play("tlopo", games.Seat{User: "alice", Password: sandbox.Password}, "ok")
}

func TestRemembering(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	typed := func(user, password string) games.Seat {
		return games.Seat{User: user, Password: password, Remember: true}
	}

	r.play("ttr", typed("code", "wrong"), "denied: …")
	r.play("ttr", typed("code", sandbox.Password), "code: … | cancelled")
	if r.remembered() != nil || r.ring.Secrets() != nil {
		t.Fatalf("saved before the server accepted: %q", r.remembered())
	}
	r.play("ttr", typed("code", sandbox.Password), "code: … | ok", sandbox.Code)
	r.play("ttr", typed("code", "wrong"), "denied: …")

	authtest.Script(r.box, `{"success":"false","banner":"Closed, open sesame"}`)
	before := len(r.box.Requests("password="))
	r.play("ttr", games.Seat{User: "code"}, "denied: Closed, [hidden]")
	if sent := len(r.box.Requests("password=")) - before; sent != 1 || !slices.Equal(r.ring.Secrets(), []string{sandbox.Password}) {
		t.Errorf("a refused password was sent %d times, leaving %q", sent, r.ring.Secrets())
	}

	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if req.PostFormValue("password") == "changed" {
			req.PostForm.Set("password", sandbox.Password)
		}
		next.ServeHTTP(w, req)
	})
	r.play("ttr", games.Seat{User: "code", Password: "changed"}, "code: … | ok", sandbox.Code)
	if !slices.Equal(r.ring.Secrets(), []string{"changed"}) {
		t.Errorf("an accepted password left %q", r.ring.Secrets())
	}

	r.configure("ttr", func(g *config.Game) { g.APIURL = r.box.Pirates })
	r.play("ttr", games.Seat{User: "code"}, "password | cancelled")
}

func TestLeavingTheQueueKeepsTheAccount(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	p, queued := answering(), make(chan struct{}, 2)
	p.changed = func(s games.State) {
		if s.Stage == games.Queued {
			queued <- struct{}{}
		}
	}
	play := r.Play(r.game("ttr"), games.Options{}, games.Seat{User: "queue", Password: sandbox.Password, Remember: true, Player: p})[0]
	<-queued
	play.Cancel()
	if err := play.Wait(); !errors.Is(err, context.Canceled) || len(r.ring.Secrets()) != 1 || r.box.Visits() != nil {
		t.Errorf("%v, with %q", err, r.ring.Secrets())
	}
}

func TestPlayWorksWithoutAKeyring(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	seat := games.Seat{User: "alice", Password: sandbox.Password, Remember: true}
	r.play("ttr", seat, "ok")
	r.must(os.RemoveAll(string(r.ring)))
	r.play("ttr", games.Seat{User: "alice"}, "password The saved login cannot be read… | warning: … | ok", sandbox.Password)
	r.play("tlopo", seat, "warning: the name alice is remembered, but not its password: …has no keyring… | ok")
	if len(r.remembered()) != 2 {
		t.Errorf("remembered %q", r.remembered())
	}
}

func TestABrokenAccountsFileIsKept(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	path := filepath.Join(r.Home.State, "accounts.json")
	r.must(errors.Join(os.MkdirAll(r.Home.State, 0o700), os.WriteFile(path, []byte("{oops"), 0o600)))
	r.play("ttr", games.Seat{User: "alice", Password: sandbox.Password, Remember: true}, "warning: …accounts.json is damaged… | ok")
	if after, _ := os.ReadFile(path); string(after) != "{oops" || r.ring.Secrets() != nil {
		t.Errorf("the file became %q, and the keyring %q", after, r.ring.Secrets())
	}
}

func TestTheETACountsDownBetweenPolls(t *testing.T) {
	polled := time.Now()
	state := games.State{Stage: games.Queued, Since: polled, Place: auth.Place{Position: 15, ETA: 70 * time.Second}}
	for after, want := range map[time.Duration]string{
		0:                "about 1 min 10 s",
		14 * time.Second: "about 56 s",
		2 * time.Minute:  "any moment now",
	} {
		authtest.Match(t, state.Describe(polled.Add(after)), "15th in line · "+want)
	}
}
