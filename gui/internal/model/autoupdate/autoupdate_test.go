package autoupdate

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/games/update"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/dev/suite"
	"porthole/internal/home"
	"porthole/internal/web"
)

func TestMain(m *testing.M) {
	slog.SetDefault(slog.New(slog.DiscardHandler))
	sandbox.WithEmptyUserFolder(suite.Of(m).Run)
}

// A rig is an updater of an installed game, on a fake clock.
type rig struct {
	*testing.T

	box      *sandbox.Sandbox
	launcher *games.Launcher
	game     *games.Game
	mu       sync.Mutex
	updater  *Updater
	// endings has how each check ended, and in which minute.
	endings authtest.Player
}

func run(t *testing.T, name string, test func(*rig)) {
	authtest.Run(t, name, func(t *testing.T, box *sandbox.Sandbox, _ *web.Client) {
		r := &rig{T: t, box: box, launcher: games.NewLauncher(home.At(t.TempDir()), authtest.Keyring(t.TempDir()))}
		defer r.launcher.Close()
		r.must(sandboxhome.Write(box, r.launcher.Home.Root, sandbox.Setup{ArchiveSize: 1}))
		known, err := catalog.Load(r.launcher.Home, box.Dial)
		r.must(err)
		r.game, err = known.Find("ttr")
		r.must(err)
		r.must(r.launcher.Update(r.game, games.Options{}, absentPlayer{report: func(update.Progress) {}}).Wait())
		began := time.Now()
		r.updater = New(Owner{
			Launcher: r.launcher,
			Life:     t.Context(),
			Go:       func(work func()) { go work() },
			Change:   r.locked,
			Ended:    func(isUpToDate bool) { r.endings.Note("%d %v", time.Since(began)/time.Minute, isUpToDate) },
		})
		test(r)
	})
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) locked(use func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	use()
}

// tickFor stands in for the model's clock.
func (r *rig) tickFor(length time.Duration) {
	for end := time.Now().Add(length); time.Now().Before(end); time.Sleep(time.Second) {
		r.locked(func() { r.updater.StartIfDue(r.game) })
	}
	synctest.Wait()
}

func (r *rig) wantEndings(want string) {
	r.Helper()
	authtest.Match(r.T, r.endings.Story(), want)
}

func (r *rig) isDownloading() (isUnderWay bool) {
	r.locked(func() { isUnderWay = r.updater.IsWorthShowing() })
	return isUnderWay
}

func (r *rig) publishPatch() {
	r.box.PublishToontown(sandbox.File{Name: "patch.mf", Content: sandbox.Filler("patch", 200e3)})
}

// publishSlowPatch publishes one that takes 20 seconds within the download limit.
func (r *rig) publishSlowPatch() {
	r.publishPatch()
	r.launcher.SetDownloadLimit(0.01)
}

func (r *rig) hasPatch() bool {
	_, err := os.Stat(filepath.Join(r.game.Dir, "patch.mf"))
	return err == nil
}

func TestPace(t *testing.T) {
	run(t, "at once and every 15 minutes", func(r *rig) {
		r.tickFor(20 * time.Minute)
		r.publishPatch()
		r.tickFor(20 * time.Minute)
		r.wantEndings("0 true | 15 true | 30 true")
		if manifests := len(r.box.Requests("patchmanifest")); manifests != 4 || !r.hasPatch() {
			r.Errorf("an install and three checks fetched %d manifests; the patch is there: %v", manifests, r.hasPatch())
		}
	})
	run(t, "with no server", func(r *rig) {
		authtest.Script(r.box, "404 gone")
		r.tickFor(40 * time.Minute)
		r.wantEndings("0 false | 15 false | 30 false")
	})
	run(t, "with a bad file on the server", func(r *rig) {
		bad := sandbox.Filler("patch", 40e3)
		bad.Data = []byte("not what the archive holds")
		r.box.PublishToontown(sandbox.File{Name: "patch.mf", Content: bad})
		r.tickFor(12 * time.Hour)
		r.publishPatch()
		r.tickFor(4 * time.Hour)
		r.wantEndings("0 false | 30 false | 90 false | 210 false | 450 false | 690 false | 930 true | 945 true")
	})
	run(t, "after the player's own update", func(r *rig) {
		r.locked(func() { r.updater.NotePlayersUpdate(update.Finishing, nil) })
		r.tickFor(20 * time.Minute)
		r.wantEndings("15 true")
	})
	run(t, "after a Play that was cancelled before any download", func(r *rig) {
		r.locked(func() { r.updater.NotePlayersUpdate(update.Checking, context.Canceled) })
		r.tickFor(20 * time.Minute)
		r.wantEndings("15 true")
	})
}

