package model

import (
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/gofrs/flock"

	"porthole/auth/mmoadmin"
	"porthole/games"
	"porthole/games/catalog"
	"porthole/gui/internal/model/serverform"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

// gamesInAHome is how many games a sandbox's home has: one of each kind.
var gamesInAHome = len(catalog.BuiltIn()) + len(catalog.Hosted())

// Another Porthole holds both locks until the actions have returned. One that waited for a
// lock would give up before then, and its change would be missing.
func TestActionsDoNotWaitForLocksAndKeepTheirOrder(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice", "bob"))
	locks := []*flock.Flock{
		flock.New(filepath.Join(r.home.Root, ".config.toml.lock")),
		flock.New(filepath.Join(r.home.State, ".accounts.json.lock")),
	}
	for _, lock := range locks {
		r.must(lock.Lock())
	}
	for limit := range 20 {
		r.Config.ChangeSettings(func(s *config.Settings) { s.DownloadLimit = float64(limit) })
	}
	r.Tab("ttr").Accounts.Rename("bob", "Bobby")
	r.Tab("ttr").Accounts.Move("bob", -1, func() {})
	r.Tab("ttr").Accounts.SetGroup("Us", []string{"alice", "bob"})
	if now := r.Snapshot(); now.Settings.DownloadLimit != 0 || len(now.Games[0].Groups) > 0 {
		t.Error("something was saved under another's lock")
	}
	for _, lock := range locks {
		r.must(lock.Close())
	}

	r.close() // it waits for the saves
	r.open()
	now := r.Snapshot()
	game := now.Games[0]
	if now.Settings.DownloadLimit != 19 || game.Accounts[0].Label != "Bobby" || len(game.Group("us")) != 2 {
		t.Errorf("it has %+v, %+v and %+v", now.Settings, game.Accounts, game.Groups)
	}
}

func TestASnapshotReadsNoFile(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice"))
	r.close()
	r.must(os.RemoveAll(r.home.Root))
	if now := r.Snapshot(); len(now.Games) != gamesInAHome || len(now.Games[0].Accounts) != 1 {
		t.Errorf("without its home it has %d games", len(now.Games))
	}
}

func TestAnIdleModelAnnouncesNothing(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice"))
	r.close() // the test's own ticks are then the only ones
	r.Presence.SetTab(r.Tab("signal"), false)
	<-r.Changes()
	r.tick()
	if len(r.Changes()) != 0 {
		t.Error("a tick with no news announced a change")
	}
	r.must(r.launcher.Accounts.Use("ttr", "bob"))
	r.tick()
	if len(r.Changes()) != 1 || len(r.Snapshot().Games[0].Accounts) != 2 {
		t.Error("an account from another Porthole was not announced")
	}
}

func TestEverythingAtOnce(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, remembering("alice", "bob"))
	r.play("ttr", Seat{User: "alice"}, Seat{User: "bob"})
	var others sync.WaitGroup
	for _, act := range []func(){
		func() { r.Tab("tlopo").Entry.Change(func(g *config.Game) { g.Alerts = !g.Alerts }) },
		func() { r.Tab("ttr").Accounts.Move("alice", 1, func() {}) },
		func() { r.Presence.SetTab(r.Tab("ttr"), false) },
		func() { r.Tab("ttr").Feeds.Retry() },
		func() { r.Tab("ttr").Files.Check() },
		func() { r.Snapshot() },
	} {
		others.Go(func() {
			for range 10 {
				act()
			}
		})
	}
	others.Wait()
	r.idle("ttr")
	r.reload()
	if visits, warnings := r.box.Visits(), r.Snapshot().Warnings; len(visits) != 2 || len(warnings) != 0 {
		t.Errorf("%d games started, and the banner has %+v", len(visits), warnings)
	}
}

func TestASettingsFileThatCannotBeReadLeavesNoGame(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	good, err := os.ReadFile(r.home.ConfigFile)
	r.must(err)
	r.must(os.WriteFile(r.home.ConfigFile, []byte("[games.ttr"), 0o600))
	r.reload()
	r.play("ttr", typed("alice"))
	if now := r.Snapshot(); now.ConfigProblem == nil || now.Games != nil || now.Attempts != nil {
		t.Errorf("it has %d games and %+v", len(now.Games), now.Attempts)
	}

	r.must(os.WriteFile(r.home.ConfigFile, append([]byte("colour = 1\n"), good...), 0o600))
	r.reload()
	r.reload()
	if now := r.Snapshot(); now.ConfigProblem != nil || len(now.Games) != gamesInAHome || len(now.Warnings) != 1 {
		t.Errorf("it has %d games and %+v", len(now.Games), now.Warnings)
	}
}

func TestAServersIdentityChangesWithItsAddressAndNotItsFolder(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	identityAfter := func(change func(*config.Game)) Identity {
		r.Tab("signal").Entry.Change(change)
		r.reload()
		return r.identity("signal")
	}
	first := identityAfter(func(*config.Game) {})
	if identityAfter(func(g *config.Game) { g.Dir = "elsewhere" }) != first {
		t.Error("a new folder would lose what is typed on the tab")
	}
	if identityAfter(func(g *config.Game) { g.APIURL = r.box.Pirates }) == first {
		t.Error("a typed password would carry over to another server")
	}
}

