package games_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"porthole/auth"
	"porthole/auth/mmoadmin"
	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/soak"
	"porthole/internal/release"
)

// cooperativePlayer is a player who gives every right answer.
type cooperativePlayer struct {
	player

	actions int
}

func (p *cooperativePlayer) Code(_ context.Context, r auth.CodeRequest) (string, error) {
	p.Note("%s", r.Message)
	p.actions++
	if strings.Contains(r.Message, "email") {
		return sandbox.EmailCode, nil
	}
	return sandbox.Code, nil
}

func (p *cooperativePlayer) Notice(_ context.Context, notice *auth.Refusal) error {
	p.Note("%s", notice.Message)
	p.actions++
	return nil
}

// A flow is something that a player does from start to end. round tells a second go from the first.
type flow struct {
	name, game string
	deadline   time.Duration
	// files says that the sandbox has game files to install.
	files bool
	// public says that it also makes requests without a secret, which may follow a redirect anywhere.
	public bool
	run    func(r *rig, g *games.Game, p *cooperativePlayer, round int) error
}

func playFlow(game, user string, deadline time.Duration) flow {
	run := func(r *rig, g *games.Game, p *cooperativePlayer, _ int) error {
		seat := games.Seat{User: user, Password: sandbox.Password, Remember: true, Player: p}
		return r.Play(g, games.Options{}, seat)[0].Wait()
	}
	return flow{name: game + " " + user, game: game, deadline: deadline, run: run}
}

func installFlow(game string) flow {
	f := playFlow(game, "alice", 5*time.Minute)
	f.name = game + " install"
	f.files = true
	f.public = true
	return f
}

func registerFlow(game string) flow {
	run := func(r *rig, g *games.Game, _ *cooperativePlayer, round int) error {
		registrar, _ := g.Registrar()
		name := fmt.Sprint("new", round)
		account := auth.NewAccount{User: name, Email: name + "@example.org", Password: sandbox.Password}
		return games.Register(r.Context(), registrar, account, nil)
	}
	return flow{name: game + " register", game: game, deadline: oneWait, public: true, run: run}
}

func consoleFlow(name string, order func(round int) mmoadmin.Order) flow {
	run := func(r *rig, g *games.Game, p *cooperativePlayer, round int) error {
		return r.Operate(g, games.Seat{Password: sandbox.Password, Player: p}, func(ctx context.Context, c mmoadmin.Console) error {
			if order != nil {
				_, err := c.Send(ctx, order(round))
				return err
			}
			for _, ask := range []func() error{
				func() error { _, err := c.Uptime(ctx); return err },
				func() error { _, err := c.Level(ctx, "alice1"); return err },
				func() error { _, err := c.Accounts(ctx, "", 1); return err },
				func() error { _, err := c.Realms(ctx); return err },
				func() error { _, err := c.Summary(ctx); return err },
			} {
				if err := ask(); err != nil {
					return err
				}
			}
			return nil
		}).Wait()
	}
	return flow{name: "console " + name, game: "console", deadline: oneWait, run: run}
}

func statusFlow(game string) flow {
	run := func(r *rig, g *games.Game, _ *cooperativePlayer, _ int) error {
		r.Board(g).Force(r.Context())
		for _, feed := range r.Board(g).View().Feeds {
			if feed.Err != nil {
				return feed.Err
			}
		}
		return nil
	}
	return flow{name: game + " status", game: game, deadline: 2 * oneWait, public: true, run: run}
}

func playThenForget(r *rig, g *games.Game, p *cooperativePlayer, _ int) error {
	seat := games.Seat{User: "alice", Password: sandbox.Password, Remember: true, Player: p}
	if err := r.Play(g, games.Options{}, seat)[0].Wait(); err != nil {
		return err
	}
	warning, err := r.Forget(r.Context(), g, "alice", answering())
	return errors.Join(warning, err)
}

// newVersion is Update now, as far as the installer that is ready to be run.
func newVersion(r *rig, g *games.Game, _ *cooperativePlayer, _ int) error {
	installer := sandbox.Filler("installer", 50e3).Data
	r.box.PublishRelease(sandbox.Release{Version: "99.0.0", Installer: installer})
	list, err := release.Channel{Address: r.box.ReleaseList, PublicKey: sandbox.ReleaseKey()}.Latest(r.Context(), g.Client)
	if err != nil {
		return err
	}
	dir := r.TempDir()
	path, err := list.DownloadInstaller(r.Context(), g.Client, dir, func(float64) {})
	saved, _ := os.ReadFile(path)
	if left, _ := os.ReadDir(dir); err == nil && !bytes.Equal(saved, installer) || err != nil && len(left) > 0 {
		r.Errorf("after %v the folder has %v", err, left)
	}
	return err
}

// oneWait is the wait on a silent server, with time for the steps around it.
const oneWait = 23 * time.Second