func TestItNeverBeginsAnInstall(t *testing.T) {
	for name, remove := range map[string]func(dir string) error{
		"with no folder":             os.RemoveAll,
		"in another launcher's copy": func(dir string) error { return os.RemoveAll(filepath.Join(dir, ".porthole")) },
		"after an uninstall that was cut short": func(dir string) error {
			const record = `{"version":1,"data":{"exec":"TTREngine","mixed":true,"files":{"TTREngine":{}}}}`
			return os.WriteFile(filepath.Join(dir, ".porthole", "installed.json"), []byte(record), 0o600)
		},
		"after the game was deleted by hand": func(dir string) error {
			files, err := filepath.Glob(filepath.Join(dir, "[^.]*"))
			for _, file := range files {
				_ = os.RemoveAll(file)
			}
			return err
		},
	} {
		run(t, name, func(r *rig) {
			r.must(remove(r.game.Dir))
			before := len(r.box.Requests(""))
			r.tickFor(time.Hour)
			r.wantEndings("")
			if requests := len(r.box.Requests("")) - before; requests != 0 {
				r.Errorf("%d requests", requests)
			}
		})
	}
}

func TestStopping(t *testing.T) {
	for name, c := range map[string]struct {
		stop        func(*Updater)
		wantEndings string
	}{
		"Interrupt leaves it due":   {(*Updater).Interrupt, "0 false | 0 true | 15 true"},
		"Cancel holds":              {(*Updater).Decline, "0 false"},
		"so does cancelling Play":   {func(u *Updater) { u.NotePlayersUpdate(update.Waiting, context.Canceled) }, "0 false"},
		"until the player updates":  {func(u *Updater) { u.Decline(); u.NotePlayersUpdate(update.Finishing, nil) }, "0 false | 15 true"},
		"or until it is turned off": {func(u *Updater) { u.Decline(); u.Reset() }, "0 false | 0 true | 15 true"},
	} {
		run(t, name, func(r *rig) {
			r.publishSlowPatch()
			r.tickFor(10 * time.Second)
			if !r.isDownloading() || r.hasPatch() {
				r.Fatal("the download is not half-way")
			}
			r.locked(func() { c.stop(r.updater) })
			if r.isDownloading() {
				r.Error("it still shows")
			}
			synctest.Wait()
			r.tickFor(20 * time.Minute)
			r.wantEndings(c.wantEndings)
			var ranges []bool
			for _, request := range r.box.Requests("patch.mf") {
				ranges = append(ranges, request.Header.Get("Range") != "")
			}
			if wasResumed := fmt.Sprint(ranges) == "[false true]"; wasResumed != strings.HasSuffix(c.wantEndings, "true") {
				r.Errorf("the requests for the patch had ranges: %v", ranges)
			}
		})
	}
}

func TestItMakesWayOnlyUntilItDownloads(t *testing.T) {
	run(t, "while it waits for the manifest", func(r *rig) {
		r.box.Intercept(func(_ http.ResponseWriter, req *http.Request, _ http.Handler) { <-req.Context().Done() })
		r.tickFor(time.Second)
		if r.isDownloading() {
			r.Error("a check shows as a download")
		}
		r.locked(r.updater.InterruptUnlessDownloading)
		time.Sleep(time.Minute)
		r.wantEndings("")
	})
	run(t, "while it downloads", func(r *rig) {
		r.publishSlowPatch()
		r.tickFor(time.Second)
		r.locked(r.updater.InterruptUnlessDownloading)
		time.Sleep(time.Minute)
		r.wantEndings("0 true")
	})
}