func TestAddingAndRemovingAServer(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	kinds := r.Snapshot().ServerKinds
	var protocols []string
	for _, kind := range kinds {
		protocols = append(protocols, kind.Protocol)
	}
	want := []string{"signal", "tachyon", "mmo-admin", "ttr", "tlopo"}
	for _, kind := range catalog.BuiltIn() { // a later game that Porthole installs is offered too
		if kind.Official.Download != "" && !slices.Contains(want, kind.Protocol) {
			want = append(want, kind.Protocol)
		}
	}
	if !slices.Equal(protocols, want) {
		t.Fatalf("the kinds are %q", protocols)
	}
	form := serverform.Form{Kind: kinds[0], Name: "Den", Address: r.box.Signal, CDN: "http://not.shown.invalid"}
	r.must(r.result(func(done func(error)) { r.Config.SaveServer(form, func(_ string, err error) { done(err) }) }))
	r.play("den", Seat{User: "alice", Password: sandbox.Password, Remember: true})
	if game := r.idle("den"); len(game.Accounts) != 1 || game.Entry.CDNURL != "" {
		t.Fatalf("it has %+v and %+v", game.Accounts, game.Entry)
	}

	r.must(r.result(func(done func(error)) { r.Tab("den").Remove(done) }))
	if _, stays := r.Snapshot().Game("den"); stays || r.ring.Secrets() != nil {
		t.Errorf("the keyring holds %q", r.ring.Secrets())
	}
}

func TestRetryingLiveInformation(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, dropEveryRequest)
	allAre := func(state SectionState) func(Game) bool {
		return func(g Game) bool {
			return !slices.ContainsFunc(g.Live.Sections, func(s Section) bool { return s.State != state && s.Key != PacksKey })
		}
	}
	r.game("ttr", "every feed to fail", allAre(SectionFailed))
	r.box.Intercept(nil)
	r.Tab("ttr").Feeds.Retry()
	r.game("ttr", "every feed to answer", allAre(SectionReady))
}

func TestUninstall(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3})
	r.Tab("ttr").Plays.Update(games.Options{})
	r.idle("ttr")
	r.must(r.result(func(done func(error)) { r.Tab("ttr").Files.Uninstall(func(_ int, err error) { done(err) }) }))
	r.game("ttr", "the game to be gone", func(g Game) bool { return g.Files.State == FilesNotInstalled })
}

func TestAConsole(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.Tab("console").Console.SignIn(r.identity("console"), Seat{Password: "a guess"}, func(bool) {})
	r.game("console", "a refusal", func(g Game) bool { return len(g.Notices) == 1 && g.Console.Stage == SignedOut })
	r.Tab("console").Console.SignIn(r.identity("console"), Seat{Password: sandbox.Password}, func(bool) {})
	r.game("console", "the realms", func(g Game) bool { return len(g.Console.Realms.Value) == 2 })

	r.Tab("console").Console.Search("bob", 1)
	r.Tab("console").Console.Send(mmoadmin.Ban{Name: "bob2"})
	r.game("console", "the ban to show", func(g Game) bool {
		found := g.Console.Accounts.Value.Found.Accounts
		return len(found) == 1 && found[0].Banned()
	})

	// The password that was accepted must not go to the server that takes this one's place.
	r.Tab("console").Entry.Change(func(g *config.Game) { g.APIURL = r.box.Signal })
	r.game("console", "the operator to be signed out", func(g Game) bool { return g.Console.Stage == SignedOut })
}

func TestOnlyHTTPSLinksAreOpened(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	for _, link := range []string{"file:///bin/sh", "http://example.org", "calc.exe", "https://example.org/news"} {
		r.Desktop.OpenLink(link)
	}
	if opened := <-r.handed; opened != "https://example.org/news" || len(r.handed) != 0 {
		t.Errorf("it opened %s", opened)
	}
}

func TestActionsOnAGameThatHasGoneFailPlainly(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	for name, action := range map[string]func(done func(error)){
		"Uninstall":  func(done func(error)) { r.Tab("gone").Files.Uninstall(func(_ int, err error) { done(err) }) },
		"OpenFolder": func(done func(error)) { r.Tab("gone").Files.OpenFolder(done) },
		"MakeShortcut": func(done func(error)) {
			r.Tab("gone").Shortcuts.AddToDesktop(Shortcut{User: "alice"}, func(_ string, err error) { done(err) })
		},
	} {
		if err := r.result(action); err == nil {
			t.Errorf("%s did not fail", name)
		}
	}
}

func TestRepairSaysWhyItMustWait(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3})
	r.play("ttr", typed("code"))
	r.question()
	r.Tab("ttr").Plays.Update(games.Options{Repair: true})
	if game, _ := r.Snapshot().Game("ttr"); len(game.Notices) != 1 || len(game.Attempts) != 1 {
		t.Errorf("the tab has %+v and %+v", game.Notices, game.Attempts)
	}
}
