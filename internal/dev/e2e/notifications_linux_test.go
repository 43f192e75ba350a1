package e2e

import (
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

const (
	notificationService = "org.freedesktop.Notifications"
	notificationPath    = "/org/freedesktop/Notifications"
	// notificationID is what a notifier calls every notification.
	notificationID uint32 = 1
)

// A notifier is a desktop's notification service.
type notifier struct {
	bus          *dbus.Conn
	capabilities []string
	bodies       chan string
	details      chan notificationDetails
}

type notificationDetails struct {
	icon    string
	actions []string
	hints   map[string]dbus.Variant
}

// GetCapabilities is called over the bus.
func (n notifier) GetCapabilities() ([]string, *dbus.Error) { return n.capabilities, nil }

// Notify is called over the bus.
func (n notifier) Notify(
	_ string, _ uint32, icon, _, body string, actions []string, hints map[string]dbus.Variant, _ int32,
) (uint32, *dbus.Error) {
	n.bodies <- body
	n.details <- notificationDetails{icon: icon, actions: actions, hints: hints}
	return notificationID, nil
}

// serveNotifications starts a session bus with a keyring and a notification service on it.
func (r *rig) serveNotifications(capabilities []string) notifier {
	r.must(r.desk.StartKeyring())
	bus, err := dbus.Connect(r.desk.Bus)
	r.must(err)
	r.Cleanup(func() { _ = bus.Close() })
	n := notifier{bus: bus, capabilities: capabilities, bodies: make(chan string, 100), details: make(chan notificationDetails, 100)}
	r.must(bus.Export(n, notificationPath, notificationService))
	_, err = bus.RequestName(notificationService, dbus.NameFlagDoNotQueue)
	r.must(err)
	return n
}

// startNotifier is serveNotifications for a test that looks only at the words.
func (r *rig) startNotifier(capabilities ...string) <-chan string {
	return r.serveNotifications(capabilities).bodies
}

func (r *rig) awaitNotification(bodies <-chan string, want string) {
	r.Helper()
	r.await("a notification", func() bool { return len(bodies) > 0 })
	if got := <-bodies; got != want {
		r.Errorf("the notification says %q, want %q", got, want)
	}
}

func TestFromPlayToACardToANotification(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	r.box.SetOptions(sandbox.Options{Yesmen: 1})
	notifications := r.startNotifier("body", "body-markup")
	r.window()
	r.press("alice", "<Tab>", sandbox.Password, "<Return>")
	r.awaitLog(`state="Playing`)
	r.click(showMyToonsX, showMyToonsY, 1)
	r.awaitPortraits(1)
	r.awaitNotification(notifications, "Yesman invasion in Wobble Woods, for Dizzy's task")
}

func TestAServersWordsStayTextInANotification(t *testing.T) {
	t.Parallel()
	const invasions = `{"invasions": {"<a href='x'>Bay</a>": {"type": "Mover & Shaker\u001b[2J", "progress": "1/9"}}}`
	for capabilities, want := range map[string]string{
		"body body-markup": "Mover &amp; Shaker invasion in &lt;a href='x'&gt;Bay&lt;/a&gt;",
		"body":             "Mover & Shaker invasion in <a href='x'>Bay</a>",
	} {
		t.Run(capabilities, func(t *testing.T) {
			r := newRig(t, sandbox.Setup{})
			r.box.Intercept(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) { io.WriteString(w, invasions) })
			r.must(config.EditGame(r.home.ConfigFile, "ttr", func(g *config.Game) { g.Watch = []string{"Movers and Shakers"} }))
			notifications := r.startNotifier(strings.Fields(capabilities)...)
			r.window()
			r.awaitNotification(notifications, want)
		})
	}
}

func TestAMinimisedWindowLeavesTheFeedsAloneDuringPlay(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{PlayFor: 5 * time.Minute})
	r.must(config.EditGame(r.home.ConfigFile, "ttr", func(g *config.Game) { g.Alerts = true }))
	r.must(r.desk.StartWindowManager())
	r.window()
	r.press("alice", "<Tab>", sandbox.Password, "<Return>")
	r.awaitLog(`state="Playing`)
	r.onWindow("windowminimize", "--sync", "%1")
	before, invasions := len(r.box.Requests("/api/status")), len(r.box.Requests("/invasions"))
	r.await("the invasions, which are due together with the status", func() bool { return len(r.box.Requests("/invasions")) > invasions })
	if after := len(r.box.Requests("/api/status")); after != before {
		t.Errorf("%d requests while it was minimised", after-before)
	}
	r.run(filepath.Join(bin, "porthole"))
	r.await("the next request", func() bool { return len(r.box.Requests("/api/status")) > before })
}
