package games_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/sandbox"
)

var withFiles = sandbox.Setup{ArchiveSize: 20e3}

func alice() games.Seat { return games.Seat{User: "alice", Password: sandbox.Password} }

func TestALoginsManifestIsFollowedAndRemembered(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	r.box.PublishToontownAt("content/beta.txt", sandbox.File{Name: "beta.mf", Content: sandbox.Pack([]byte("beta"))})
	name := func(manifest string) {
		r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
			if req.PostFormValue("username") != "" {
				req.URL.RawQuery = "" // key=value lines can be added to
				w.Write([]byte("manifest=" + manifest + "\n"))
			}
			next.ServeHTTP(w, req)
		})
	}
	name("/content/beta")
	r.play("ttr", alice(), "ok")
	if _, err := os.Stat(filepath.Join(r.game("ttr").Dir, "beta.mf")); err != nil {
		t.Error(err)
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
