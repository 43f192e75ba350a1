package model

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

// A heldPatch is a patch of Toontown, whose download stops half-way until release is closed.
type heldPatch struct {
	release chan struct{}
	// abandoned gets a value for each download that Porthole has given up.
	abandoned chan struct{}
}

type holdingWriter struct {
	http.ResponseWriter

	hold func()
}

func (w holdingWriter) Write(p []byte) (int, error) {
	n, err := w.ResponseWriter.Write(p)
	_ = http.NewResponseController(w.ResponseWriter).Flush()
	w.hold()
	return n, err
}

func installing(id string) func(*rig) {
	return func(r *rig) {
		known, err := catalog.Load(r.home, r.box.Dial)
		r.must(err)
		g, err := known.Find(id)
		r.must(err)
		_, err = update.Job{Dir: g.Dir, System: string(g.Platform), Source: g.Files, Client: g.Client}.Run(r.Context())
		r.must(err)
	}
}

// newPatchDayRig opens a model whose games were installed before Toontown's patch came out.
func newPatchDayRig(t *testing.T, prepare ...func(*rig)) (*rig, heldPatch) {
	patch := heldPatch{release: make(chan struct{}), abandoned: make(chan struct{}, 10)}
	publish := func(r *rig) {
		r.box.PublishToontown(sandbox.File{Name: "patch.mf", Content: sandbox.Filler("patch", 200e3)})
		r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
			if strings.Contains(req.URL.Path, "patch.mf") {
				defer func() {
					if req.Context().Err() != nil {
						patch.abandoned <- struct{}{}
					}
				}()
				w = holdingWriter{ResponseWriter: w, hold: func() {
					select {
					case <-patch.release:
					case <-req.Context().Done():
					}
				}}
			}
			next.ServeHTTP(w, req)
		})
	}
	prepare = append([]func(*rig){installing("ttr"), installing("tlopo"), publish}, prepare...)
	return newRig(t, sandbox.Setup{ArchiveSize: 1, PlayFor: time.Minute}, prepare...), patch
}

func (r *rig) attemptTitled(title string) Attempt {
	r.Helper()
	g := r.game("ttr", title, func(g Game) bool {
		return len(g.Attempts) == 1 && g.Attempts[0].Title == title && g.Attempts[0].Share > 0
	})
	return g.Attempts[0]
}

func (r *rig) awaitUpToDate(id string) Game {
	r.Helper()
	return r.game(id, "it to be up to date", func(g Game) bool { return g.Files.State == FilesUpToDate })
}

func (r *rig) awaitAbandoned(patch heldPatch) {
	r.Helper()
	r.until("the download to be given up", func(Snapshot) bool { return len(patch.abandoned) > 0 })
}

func (r *rig) awaitEndOfCheck() {
	r.Helper()
	r.until("the check to end", func(Snapshot) (hasEnded bool) {
		r.loop.locked(func() { hasEnded = !r.tab("ttr").Files.updater.IsChecking() })
		return hasEnded
	})
}

// wantNoCheck does what the clock does, and fails if any game is being checked then.
func (r *rig) wantNoCheck() {
	r.Helper()
	r.loop.locked(r.autoUpdate)
	r.loop.locked(func() {
		for id, t := range r.tabs {
			if t.Files.updater.IsChecking() {
				r.Errorf("%s is being checked", id)
			}
		}
	})
}

func TestAPatchIsFetchedWhenItsTabIsFirstShown(t *testing.T) {
	r, patch := newPatchDayRig(t)
	r.attemptTitled("Getting an update")
	close(patch.release)
	g := r.awaitUpToDate("ttr")
	if _, err := os.Stat(filepath.Join(g.Files.Dir, "patch.mf")); err != nil || len(g.Notices)+len(g.Attempts) > 0 {
		t.Errorf("%v, %+v, %+v", err, g.Notices, g.Attempts)
	}
	r.wantNoCheck()
	if n := len(r.box.Requests("patcher.json")); n != 1 {
		t.Errorf("Pirates' manifest was fetched %d times before its tab was shown, with the install's", n)
	}
	r.Presence.SetTab(r.Tab("tlopo"), false)
	r.awaitUpToDate("tlopo")
}

