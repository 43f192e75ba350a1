package notify

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"
)

// Literal returns what to send as a notification's body so that it shows these words. Most Linux
// desktops read markup there, links and pictures included. The others would show the escapes.
func Literal(words string) string {
	if !strings.ContainsAny(words, "&<>") || !desktopReadsMarkup() {
		return words
	}
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(words)
}

// desktopReadsMarkup is true unless the desktop says that it does not.
func desktopReadsMarkup() bool {
	const service = "org.freedesktop.Notifications"
	bus, err := dbus.SessionBus()
	if err != nil {
		return true
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	var capabilities []string
	err = bus.Object(service, "/org/freedesktop/Notifications").CallWithContext(ctx, service+".GetCapabilities", 0).Store(&capabilities)
	readsSomeMarkup := func(capability string) bool { return strings.HasPrefix(capability, "body-") }
	return err != nil || slices.ContainsFunc(capabilities, readsSomeMarkup)
}
