package pathdialog

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"
)

// The protocol is at https://flatpak.github.io/xdg-desktop-portal/docs/, under File Chooser and Request.
const (
	busName          = "org.freedesktop.DBus"
	portalName       = "org.freedesktop.portal.Desktop"
	portalPath       = "/org/freedesktop/portal/desktop"
	chooserInterface = "org.freedesktop.portal.FileChooser"
	requestInterface = "org.freedesktop.portal.Request"

	// An older portal ignores the "directory" option, and would ask for a file.
	firstVersionWithFolders = 3

	responseChosen    = 0
	responseCancelled = 1
)

const (
	// openTimeout is how long the bus and the portal together may take to accept a request.
	openTimeout = 4 * time.Second
	// closeTimeout is how long the portal may take to close a dialog.
	closeTimeout = time.Second
	// disconnectDelay is ample time for the portal to free a request that has ended.
	disconnectDelay = time.Second
	// quickestDismissal is less time than a dialog takes to appear and a player to close it.
	quickestDismissal = 500 * time.Millisecond
)

// A portalRequest is one use of the portal, on a connection of its own.
type portalRequest struct {
	bus     *dbus.Conn
	signals chan *dbus.Signal
	// handle is the portal's object for the dialog, or "" before a dialog has been asked for.
	handle dbus.ObjectPath
}

