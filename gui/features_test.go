package gui

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"

	"porthole/auth/accounts"
	"porthole/games/catalog"
	"porthole/gui/internal/tabbar"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

func remembering(users ...string) func(*rig) {
	return func(r *rig) {
		store := accounts.Open(r.home.State, r.ring)
		for _, user := range users {
			r.must(store.Use("ttr", user))
			account := accounts.Account{Game: "ttr", User: user, Origin: web.Origin(r.box.Toontown)}
			r.must(store.SaveSecret(r.Context(), account, sandbox.Password))
		}
	}
}

func (r *rig) handed(want string) {
	r.Helper()
	r.until(want, func() bool { return len(r.opened) > 0 })
	if got := <-r.opened; !strings.HasPrefix(got, want) {
		r.Errorf("the desktop got %q, want %q", got, want)
	}
}

func TestLiveInformation(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, func(r *rig) {
		r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
			switch req.URL.Path {
			case "/api/invasions":
				next = http.NotFoundHandler()
			case "/api/sillymeter":
				<-req.Context().Done()
			}
			next.ServeHTTP(w, req)
		})
	})
	if len(r.box.Requests("")) != 0 {
		t.Error("a feed was asked before the window was up")
	}
	r.see("Open · 1,432 playing")
	r.see("every ride is free")
	r.tap("Invasions")
	r.see("Could not load this")
	r.tap("Silly Meter")
	r.see("Loading…")
	r.tap("Districts")
	r.see("Bubble Bay")
	r.login("ttr", "alice", false)
	r.idle()
	hidden, again := r.box.Requests("/shards"), r.box.Requests("/api/status")
	if len(hidden) != 0 || len(again) != 1 || len(r.box.Visits()) != 1 {
		t.Errorf("%d requests for another tab, and %d for the status", len(hidden), len(again))
	}
}

func TestPlayWhenItOpensAndNotifications(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("queue"), func(r *rig) { r.box.SetOptions(sandbox.Options{Closed: true}) })
	r.see("paint dries")
	r.tap("Play when it opens")
	r.see("Waiting for it to open")
	if n := len(r.box.Requests("password=")); n != 0 {
		t.Fatalf("%d logins while closed", n)
	}
	r.box.SetOptions(sandbox.Options{})
	known, err := catalog.Load(r.home, r.box.Dial)
	r.must(err)
	r.launcher.Board(known.Games[0]).Force(t.Context())
	r.handed("The game is open.")
	r.handed("Your turn has come.")
	r.idle()

	r.w.enterForeground()
	r.press("<Return>")
	r.idle()
	if len(r.opened) != 0 {
		t.Errorf("notified in the foreground: %s", <-r.opened)
	}
}

func TestSettings(t *testing.T) {
	t.Setenv(scaleVariable, "")
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3})
	r.tap("Install now")
	r.see("The game is ready")
	shot := filepath.Join(r.home.Games, "ttr", "screenshot.png")
	r.write(shot, "mine")

	r.openForm("Game settings")
	r.press("<Tab>", "<Tab>", "<Tab>", "-a 'b c'", "<Tab>", "oops", "<Return>")
	r.tap("Save")
	r.see("NAME=value, unlike oops")
	r.field("Variables").Replace("A=1\n\nB=x=y")
	r.tap("Save")
	r.formIsSaved()
	r.login("ttr", "alice", false)
	r.idle()
	if visit := r.box.Visits()[0]; visit.Env["B"] != "x=y" || visit.Args[2] != "b c" {
		t.Errorf("the game got %q and B=%s", visit.Args, visit.Env["B"])
	}

	r.openForm("Game settings")
	r.tap("Uninstall")
	r.tap("Uninstall")
	r.see("Deleted")
	if left, _ := os.ReadDir(filepath.Dir(shot)); len(left) != 1 {
		t.Errorf("left %v", left)
	}
	r.tap("Hide this tab")
	r.seeNo("[Toontown Rewritten]")

	r.w.navigator.show(tabbar.Key{Kind: tabbar.Settings})
	r.tap("Light")
	r.seeNo("[200%]") // it would not fit the screen
	r.tap("150%")
	r.tap("Toontown Rewritten")
	test.Type(r.field("Download limit"), "2,5")
	r.reload()
	cfg, err := config.Load(r.home.ConfigFile)
	r.must(err)
	want := config.Settings{Theme: "light", Scale: 1.5, DownloadLimit: 2.5}
	if cfg.Settings != want || cfg.Game("ttr").Hidden || r.w.appearance.theme.Mode != "light" {
		t.Errorf("settings are %+v", cfg.Settings)
	}

	r.tap("About")
	r.see("not affiliated with any game")
	r.press("<Escape>")
	r.tap("Save a support bundle")
	r.see("porthole-support-")
}

func TestTheWindowMakesWayForTheGame(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("alice"))
	r.changeSettings(func(s *config.Settings) { s.AfterLaunch = "hide" })
	r.tap("Play as alice")
	r.until("the window to hide", func() bool { return r.isHidden() })
	r.tap("Stop")
	r.tap("Stop the game")
	r.until("the window to come back", func() bool { return !r.isHidden() })

	r.changeSettings(func(s *config.Settings) { s.AfterLaunch = "close" })
	r.tap("Play as alice")
	r.until("the window to close", func() bool { return r.w.isClosed() })
	r.close()
	if len(r.launcher.Runs.Running()) != 1 {
		t.Error("the game went with the window")
	}
}

func TestPassphraseInPlaceOfAKeyring(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, func(r *rig) { r.ring = "" })
	r.login("ttr", "alice", true)
	r.tap("Use a passphrase…")
	r.press("a few words", "<Tab>", "a few", "<Return>")
	r.see("not the same")
	r.press(" words", "<Return>")
	r.until("the password to be saved", func() bool {
		listed := r.w.snapshot.Games[0].Accounts
		return len(listed) > 0 && listed[0].IsSaved
	})
	r.idle()

	r.restart()
	r.tap("Play as alice")
	r.see("Unlock your saved logins")
	r.press("a few words", "<Return>")
	r.idle()
	r.tap("Play as alice")
	r.idle()
	if n := len(r.box.Visits()); n != 3 {
		t.Errorf("%d games started", n)
	}
}

func TestAGroupsTroubleIsSeenAndCanBeSkipped(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3, PlayFor: time.Minute}, remembering("banned", "bob"))
	r.changeSettings(func(s *config.Settings) { s.AfterLaunch = "close" })
	r.tap("Install now")
	r.see("The game is ready")
	r.notFound("patchmanifest")
	r.tickRow("banned")
	r.tickRow("bob")
	r.tap("Play as banned and bob")
	r.idle()
	if n := strings.Count(r.screen(), "[Play anyway]"); n != 1 {
		t.Errorf("%d offers", n)
	}
	r.tap("Play anyway")
	r.see("Playing")
	r.see("banned: This account")
	if r.w.isClosed() {
		t.Error("the window closed over a refusal")
	}
}

func TestTheSectionsStayOnOneRow(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, showingOnly("ttr"))
	if first, last := r.button("News"), r.button("Packs"); first.Position().Y != last.Position().Y {
		t.Error("the sections take two rows")
	}
	r.seeNo("[More]")
	r.w.native.Resize(leastSize)
	r.w.redraw()
	r.seeNo("[Updates]")
}
