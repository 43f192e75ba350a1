//go:build unix

package notify

import (
	"context"
	"errors"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/godbus/dbus/v5"
)

const (
	service     = "org.freedesktop.Notifications"
	servicePath = "/org/freedesktop/Notifications"
	// clickAction is the action of a click on the notification itself.
	clickAction = "default"
	// desktopsTimeLimit leaves it to the desktop how long a notification stays.
	desktopsTimeLimit = int32(-1)
	// answerWithin is how long the desktop has to take a notification.
	answerWithin = 20 * time.Second
	// closeWithin is the longest that a hung desktop can hold up Close.
	closeWithin = 500 * time.Millisecond
)

// A Notifier shows an application's notifications, through the session's bus.
type Notifier struct {
	app     App
	clicked func()

	// sending is held while a notification is on its way, and guards the members below.
	sending  sync.Mutex
	bus      *dbus.Conn
	isClosed bool

	mu sync.Mutex
	// shown are our notifications that are on the screen, and the connections that they went by.
	shown map[notification]*dbus.Conn
}

// A notification is known by its server as well as its number, since a server that is started again gives out the same numbers.
type notification struct {
	server string
	id     uint32
}

// New returns a Notifier, without waiting for the desktop. clicked is called, on another goroutine, when the player
// clicks one of its notifications. It may be nil.
func New(app App, clicked func()) *Notifier {
	return &Notifier{app: app, clicked: clicked, shown: map[notification]*dbus.Conn{}}
}

// Show shows words as they are, and returns when the desktop has taken them.
func (n *Notifier) Show(words string) error {
	ctx, cancel := context.WithTimeout(context.Background(), answerWithin)
	defer cancel()
	n.sending.Lock()
	defer n.sending.Unlock()
	if n.isClosed {
		return errors.New("the window has closed")
	}
	if err := n.connect(); err != nil {
		return err
	}

	// This call comes first, since it starts a server that runs only on demand.
	var capabilities []string
	err := n.bus.Object(service, servicePath).CallWithContext(ctx, service+".GetCapabilities", 0).Store(&capabilities)
	if err != nil {
		return err
	}
	var sent notification
	err = n.bus.BusObject().CallWithContext(ctx, "org.freedesktop.DBus.GetNameOwner", 0, service).Store(&sent.server)
	if err != nil {
		return err
	}
	actions := []string{}
	if n.clicked != nil && slices.Contains(capabilities, "actions") {
		actions = []string{clickAction, "Show " + n.app.Name}
	}
	hints := map[string]dbus.Variant{"desktop-entry": dbus.MakeVariant(n.app.ID)}
	const replacesNone = uint32(0)
	err = n.bus.Object(sent.server, servicePath).CallWithContext(ctx, service+".Notify", 0,
		n.app.Name, replacesNone, n.app.iconFile(), n.app.Name, literal(words, capabilities), actions, hints, desktopsTimeLimit,
	).Store(&sent.id)
	if err != nil {
		return err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	n.shown[sent] = n.bus
	return nil
}

// literal returns the body that shows these words. Most desktops read markup there, links and pictures included.
// The others would show the escapes.
func literal(words string, capabilities []string) string {
	readsSomeMarkup := func(capability string) bool { return strings.HasPrefix(capability, "body-") }
	if !slices.ContainsFunc(capabilities, readsSomeMarkup) {
		return words
	}
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(words)
}

// connect joins the session's bus, unless it has. It starts none, since no desktop would be listening on that.
func (n *Notifier) connect() error {
	if n.bus != nil && n.bus.Connected() {
		return nil
	}
	bus, err := dbus.SessionBusPrivateNoAutoStartup()
	if err != nil {
		return err
	}
	defer time.AfterFunc(answerWithin, func() { _ = bus.Close() }).Stop()
	err = bus.Auth(nil)
	if err == nil {
		err = bus.Hello()
	}
	if err == nil {
		err = bus.AddMatchSignal(dbus.WithMatchInterface(service), dbus.WithMatchObjectPath(servicePath))
	}
	if err != nil {
		_ = bus.Close()
		return err
	}
	signals := make(chan *dbus.Signal, 16)
	bus.Signal(signals)
	go n.listen(signals)
	n.bus = bus
	return nil
}

// listen hears what becomes of every program's notifications, until the connection is closed.
func (n *Notifier) listen(signals <-chan *dbus.Signal) {
	for signal := range signals {
		if len(signal.Body) != 2 {
			continue
		}
		id, _ := signal.Body[0].(uint32)
		about := notification{server: signal.Sender, id: id}
		n.mu.Lock()
		_, isOurs := n.shown[about]
		if signal.Name == service+".NotificationClosed" {
			delete(n.shown, about)
		}
		n.mu.Unlock()
		if isOurs && signal.Name == service+".ActionInvoked" && signal.Body[1] == clickAction && n.clicked != nil {
			slog.Info("notification clicked")
			n.clicked()
		}
	}
}

// Close takes the notifications off the screen. It does not wait long for a desktop that has hung.
func (n *Notifier) Close() {
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		n.withdrawAll() // at once, since one that is on its way may never arrive
		n.sending.Lock()
		defer n.sending.Unlock()
		n.isClosed = true
		if n.bus == nil {
			return
		}
		n.withdrawAll()
		n.bus.BusObject().Call("org.freedesktop.DBus.GetId", 0) // when the bus answers, it has passed on all that came before
		_ = n.bus.Close()
	}()
	select {
	case <-finished:
	case <-time.After(closeWithin):
	}
}

func (n *Notifier) withdrawAll() {
	n.mu.Lock()
	shown := maps.Clone(n.shown)
	clear(n.shown)
	n.mu.Unlock()
	for sent, bus := range shown {
		bus.Object(sent.server, servicePath).Call(service+".CloseNotification", dbus.FlagNoReplyExpected, sent.id)
	}
}