func showDialog(ctx context.Context, request Request) (string, error) {
	opening, cancel := context.WithTimeout(ctx, openTimeout)
	defer cancel()
	bus, err := connectToSessionBus(opening)
	if err != nil {
		return "", fmt.Errorf("%w: no session bus: %w", ErrUnavailable, err)
	}
	defer disconnectLater(bus)

	portal := &portalRequest{bus: bus, signals: make(chan *dbus.Signal, 16)}
	err = portal.open(opening, request)
	if err != nil {
		// A portal that is only slow would otherwise show its dialog on top of the caller's.
		portal.closeDialog()
		return "", fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	return portal.awaitResponse(ctx)
}

// connectToSessionBus never starts a bus, since a new one would have no desktop behind it.
func connectToSessionBus(ctx context.Context) (*dbus.Conn, error) {
	bus, err := dbus.SessionBusPrivateNoAutoStartup()
	if err != nil {
		return nil, err
	}
	// Auth and Hello take no context, so only closing the connection ends the wait for a frozen bus.
	keepOpen := context.AfterFunc(ctx, func() { _ = bus.Close() })
	defer keepOpen()
	err = bus.Auth(nil)
	if err == nil {
		err = bus.Hello()
	}
	if err != nil {
		_ = bus.Close()
		return nil, err
	}
	return bus, nil
}

// disconnectLater leaves the bus after a delay, as a precaution: xdg-desktop-portal 1.16 has
// crashed on a freed object when a program closed its request and left at once.
func disconnectLater(bus *dbus.Conn) {
	time.AfterFunc(disconnectDelay, func() { _ = bus.Close() })
}

// open asks the portal to show its dialog.
func (p *portalRequest) open(ctx context.Context, request Request) error {
	desktop := p.bus.Object(portalName, portalPath)
	var version uint32
	call := desktop.CallWithContext(ctx, busName+".Properties.Get", 0, chooserInterface, "version")
	err := call.Store(&version)
	if err != nil {
		return fmt.Errorf("no file chooser portal: %w", err)
	}
	if request.Folder && version < firstVersionWithFolders {
		return fmt.Errorf("version %d of the portal cannot choose a folder", version)
	}

	// The response can arrive before the call returns, so the subscription comes first.
	err = p.subscribe(ctx)
	if err != nil {
		return fmt.Errorf("listening to the portal: %w", err)
	}

	// The handle follows from the token, so a call that is never answered can still be closed.
	token := "porthole_" + rand.Text()
	sender := strings.TrimPrefix(p.bus.Names()[0], ":")
	sender = strings.ReplaceAll(sender, ".", "_")
	p.handle = dbus.ObjectPath(portalPath + "/request/" + sender + "/" + token)

	parent := ""
	if request.Parent != 0 {
		parent = fmt.Sprintf("x11:%x", request.Parent)
	}
	options := map[string]dbus.Variant{"handle_token": dbus.MakeVariant(token)}
	if request.Folder {
		options["directory"] = dbus.MakeVariant(true)
	}
	call = desktop.CallWithContext(ctx, chooserInterface+".OpenFile", 0, parent, request.Title, options)
	err = call.Store(&p.handle)
	if err != nil {
		return fmt.Errorf("the portal did not take the request: %w", err)
	}
	return nil
}

// subscribe listens for the portal's responses, and for the portal's going away. It names no
// handle, because a portal before release 0.9 ignores the token and makes up its own.
func (p *portalRequest) subscribe(ctx context.Context) error {
	p.bus.Signal(p.signals)
	err := p.bus.AddMatchSignalContext(ctx,
		dbus.WithMatchSender(portalName),
		dbus.WithMatchInterface(requestInterface),
		dbus.WithMatchMember("Response"),
	)
	if err != nil {
		return err
	}
	return p.bus.AddMatchSignalContext(ctx,
		dbus.WithMatchSender(busName),
		dbus.WithMatchMember("NameOwnerChanged"),
		dbus.WithMatchArg(0, portalName),
	)
}

// awaitResponse waits for as long as the player takes.
func (p *portalRequest) awaitResponse(ctx context.Context) (string, error) {
	opened := time.Now()
	for {
		select {
		case <-ctx.Done():
			p.closeDialog()
			return "", ctx.Err()
		case signal, connected := <-p.signals:
			switch {
			case !connected:
				return "", fmt.Errorf("%w: the session bus has stopped", ErrUnavailable)
			case signal.Name == busName+".NameOwnerChanged":
				return "", fmt.Errorf("%w: the portal has stopped", ErrUnavailable)
			case signal.Name == requestInterface+".Response" && signal.Path == p.handle:
				return readResponse(signal, time.Since(opened))
			}
		}
	}
}

// closeDialog takes the dialog away, if one was asked for. A failure is dropped, since the
// portal also closes the dialogs of a connection that has ended.
func (p *portalRequest) closeDialog() {
	if p.handle == "" {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
	defer cancel()
	dialog := p.bus.Object(portalName, p.handle)
	dialog.CallWithContext(ctx, requestInterface+".Close", dbus.FlagNoAutoStart)
}

// readResponse returns the path in a Response signal that took a given time to come.
func readResponse(signal *dbus.Signal, took time.Duration) (string, error) {
	var response uint32
	var results map[string]dbus.Variant
	err := dbus.Store(signal.Body, &response, &results)
	if err != nil {
		return "", fmt.Errorf("%w: the portal's response cannot be read: %w", ErrUnavailable, err)
	}
	if response == responseChosen {
		uris, _ := results["uris"].Value().([]string)
		return localPath(uris)
	}
	// Response 2, "ended in some other way", is what a portal sends when it cannot show a dialog,
	// and also what GTK's sends when the player presses Escape. Only the time tells them apart.
	if response != responseCancelled && took < quickestDismissal {
		return "", fmt.Errorf("%w: the portal could not show its dialog", ErrUnavailable)
	}
	return "", nil
}

// localPath returns the path of the first URI. A portal leaves out a choice that has no path,
// such as one on a server that is not mounted, so there may be none.
func localPath(uris []string) (string, error) {
	errNotLocal := errors.New("the chosen file or folder is not on this computer")
	if len(uris) == 0 {
		return "", errNotLocal
	}
	uri, err := url.Parse(uris[0])
	if err != nil {
		return "", fmt.Errorf("reading the chosen path: %w", err)
	}
	onThisComputer := uri.Host == "" || uri.Host == "localhost"
	if uri.Scheme != "file" || !onThisComputer || !filepath.IsAbs(uri.Path) {
		return "", errNotLocal
	}
	return uri.Path, nil
}
