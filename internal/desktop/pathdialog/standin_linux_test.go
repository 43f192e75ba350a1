package pathdialog

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/godbus/dbus/v5"
)

// busSettings names no folder of services, so that the bus cannot start the computer's real portal.
const busSettings = `<busconfig>
	<type>session</type>
	<listen>unix:dir=%s</listen>
	<policy context="default">
		<allow own="*"/>
		<allow send_destination="*"/>
		<allow receive_sender="*"/>
	</policy>
</busconfig>`

// startBus starts a private bus, and makes it the session bus until the test ends.
func startBus(t *testing.T) *os.Process {
	t.Helper()
	// The path of a socket is limited to about 100 bytes, and t.TempDir holds the test's whole name.
	folder, err := os.MkdirTemp("", "bus")
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	settings := filepath.Join(folder, "bus.conf")
	must(t, os.WriteFile(settings, fmt.Appendf(nil, busSettings, folder), 0o600))

	daemon := exec.Command("dbus-daemon", "--config-file", settings, "--nofork", "--print-address")
	output, err := daemon.StdoutPipe()
	must(t, err)
	err = daemon.Start()
	if err != nil {
		t.Fatalf("%v; make test installs it", err)
	}
	t.Cleanup(func() {
		_ = daemon.Process.Kill()
		_ = daemon.Wait()
	})
	address, err := bufio.NewReader(output).ReadString('\n')
	must(t, err)
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", strings.TrimSpace(address))
	return daemon.Process
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A standInPortal is a strict file chooser portal. It spells out the protocol's names itself, so
// that a mistake in the client's is not mirrored.
type standInPortal struct {
	// version is that of the FileChooser interface, or 0 for a portal that lacks it.
	version uint32
	// ignoresToken makes up a handle, as portals did before release 0.9.
	ignoresToken bool
	// onOpen runs before OpenFile returns.
	onOpen func(standInDialog)

	bus *dbus.Conn
	// closed receives each handle on which Close is called.
	closed chan dbus.ObjectPath
}

// A standInDialog is one call of OpenFile.
type standInDialog struct {
	bus           *dbus.Conn
	handle        dbus.ObjectPath
	parent, title string
	folder        bool
}

// start puts the portal on the bus that startBus has started.
func (p *standInPortal) start(t *testing.T) {
	t.Helper()
	bus, err := dbus.Connect(os.Getenv("DBUS_SESSION_BUS_ADDRESS"))
	must(t, err)
	t.Cleanup(func() { _ = bus.Close() })
	p.bus = bus
	p.closed = make(chan dbus.ObjectPath, 1)

	const path = "/org/freedesktop/portal/desktop"
	must(t, bus.ExportMethodTable(map[string]any{"Get": p.getProperty}, path, "org.freedesktop.DBus.Properties"))
	if p.version != 0 {
		must(t, bus.ExportMethodTable(map[string]any{"OpenFile": p.openFile}, path, "org.freedesktop.portal.FileChooser"))
	}
	_, err = bus.RequestName("org.freedesktop.portal.Desktop", dbus.NameFlagDoNotQueue)
	must(t, err)
}

func (p *standInPortal) getProperty(owner, name string) (dbus.Variant, *dbus.Error) {
	if p.version == 0 || owner != "org.freedesktop.portal.FileChooser" || name != "version" {
		return dbus.Variant{}, refusal("no property %s of %s", name, owner)
	}
	return dbus.MakeVariant(p.version), nil
}

func (p *standInPortal) openFile(sender dbus.Sender, parent, title string, options map[string]dbus.Variant) (dbus.ObjectPath, *dbus.Error) {
	if !regexp.MustCompile(`^(x11:[0-9a-f]+)?$`).MatchString(parent) {
		return "", refusal("bad parent window %q", parent)
	}
	signatures := map[string]string{"handle_token": "s", "modal": "b", "multiple": "b"}
	if p.version >= 3 {
		signatures["directory"] = "b"
	}
	for name, value := range options {
		if value.Signature().String() != signatures[name] {
			return "", refusal("bad option %s", name)
		}
	}
	token, _ := options["handle_token"].Value().(string)
	if !regexp.MustCompile(`^\w+$`).MatchString(token) {
		return "", refusal("bad token %q", token)
	}
	if p.ignoresToken {
		token = "made_up"
	}

	caller := strings.NewReplacer(":", "", ".", "_").Replace(string(sender))
	handle := dbus.ObjectPath("/org/freedesktop/portal/desktop/request/" + caller + "/" + token)
	closeRequest := func() *dbus.Error {
		p.closed <- handle
		return nil
	}
	err := p.bus.ExportMethodTable(map[string]any{"Close": closeRequest}, handle, "org.freedesktop.portal.Request")
	if err != nil {
		return "", dbus.MakeFailedError(err)
	}
	folder, _ := options["directory"].Value().(bool)
	p.onOpen(standInDialog{bus: p.bus, handle: handle, parent: parent, title: title, folder: folder})
	return handle, nil
}

func refusal(format string, values ...any) *dbus.Error {
	return dbus.NewError("org.freedesktop.DBus.Error.InvalidArgs", []any{fmt.Sprintf(format, values...)})
}

// respond sends the Response signal, which reaches only a client that has already subscribed.
func (d standInDialog) respond(response uint32, uris ...string) {
	results := map[string]dbus.Variant{}
	if len(uris) > 0 {
		results["uris"] = dbus.MakeVariant(uris)
	}
	_ = d.bus.Emit(d.handle, "org.freedesktop.portal.Request.Response", response, results)
}
