package games_test

import (
	"context"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

// A slowTypist has every password ready at the same moment, 70 s after the fake clock's start.
type slowTypist struct{ player }

func (*slowTypist) Password(context.Context, string) (string, error) {
	time.Sleep(time.Until(time.Date(2000, 1, 1, 0, 1, 10, 0, time.UTC)))
	return "a guess", nil
}

func TestLoginsAreSpacedAndWaitForTheGameToOpen(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, sandbox.StartInMemory(), sandbox.Setup{})
		r.box.SetOptions(sandbox.Options{Closed: true})
		time.AfterFunc(45*time.Second, func() { r.box.SetOptions(sandbox.Options{}) })
		var mu sync.Mutex
		var logins []time.Duration
		began := time.Now()
		r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
			mu.Lock()
			if req.Method == http.MethodPost {
				logins = append(logins, time.Since(began).Truncate(2*time.Second))
			}
			mu.Unlock()
			next.ServeHTTP(w, req)
		})
		var seats []games.Seat
		for _, user := range []string{"a", "b", "c"} {
			seats = append(seats, games.Seat{User: user, Player: &slowTypist{}})
		}
		for _, play := range r.Play(r.game("ttr"), games.Options{WhenOpen: true}, seats...) {
			_ = play.Wait()
		}
		want := []time.Duration{70 * time.Second, 72 * time.Second, 74 * time.Second}
		if !slices.Equal(logins, want) || len(r.box.Requests("/status")) != 3 {
			t.Errorf("logins at %v, after %d looks at the status", logins, len(r.box.Requests("/status")))
		}
	})
}

func TestThePassphraseIsAskedOnceForEachStart(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	r.configure("signal", func(g *config.Game) { g.Command = config.Words{} })
	r.must(os.RemoveAll(string(r.ring)))
	r.must(r.Accounts.CreatePassphrase("a few words"))
	r.play("signal", games.Seat{User: "alice", Password: sandbox.Password, Remember: true}, "ok")

	r.Launcher = games.NewLauncher(r.Home, r.ring)
	r.play("signal", games.Seat{User: "alice"}, "passphrase false | cancelled")
	r.play("signal", games.Seat{User: "alice"}, "passphrase false | passphrase true | ok", "wrong words", "a few words")
	r.play("signal", games.Seat{User: "alice"}, "ok")
	r.must(r.box.CheckFiles(r.Home.Root))

	r.Launcher = games.NewLauncher(r.Home, r.ring)
	_, err := r.Forget(t.Context(), r.game("signal"), "alice", answering())
	r.must(err)
	if left, _ := os.ReadFile(r.Home.State + "/secrets.json"); !strings.Contains(string(left), `"secrets": {}`) {
		t.Errorf("Forget left %s", left)
	}
}
