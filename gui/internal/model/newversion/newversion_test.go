package newversion

import (
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"porthole/internal/config"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/release"
	"porthole/internal/web"
)

// A rig is a watcher on a fake clock, to which version 99.0.0 has been announced.
type rig struct {
	*testing.T
	*Watcher

	box      *sandbox.Sandbox
	owner    Owner
	settings config.Settings
	// done has what was opened, run and restarted.
	done authtest.Player
}

func run(t *testing.T, name string, test func(*rig)) {
	slog.SetDefault(slog.New(slog.DiscardHandler))
	authtest.Run(t, name, func(t *testing.T, box *sandbox.Sandbox, _ *web.Client) {
		r := &rig{T: t, box: box}
		r.announce("99.0.0")
		r.owner = Owner{
			Channel: release.Channel{Address: box.ReleaseList, PublicKey: sandbox.ReleaseKey()},
			Memory:  release.Memory{State: t.TempDir()},
			Dial:    box.Dial,
			RunInstaller: func(path string) error {
				content, err := os.ReadFile(path)
				r.done.Note("ran %s", content)
				return err
			},
			OpenLink:  func(address string) { r.done.Note("opened %s", address) },
			Life:      t.Context(),
			Go:        func(work func()) { go work() },
			GoInOrder: func(work func()) { work() },
			Changed:   func() {},
			Installed: func() { r.done.Note("restart") },
		}
		test(r)
	})
}

func (r *rig) announce(version string) {
	r.box.PublishRelease(sandbox.Release{Version: version, Notes: "Better.", Installer: []byte("setup " + version)})
}

// open stands in for a start of the window, which stays open for some time.
func (r *rig) open(length time.Duration) {
	r.Watcher = New(r.owner)
	r.stayOpen(length)
}

func (r *rig) stayOpen(length time.Duration) {
	for end := time.Now().Add(length); time.Now().Before(end); time.Sleep(time.Minute) {
		r.Tick(r.settings)
	}
}

func (r *rig) want(stage Stage, version string, checks int) {
	r.Helper()
	synctest.Wait()
	if offer, got := r.Offer(), len(r.box.Requests(".minisig")); offer.Stage != stage || offer.Version != version || got != checks {
		r.Errorf("the offer is %+v after %d checks, want stage %d of %q after %d", offer, got, stage, version, checks)
	}
}

func TestChecking(t *testing.T) {
	run(t, "once a day, however often the window is opened", func(r *rig) {
		for range 23 {
			r.open(time.Hour)
			r.want(Offered, "99.0.0", 1)
		}
		r.announce("99.1.0")
		r.stayOpen(2 * time.Hour)
		r.want(Offered, "99.1.0", 2)
	})
	run(t, "as soon as there is a network", func(r *rig) {
		r.owner.Dial = func(context.Context, string, string) (net.Conn, error) { return nil, &net.DNSError{IsNotFound: true} }
		r.open(time.Minute)
		r.want(None, "", 0)
		r.owner.Dial = r.box.Dial
		r.open(time.Minute)
		r.want(Offered, "99.0.0", 1)
	})
	run(t, "Later lasts for a day from the press", func(r *rig) {
		r.open(23 * time.Hour)
		r.Later()
		r.want(None, "", 1)
		r.open(23 * time.Hour)
		r.want(None, "", 1)
		r.stayOpen(2 * time.Hour)
		r.want(Offered, "99.0.0", 2)
	})
	run(t, "Skip lasts until the next version", func(r *rig) {
		r.open(time.Hour)
		r.Skip()
		r.Skip()
		r.open(25 * time.Hour)
		r.want(None, "", 2)
		r.announce("99.0.1")
		r.open(24 * time.Hour)
		r.want(Offered, "99.0.1", 3)
	})
	run(t, "never when it is turned off", func(r *rig) {
		r.open(time.Hour)
		r.settings.CheckVersion = config.Off
		r.stayOpen(72 * time.Hour)
		r.want(None, "", 1)
	})
	run(t, "never in a build without a key", func(r *rig) {
		r.owner.Channel.PublicKey = ""
		r.open(72 * time.Hour)
		if requests := r.box.Requests(""); r.CanCheck() || len(requests) > 0 {
			r.Errorf("%+v", requests)
		}
	})
	run(t, "a forged list shows nothing, and is not asked for again that day", func(r *rig) {
		r.box.PublishRelease(sandbox.Release{Version: "99.0.0", IsForged: true})
		r.open(23 * time.Hour)
		r.want(None, "", 1)
	})
}

func TestUpdateNow(t *testing.T) {
	run(t, "runs the installer once, and leaves nothing", func(r *rig) {
		r.open(time.Hour)
		r.Update()
		r.Update()
		r.want(Installed, "99.0.0", 2)
		authtest.Match(r.T, r.done.Story(), "ran setup 99.0.0 | restart")
		if left, _ := os.ReadDir(r.owner.Memory.DownloadDir()); len(left) > 0 {
			r.Error("the installer is still there")
		}
	})
	run(t, "is not offered again by the window that has installed it", func(r *rig) {
		r.open(time.Hour)
		r.Update()
		r.want(Installed, "99.0.0", 2)
		r.Later()
		r.stayOpen(26 * time.Hour)
		r.want(None, "", 3)
	})
	run(t, "opens the page where there is no installer", func(r *rig) {
		r.owner.RunInstaller = nil
		r.open(time.Hour)
		r.Update()
		r.want(Offered, "99.0.0", 1)
		authtest.Match(r.T, r.done.Story(), "opened "+sandbox.ReleasePage)
	})
	run(t, "can be cancelled", func(r *rig) {
		r.open(time.Hour)
		r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
			if strings.HasSuffix(req.URL.Path, ".exe") {
				<-req.Context().Done()
			}
			next.ServeHTTP(w, req)
		})
		r.Update()
		r.want(Downloading, "99.0.0", 2)
		r.Cancel()
		r.want(Offered, "99.0.0", 2)
		if problem := r.Offer().Problem; problem != nil || r.done.Story() != "" {
			r.Errorf("%+v, %s", problem, r.done.Story())
		}
	})
	for want, spoil := range map[string]func(*rig){
		"…cannot be sure that this update is genuine…": func(r *rig) {
			r.box.PublishRelease(sandbox.Release{Version: "99.0.0", IsForged: true})
		},
		"A download came out damaged.":     func(r *rig) { r.box.PutReleaseFile("porthole-99.0.0-windows-setup.exe", []byte("other")) },
		"…no longer on offer.":             func(r *rig) { r.announce("0.0.1") },
		"The newer Porthole is no longer…": func(r *rig) { r.announce("98.0.0") },
		"The disk is too full for the new version…": func(r *rig) {
			r.Watcher.owner.RunInstaller = func(string) error { return &fs.PathError{Op: "write", Err: syscall.ENOSPC} }
		},
		"Something went wrong.": func(r *rig) {
			r.Watcher.owner.RunInstaller = func(string) error { return errors.New("exit status 2") }
		},
	} {
		run(t, want, func(r *rig) {
			r.open(time.Hour)
			spoil(r)
			r.Update()
			r.want(Offered, "99.0.0", 2)
			authtest.Match(r.T, r.Offer().Problem.Text+r.done.Story(), want)
		})
	}
}