var flows = []flow{
	playFlow("ttr", "alice", oneWait), playFlow("ttr", "both", oneWait), playFlow("ttr", "codequeue", time.Minute+oneWait),
	playFlow("tlopo", "arrrmor", oneWait), playFlow("tlopo", "unverified", oneWait),
	playFlow("clash", "toonstep", oneWait), playFlow("clash", "traveller", oneWait), playFlow("signal", "alice", oneWait),
	playFlow("tachyon", "new@example.org", oneWait), playFlow("tachyon", "queue@example.org", oneWait),
	installFlow("ttr"), installFlow("tlopo"), registerFlow("signal"), registerFlow("tachyon"),
	statusFlow("ttr"), statusFlow("tlopo"), statusFlow("clash"),
	consoleFlow("questions", nil),
	consoleFlow("create-account", func(round int) mmoadmin.Order {
		return mmoadmin.CreateAccount{Name: fmt.Sprint("new", round), Password: sandbox.OddPassword}
	}),
	consoleFlow("create-realm", func(round int) mmoadmin.Order {
		return mmoadmin.CreateRealm{Name: fmt.Sprint(round), Password: sandbox.OddPassword, Address: "a", Port: "1"}
	}),
	consoleFlow("ban", func(round int) mmoadmin.Order {
		if round == 0 {
			return mmoadmin.Ban{Name: "bob2"}
		}
		return mmoadmin.Ban{Name: "carol3"}
	}),
	consoleFlow("unban", func(int) mmoadmin.Order { return mmoadmin.Unban{Name: "dave4"} }),
	consoleFlow("gm-level", func(round int) mmoadmin.Order { return mmoadmin.SetLevel{Name: "bob2", Level: fmt.Sprint(9 + round)} }),
	consoleFlow("shutdown", func(int) mmoadmin.Order { return mmoadmin.Shutdown{} }),
	{name: "new version", game: "signal", deadline: oneWait, public: true, run: newVersion},
	// The login may wait on its metadata, and then the revoking has five seconds of its own.
	{name: "clash revoke", game: "clash", deadline: oneWait + 5*time.Second, run: playThenForget},
}

// runCell runs a flow with a fault injected, and then again without it. synctest fails it if a goroutine is left.
func runCell(t *testing.T, f flow, s *faultInjector) {
	synctest.Test(t, func(t *testing.T) {
		box, setup := sandbox.StartInMemory(), sandbox.Setup{}
		if f.files {
			setup = withFiles
		}
		r := newRig(t, box, setup)
		r.dial = s.dial
		s.install(box)
		self, _ := os.Executable()
		r.configure(f.game, func(g *config.Game) { g.Command = config.Words{List: []string{self, quietGame}} })
		g := r.game(f.game)
		p := &cooperativePlayer{}
		began := time.Now()

		err := f.run(r, g, p, 0)
		if took := time.Since(began); took > f.deadline {
			t.Errorf("took %v", took)
		}
		// A shutdown whose connection was cut is reported by what the next request finds.
		if err != nil && (!s.injected.Load() || !s.namedIn(err.Error()) && !strings.Contains(err.Error(), "is still running")) {
			t.Errorf("the message does not name the cause: %v", err)
		}
		if leak := box.Leak(fmt.Sprint(p.Story(), err)); leak != "" || s.dialledElsewhere.Load() && !f.public {
			t.Errorf("showed %q, or followed a redirect with a secret", leak)
		}
		if sent := len(box.Requests(url.QueryEscape(sandbox.Password))) + len(box.Requests(sandbox.Password)); sent > 1+p.actions {
			t.Errorf("the password was sent %d times for %d actions of the player", sent, 1+p.actions)
		}
		if s.at > 0 {
			s.off.Store(true)
			box.RestartConsole()
			time.Sleep(5 * time.Second) // as Clash's feeds ask
			r.must(f.run(r, g, &cooperativePlayer{}, 1))
		}
		r.must(box.CheckFiles(r.Home.Root))
		r.Close()
		time.Sleep(time.Minute) // for the servers' own timers
	})
}

// TestFaultMatrix puts each fault at each exchange of each flow, once or from then on.
// The seed orders the cells, of which a quick run takes the first, and varies where a fault cuts.
func TestFaultMatrix(t *testing.T) {
	type cell struct {
		flow
		fault   fault
		at      int32
		lasting bool
	}
	var cells []cell
	for _, f := range flows {
		var counter faultInjector
		runCell(t, f, &counter)
		for _, fault := range faults {
			count := counter.exchanges.Load()
			if fault.http == nil {
				count = counter.dials.Load()
			}
			for at := range count {
				once := cell{flow: f, fault: fault, at: at + 1}
				lasting := cell{flow: f, fault: fault, at: at + 1, lasting: true}
				cells = append(cells, once, lasting)
			}
		}
	}
	random := rand.New(rand.NewPCG(soak.Seed(t), 0))
	random.Shuffle(len(cells), func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
	runs := soak.Size(150, 10_000)
	t.Logf("%d runs over %d cells", runs, len(cells))
	for i := range runs {
		c, size := cells[i%len(cells)], random.IntN(1<<20)
		t.Run(fmt.Sprintf("%s,%s,%d,%v", c.name, c.fault.name, c.at, c.lasting), func(t *testing.T) {
			t.Parallel()
			runCell(t, c.flow, &faultInjector{fault: c.fault, at: c.at, lasting: c.lasting, size: size})
		})
	}
}
