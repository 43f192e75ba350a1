package e2e

import (
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"porthole"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/logs"
)

// A dunstRig is a rig with a window manager and a real notification server, and an invasion that Porthole will tell of.
type dunstRig struct {
	*rig

	dunst *exec.Cmd
}

// newDunstRig starts a dunst whose own time limit for a notification is so many seconds, or none for "0".
func newDunstRig(t *testing.T, seconds string) dunstRig {
	r := dunstRig{rig: newRig(t, sandbox.Setup{PlayFor: 5 * time.Minute})}
	r.watchAnInvasion()
	r.must(r.desk.StartWindowManager())
	r.must(r.desk.StartBus())
	settings := filepath.Join(t.TempDir(), "dunstrc")
	r.must(os.WriteFile(settings, []byte("[global]\nmouse_left_click = do_action\n[urgency_normal]\ntimeout = "+seconds+"\n"), 0o600))
	r.dunst = r.desk.Command("dunst", "-config", settings)
	r.must(r.desk.Launch(r.dunst))
	r.must(r.desk.AwaitService(notificationService))
	return r
}

// watchAnInvasion has Porthole send one notification when it opens.
func (r *rig) watchAnInvasion() {
	r.box.Intercept(func(w http.ResponseWriter, request *http.Request, next http.Handler) {
		if !strings.HasSuffix(request.URL.Path, "/invasions") {
			next.ServeHTTP(w, request)
			return
		}
		io.WriteString(w, `{"invasions": {"Bay": {"type": "Yesman", "progress": "1/9"}}}`)
	})
	r.must(config.EditGame(r.home.ConfigFile, "ttr", func(g *config.Game) { g.Watch = []string{"Yesman"} }))
}

// awaitCount waits until dunst has so many notifications "displayed", or in its "history".
func (r dunstRig) awaitCount(where, want string) {
	r.Helper()
	r.await(want+" "+where, func() bool {
		count, _ := r.run("dunstctl", "count", where)
		return strings.TrimSpace(count) == want
	})
}

func (r dunstRig) clickNotification() {
	r.Helper()
	_, err := r.desk.Do("search", "--sync", "--onlyvisible", "--class", "Dunst", "mousemove", "--window", "%1", "100", "20", "click", "1")
	r.must(err)
}

func (r *rig) awaitWindowInSight(want bool) {
	r.Helper()
	r.await("the window to come or go", func() bool { return (r.desk.Window("Porthole") != "") == want })
}

func TestANotificationHasPortholesNameAndTheDesktopsTimeLimit(t *testing.T) {
	t.Parallel()
	r := newDunstRig(t, "1")
	r.window()
	r.awaitCount("history", "1")
	r.awaitCount("displayed", "0")

	bus, err := dbus.Connect(r.desk.Bus)
	r.must(err)
	defer bus.Close()
	var history []map[string]dbus.Variant
	r.must(bus.Object(notificationService, notificationPath).Call("org.dunstproject.cmd0.NotificationListHistory", 0).Store(&history))
	if got := history[0]; got["appname"].Value() != "Porthole" || got["body"].Value() != "Yesman invasion in Bay" {
		t.Errorf("dunst showed %v", got)
	}
}

func TestNotificationsGoWhenPortholeDoes(t *testing.T) {
	t.Parallel()
	for way, end := range map[string]func(windowProcess){
		"closed":     func(p windowProcess) { p.rig.must(p.rig.desk.AskToClose(p.rig.desk.Window("Porthole"))) },
		"terminated": func(p windowProcess) { p.rig.must(p.Process.Signal(syscall.SIGTERM)) },
		"hung up":    func(p windowProcess) { p.rig.must(p.Process.Signal(syscall.SIGHUP)) },
	} {
		t.Run(way, func(t *testing.T) {
			r := newDunstRig(t, "0")
			p := r.startWindow()
			r.awaitCount("displayed", "1")
			r.must(r.desk.Focus("Porthole"))
			end(p)
			if status := p.awaitStatus(); status != 0 {
				t.Errorf("status %d", status)
			}
			r.awaitCount("displayed", "0")
		})
	}
}

func TestAClickOnANotificationRaisesTheWindow(t *testing.T) {
	t.Parallel()
	for way, putAway := range map[string]func(dunstRig){
		"minimised": func(r dunstRig) { r.onWindow("windowminimize", "--sync", "%1") },
		"hidden":    func(r dunstRig) { r.press("alice", "<Tab>", sandbox.Password, "<Return>") },
	} {
		t.Run(way, func(t *testing.T) {
			r := newDunstRig(t, "0")
			r.must(config.EditSettings(r.home.ConfigFile, func(s *config.Settings) { s.AfterLaunch = "hide" }))
			r.window()
			r.awaitCount("displayed", "1")
			putAway(r)
			r.awaitWindowInSight(false)
			r.clickNotification()
			r.awaitWindowInSight(true)
		})
	}
}

func TestAHungNotificationServerHoldsNothingUp(t *testing.T) {
	t.Parallel()
	for _, hangs := range []string{"before", "after"} {
		t.Run(hangs+" the notification", func(t *testing.T) {
			r := newDunstRig(t, "0")
			hang := func() { r.must(r.dunst.Process.Signal(syscall.SIGSTOP)) }
			defer func() { r.must(r.dunst.Process.Signal(syscall.SIGCONT)) }()
			if hangs == "before" {
				hang()
			}
			quit := r.window()
			if hangs == "after" {
				r.awaitCount("displayed", "1")
				hang()
			}
			r.press("alice", "<Tab>", sandbox.Password, "<Return>")
			r.awaitVisits("alice")
			began := time.Now()
			quit()
			if took := time.Since(began); took > 4*time.Second {
				t.Errorf("it took %v to end", took)
			}
		})
	}
}

func TestANotificationOffersAClickOnlyWhereTheDesktopHasActions(t *testing.T) {
	t.Parallel()
	for capabilities, wantActions := range map[string]string{"body": "", "body actions": "default Show Porthole"} {
		t.Run(capabilities, func(t *testing.T) {
			r := newRig(t, sandbox.Setup{})
			r.watchAnInvasion()
			server := r.serveNotifications(strings.Fields(capabilities))
			r.window()
			r.await("a notification", func() bool { return len(server.details) > 0 })
			got := <-server.details
			if strings.Join(got.actions, " ") != wantActions || got.hints["desktop-entry"].Value() != porthole.App().ID {
				t.Errorf("the notification is %+v", got)
			}
			if icon, err := os.ReadFile(got.icon); err != nil || !strings.HasPrefix(string(icon), "\x89PNG") {
				t.Errorf("its icon is %q: %v", got.icon, err)
			}
		})
	}
}

func TestAClickOnAnotherProgramsNotificationRaisesNothing(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.watchAnInvasion()
	server := r.serveNotifications([]string{"body", "actions"})
	quit := r.window()
	r.awaitLog("notification shown")
	for _, id := range []uint32{notificationID + 1, notificationID} {
		r.must(server.bus.Emit(notificationPath, notificationService+".ActionInvoked", id, "default"))
	}
	r.awaitLog("notification clicked")
	quit()
	if log, _ := os.ReadFile(logs.OwnPath(r.home)); strings.Count(string(log), "notification clicked") != 1 {
		t.Error("both clicks were taken")
	}
}