func TestPlayJoinsTheDownloadAndChecksTheManifestItself(t *testing.T) {
	r, patch := newPatchDayRig(t)
	r.attemptTitled("Getting an update")
	r.play("ttr", typed("alice"))
	if joined := r.attemptTitled("Downloading"); joined.User != "alice" {
		t.Errorf("%+v", joined)
	}
	close(patch.release)
	r.stage(games.Running)
	// The manifests are those of the install, the background and Play.
	if manifests, downloads := len(r.box.Requests("patchmanifest")), len(r.box.Requests("patch.mf")); manifests != 3 || downloads != 1 {
		t.Errorf("%d manifests and %d downloads", manifests, downloads)
	}
}

func TestCancelEndsTheDownloadForGood(t *testing.T) {
	for name, attempt := range map[string]func(*rig) Attempt{
		"on its own card": func(r *rig) Attempt { return r.attemptTitled("Getting an update") },
		"after Play has joined": func(r *rig) Attempt {
			r.attemptTitled("Getting an update")
			r.play("ttr", typed("alice"))
			return r.attemptTitled("Downloading")
		},
	} {
		t.Run(name, func(t *testing.T) {
			r, patch := newPatchDayRig(t)
			r.Activity.Cancel(attempt(r).ID)
			r.awaitAbandoned(patch)
			if g := r.idle("ttr"); len(g.Notices) > 0 {
				t.Errorf("%+v", g.Notices)
			}
			r.wantNoCheck()
		})
	}
}

func TestNothingIsFetchedWhileAnyGameRuns(t *testing.T) {
	r, patch := newPatchDayRig(t)
	r.attemptTitled("Getting an update")
	r.play("signal", typed("alice"))
	running := r.stage(games.Running)
	r.awaitAbandoned(patch)
	r.Presence.SetTab(r.Tab("tlopo"), false)
	r.wantNoCheck()

	close(patch.release)
	r.Activity.Stop(running.ID)
	r.awaitUpToDate("ttr")
	r.awaitUpToDate("tlopo")
}

func TestAFailureInTheBackgroundIsQuiet(t *testing.T) {
	r, _ := newPatchDayRig(t, dropEveryRequest)
	r.loop.locked(r.autoUpdate)
	r.awaitEndOfCheck()
	g := r.game("ttr", "a look at the folder", func(g Game) bool { return g.Files.State == FilesInstalled })
	if n := len(r.box.Requests("patchmanifest")); n < 2 {
		t.Error("there was no check")
	}
	if s := r.Snapshot(); len(g.Notices)+len(s.Attempts)+len(s.Warnings)+len(r.handed) > 0 {
		t.Errorf("%+v, %+v, %+v", g.Notices, s.Attempts, s.Warnings)
	}
}

func TestAutoUpdateCanBeTurnedOffAndOn(t *testing.T) {
	r, patch := newPatchDayRig(t)
	r.attemptTitled("Getting an update")
	r.Tab("ttr").Entry.Change(func(g *config.Game) { g.AutoUpdate = config.Off })
	r.awaitAbandoned(patch)
	r.wantNoCheck()

	close(patch.release)
	r.Tab("ttr").Entry.Change(func(g *config.Game) { g.AutoUpdate = config.On })
	r.awaitUpToDate("ttr")
}

func TestUninstallEndsTheDownload(t *testing.T) {
	r, _ := newPatchDayRig(t)
	r.attemptTitled("Getting an update")
	r.must(r.result(func(done func(error)) { r.Tab("ttr").Files.Uninstall(func(_ int, err error) { done(err) }) }))
	r.game("ttr", "it to be gone", func(g Game) bool { return g.Files.State == FilesNotInstalled })
	r.loop.locked(r.autoUpdate)
	r.awaitEndOfCheck()
	if n := len(r.box.Requests("patchmanifest")); n != 2 {
		t.Errorf("%d manifests, with those of the install and the patch", n)
	}
}

func TestNewsOfAnotherTabLooksTheSame(t *testing.T) {
	before := Snapshot{Games: []Game{{Identity: Identity{ID: "ttr"}}, {Identity: Identity{ID: "tlopo"}}}}
	withNews := Snapshot{Games: []Game{before.Games[0], {Identity: Identity{ID: "tlopo"}, Live: Live{Headline: "Open"}}}}
	renamed := Snapshot{Games: []Game{before.Games[0], {Identity: Identity{ID: "tlopo", Name: "Pirates"}}}}
	if !before.LooksLike(withNews, "ttr") || before.LooksLike(withNews, "tlopo") || before.LooksLike(renamed, "ttr") {
		t.Error("only the current tab's game, and the others' tabs, should count")
	}
}
