package notify

import (
	"errors"
	"log/slog"

	"golang.org/x/sys/windows/registry"
)

// A Notifier shows an application's notifications, as toasts.
type Notifier struct {
	app App
	// registered is closed once Windows has been told the application's name.
	registered chan struct{}
}

// New returns a Notifier, without waiting for the desktop. A toast from PowerShell cannot tell us of a click.
func New(app App, _ func()) *Notifier {
	n := &Notifier{app: app, registered: make(chan struct{})}
	go func() {
		defer close(n.registered)
		if err := register(app); err != nil {
			slog.Warn("notifications may not show", "error", err)
		}
	}()
	return n
}

// register gives Windows the name and the icon for an id, without which a toast is headed by the id or is not shown.
// It is done at each start and not by the installer, so that it holds for the portable copy too. The uninstaller deletes the key.
func register(app App) error {
	key, _, err := registry.CreateKey(registry.CURRENT_USER, `Software\Classes\AppUserModelId\`+app.ID, registry.SET_VALUE)
	if err != nil {
		return err
	}
	defer key.Close()
	err = key.SetStringValue("DisplayName", app.Name)
	if icon := app.iconFile(); icon != "" {
		err = errors.Join(err, key.SetStringValue("IconUri", icon))
	}
	return err
}

// Show shows words as they are, and returns when the desktop has taken them.
func (n *Notifier) Show(words string) error {
	<-n.registered
	return Toast(n.app.ID, n.app.Name, words)
}

// Close does nothing, since Windows takes a toast off the screen itself.
func (*Notifier) Close() {}
