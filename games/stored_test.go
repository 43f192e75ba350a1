package games_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gofrs/flock"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/games/update"
	"porthole/internal/companion"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/release"
)

// The homes in testdata were written by released versions, against the sandbox in memory.
// Every later version must open each of them whole, so none may ever be edited.
func storedHome(t *testing.T, name string) *rig {
	r := newRig(t, sandbox.StartInMemory(), withFiles)
	r.must(os.RemoveAll(r.Home.Root))
	r.must(os.CopyFS(r.Home.Root, os.DirFS(filepath.Join("testdata", name))))
	r.box.PublishToontown(sandbox.File{Name: "phase_3.mf", Content: sandbox.Pack([]byte("toons"))})
	return r
}

func TestHomeOfFormat1OpensWhole(t *testing.T) {
	r := storedHome(t, "home-1")
	cat, err := catalog.Load(r.Home, r.box.Dial)
	r.must(err)
	den := config.Game{
		ID: "den", Protocol: "signal", Name: "Zoë's Den", Note: "Hello", APIURL: "127.0.0.1:4", TokenEnv: "DEN_TOKEN",
		Wrapper: config.Words{List: []string{}}, Args: config.Words{Line: "--fast"}, Env: map[string]string{"A": "1"},
		Hidden: true, Alerts: true,
	}
	settings := config.Settings{DownloadLimit: 2.5, Theme: "dark", Scale: 1.25, AfterLaunch: "hide"}
	if cfg := cat.Config; cfg.Warnings != nil || cfg.Settings != settings || !reflect.DeepEqual(cfg.Game("den"), den) {
		t.Errorf("the configuration is %+v", cfg)
	}

	list, err := r.Accounts.Load()
	r.must(err)
	last, _ := list.LastUsed("ttr")
	own := list.Of("ttr")
	family := list.Group("ttr", "family")
	if len(own) != 2 || own[0].Nickname != "Mum" || last.User != "bob" || !last.HasSecret(r.game("ttr").Origin) || len(family) != 2 {
		t.Errorf("the accounts are %+v", list)
	}
	if played := r.Runs.Played("ttr")["alice"]; played != 2*time.Second {
		t.Errorf("alice has played %v", played)
	}
	r.play("den", games.Seat{User: "alice"}, "passphrase false | ok", "a few words")

	var result *update.Result
	p := answering()
	p.changed = func(s games.State) { result = s.Updated }
	r.must(r.Update(r.game("ttr"), games.Options{}, p).Wait())
	removed, err := update.Uninstall(t.Context(), r.game("ttr").Dir)
	if *result != (update.Result{Files: 1}) || removed != 1 || err != nil {
		t.Errorf("the install gave %+v, and %d files were known as ours", result, removed)
	}

	// Pirates was killed in the middle of a commit.
	_, release, err := update.Hold(t.Context(), r.game("tlopo").Dir)
	r.must(err)
	release()
	if program, _ := os.ReadFile(filepath.Join(r.game("tlopo").Dir, "tlopo")); string(program) != "pirates" {
		t.Errorf("the commit left %q", program)
	}

	r.box.Close()
	board := r.Board(r.game("clash"))
	board.Force(t.Context())
	if headline := board.View().Headline(); !strings.HasPrefix(headline, "Open · 655 playing") {
		t.Errorf("the cache gave %q", headline)
	}
}

func TestFilesFromANewerVersionAreLeftAlone(t *testing.T) {
	r := storedHome(t, "home-1")
	const newer = `{"version": 99, "data": "of another shape"}`
	var files []string
	r.must(filepath.WalkDir(r.Home.Root, func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".json" {
			files = append(files, path)
			err = os.WriteFile(path, []byte(newer), 0o600)
		}
		return err
	}))

	r.play("den", games.Seat{User: "alice", Password: sandbox.Password, Remember: true}, "warning: …newer Porthole… | ok")
	r.play("ttr", alice(), "failed: …newer Porthole…")
	r.play("tlopo", alice(), "failed: …newer Porthole…")
	r.configure("clash", func(g *config.Game) {
		self, _ := os.Executable()
		g.Command = config.Words{List: []string{self, quietGame}}
	})
	r.play("clash", alice(), "warning: … | ok")
	r.Board(r.game("clash")).Force(t.Context())
	_, uninstall := update.Uninstall(t.Context(), r.game("ttr").Dir)
	unlock := r.Accounts.Unlock("a few words")
	removePassphrase := r.Accounts.RemovePassphrase()
	setNickname := r.Accounts.SetNickname("ttr", "bob", "B")
	for _, err := range []error{uninstall, unlock, removePassphrase, setNickname} {
		if err == nil || !strings.Contains(err.Error(), "newer Porthole") {
			t.Errorf("got %v", err)
		}
	}
	for _, path := range files {
		if after, _ := os.ReadFile(path); string(after) != newer {
			t.Errorf("%s became %s", path, after)
		}
	}
	if len(files) != 7 {
		t.Errorf("the home has these files: %q", files)
	}
}

// This home has each file and member that 0.2 has added. It was written in another place, so it is also a home that has moved.
func TestHomeOfTheSecondReleaseOpensWhole(t *testing.T) {
	r := storedHome(t, "home-0.2")
	r.must(os.CopyFS(string(r.ring), os.DirFS("testdata/keyring-0.2")))
	cfg, err := config.Load(r.Home.ConfigFile)
	r.must(err)
	ttr := cfg.Game("ttr")
	switches := []config.Switch{cfg.CheckVersion, ttr.AutoUpdate, ttr.TaskAlerts, ttr.Companion}
	if cfg.Warnings != nil || !slices.Equal(switches, []config.Switch{config.Off, config.Off, config.Off, config.On}) {
		t.Errorf("the configuration is %+v", cfg)
	}

	album := companion.NewAlbum("ttr", companion.Store{State: r.Home.State}, nil)
	album.Update(t.Context(), nil, []string{"alice"}, nil)
	if toon := album.LastToons()["alice"]; toon.Name != "Dizzy" {
		t.Errorf("alice's toon is %+v", toon)
	}
	if news, isOffered := (release.Memory{State: r.Home.State}).Offer(); !isOffered || news.Notes != "Better." {
		t.Errorf("the news is %+v", news)
	}

	// A record is read only while its keeper holds the lock.
	records, _ := filepath.Glob(filepath.Join(r.Home.State, "runs", "*.json"))
	keeper := flock.New(strings.TrimSuffix(records[0], ".json") + ".lock")
	r.must(keeper.Lock())
	if runs := r.Runs.Running(); len(runs) != 1 || runs[0].Keeper == 0 || runs[0].Dir != "/home/player/porthole/games/ttr" {
		t.Errorf("the runs are %+v", runs)
	}
	r.must(keeper.Close())

	r.configure("ttr", func(g *config.Game) {
		self, _ := os.Executable()
		g.Command = config.Words{List: []string{self, quietGame}}
	})
	r.play("ttr", games.Seat{User: "alice"}, "ok")
	removed, err := update.Uninstall(t.Context(), r.game("ttr").Dir)
	if downloads := r.box.Requests(".bz2"); len(downloads) > 0 || removed != 2 || err != nil {
		t.Errorf("after %d downloads, %d files were known as ours, with the retired one: %v", len(downloads), removed, err)
	}
}
