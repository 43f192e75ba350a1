package games_test

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
)

var withFiles = sandbox.Setup{ArchiveSize: 20e3}

func alice() games.Seat { return games.Seat{User: "alice", Password: sandbox.Password} }

func textFile(name, content string) sandbox.File {
	return sandbox.File{Name: name, Content: sandbox.Pack([]byte(content))}
}

// loginsName makes Toontown's logins name a manifest.
func (r *rig) loginsName(manifest string) {
	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if req.PostFormValue("username") != "" {
			req.URL.RawQuery = "" // key=value lines can be added to
			defer w.Write([]byte("manifest=" + manifest + "\n"))
		}
		next.ServeHTTP(w, req)
	})
}

func TestALoginThatNamesNoManifestLeadsBackToTheUsualOne(t *testing.T) {
	for name, options := range map[string]games.Options{"with an update": {}, "without one": {NoUpdate: true}} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, sandbox.Start(), withFiles)
			g := r.game("ttr")
			expect := func(want string) {
				t.Helper()
				got, _ := os.ReadFile(filepath.Join(g.Dir, "a.mf"))
				if string(got) != want {
					t.Errorf("the game has %q, and should have %q", got, want)
				}
			}
			r.box.PublishToontownAt("content/v1.txt", textFile("a.mf", "v1"))
			r.loginsName("/content/v1.txt")
			r.play("ttr", alice(), "ok")
			expect("v1")

			r.loginsName("")
			r.box.PublishToontown(textFile("a.mf", "v2"))
			seat := alice()
			seat.Player = answering()
			r.must(r.Play(g, options, seat)[0].Wait())
			expect(map[bool]string{false: "v2", true: "v1"}[options.NoUpdate])

			r.box.PublishToontown(textFile("a.mf", "v3"))
			r.must(r.Update(g, games.Options{}, answering()).Wait())
			expect("v3")
		})
	}
}

func TestPlayingWithAnOlderProgramIsSaid(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	r.configure("tlopo", func(g *config.Game) { g.Platform = "linux" })
	r.play("tlopo", alice(), "ok")
	r.box.PublishPirates("linux2", "", textFile("patch.mf", "new"))
	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if strings.HasSuffix(req.URL.Path, "/tlopo.bz2") {
			next = http.NotFoundHandler()
		}
		next.ServeHTTP(w, req)
	})
	r.play("tlopo", alice(), "warning: …does not have tlopo right now… | ok")
}

func TestALoginsManifestIsFollowedAndRemembered(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	r.box.PublishToontownAt("content/beta.txt", sandbox.File{Name: "beta.mf", Content: sandbox.Pack([]byte("beta"))})
	name := r.loginsName
	name("/content/beta")
	r.play("ttr", alice(), "ok")
	if _, err := os.Stat(filepath.Join(r.game("ttr").Dir, "beta.mf")); err != nil {
		t.Error(err)
	}
	r.play("ttr", alice(), "ok")
	if n := len(r.box.Requests("/content/beta")); n != 3 { // without .txt, with it, and with it again at the second Play
		t.Errorf("two plays asked for the named manifest %d times", n)
	}
	name("https://evil.invalid/m")
	r.play("ttr", alice(), "warning: …outside the game's own site… | ok")
	if n := len(r.box.Requests("patchmanifest")); n != 1 {
		t.Errorf("the usual manifest was fetched %d times", n)
	}
	name("/content/patchmanifest.txt")
	r.play("ttr", alice(), "ok")
	if got := update.Inspect(r.game("ttr").Dir).Manifest; got != "" {
		t.Errorf("still following %s", got)
	}
	name("/content/gone")
	r.play("ttr", alice(), "ok")
	if n := len(r.box.Requests("/gone")) + len(r.box.Requests("patchmanifest")); n != 6 {
		t.Errorf("a missing manifest led to %d requests", n)
	}
}

func TestSeveralAccountsShareOneUpdate(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	var seats []games.Seat
	for _, user := range []string{"bob", "banned", "alice"} {
		seats = append(seats, games.Seat{User: user, Password: sandbox.Password, Player: answering()})
	}
	plays := r.Play(r.game("ttr"), games.Options{}, seats...)
	plays[0].Cancel()
	if plays[0].Wait() == nil || plays[1].Wait() == nil || plays[2].Wait() != nil {
		t.Errorf("ended with %v, %v, %v", plays[0].Wait(), plays[1].Wait(), plays[2].Wait())
	}
	logins := r.box.Requests("password=")
	if len(r.box.Requests("patchmanifest")) != 1 || len(logins) != 2 || !strings.HasSuffix(logins[0].Body, "banned") {
		t.Errorf("requests were %+v", r.box.Requests(""))
	}
}

func TestWithoutALinuxBuildTheWindowsOneIsOffered(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if strings.Contains(req.URL.Path, "/linux2/") {
			next = http.NotFoundHandler()
		}
		next.ServeHTTP(w, req)
	})
	r.configure("tlopo", func(g *config.Game) {
		g.Platform = "linux"
		g.Wrapper.Line = "WINEPREFIX=~/.wine boost %command% -w"
	})
	offer, ok := errors.AsType[*config.Suggestion](r.Update(r.game("tlopo"), games.Options{}, answering()).Wait())
	if !ok {
		t.Fatal("nothing was offered")
	}
	r.configure("tlopo", offer.Change)
	g := r.game("tlopo")
	r.must(r.Update(g, games.Options{}, answering()).Wait())
	if got := update.Inspect(g.Dir).Exec; got != "tlopo.exe" || !slices.Equal(g.Wrapper, []string{"boost", "wine"}) {
		t.Errorf("it starts %s with %q", got, g.Wrapper)
	}
}

func TestFeedsLeaveOutWhatIsClosedAndPutTheNewestFirst(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	shown := func(game string) string {
		board := r.Board(r.game(game))
		board.Force(t.Context())
		text := board.View().Headline()
		for _, feed := range board.View().Feeds {
			text += fmt.Sprintf(" %+v", feed.Report.Sections)
		}
		return text
	}
	authtest.Match(t, shown("ttr"), "…practice-v1.1.0…Balloons…practice-v1.0.0…")
	pirates := shown("tlopo")
	authtest.Match(t, pirates, "Open · 311 playing…Stillsea Detail:closed Value:0…GOLD…")
	if strings.Contains(pirates, "SILVER") {
		t.Error("a closed ocean's fleet is shown")
	}
}

func TestTheLoginsConnectionIsOpenedWhileTheManifestIsFetched(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	r.play("ttr", alice(), "ok")
	dials := make(chan struct{}, 10)
	r.dial = func(ctx context.Context, network, address string) (net.Conn, error) {
		dials <- struct{}{}
		return r.box.Dial(ctx, network, address)
	}
	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if strings.Contains(req.URL.Path, "patchmanifest") {
			for range 2 {
				select {
				case <-dials:
				case <-req.Context().Done():
				}
			}
		}
		next.ServeHTTP(w, req)
	})
	r.play("ttr", alice(), "ok")
	if len(dials) > 0 {
		t.Errorf("%d more connections after the manifest", len(dials))
	}
}
