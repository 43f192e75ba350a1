package gui

import (
	"context"
	"log/slog"
	"runtime"

	"fyne.io/fyne/v2"

	"porthole"
	"porthole/internal/desktop/notify"
	"porthole/internal/desktop/shortcut"
	"porthole/internal/home"
)

// notifications are those that the window sends to the desktop.
//
// Fyne's own serve only on a Mac. On Linux they never expire, and come from the application's id. On Windows they would let
// PowerShell run what follows a $, and fail in silence when TEMP has a space, as it does for anyone with one in their name.
type notifications struct {
	notifier *notify.Notifier
	// clicks has a value when one has been clicked and the window has not been raised since.
	clicks chan struct{}
}

func newNotifications(h home.Home) *notifications {
	about := porthole.App()
	sender := notify.App{ID: about.ID, Name: about.Name, WriteIcon: func() (string, error) { return writeIcon(h) }}
	n := &notifications{clicks: make(chan struct{}, 1)}
	n.notifier = notify.New(sender, n.noteClick)
	return n
}

// writeIcon saves the icon that shortcuts have too, since a copy of Porthole that was never installed has no other on the disk.
func writeIcon(h home.Home) (path string, err error) {
	anyShortcut, _ := shortcut.ForPlaying(h, shortcut.Plays{}) // with an error only its program is missing
	return anyShortcut.Icon, anyShortcut.WriteIcon()
}

// show shows words as text, and waits for the desktop.
func (n *notifications) show(words string) {
	if runtime.GOOS == "darwin" { // it reads no markup, and where Fyne goes through AppleScript it escapes the quotes itself
		fyne.CurrentApp().SendNotification(fyne.NewNotification(porthole.App().Name, words))
		return
	}
	if err := n.notifier.Show(words); err != nil {
		slog.Warn("a notification was not shown", "error", err)
		return
	}
	slog.Info("notification shown")
}

func (n *notifications) noteClick() {
	select {
	case n.clicks <- struct{}{}:
	default:
	}
}

// raiseAtClicks calls raise when a notification has been clicked, until ctx ends.
func (n *notifications) raiseAtClicks(ctx context.Context, raise func()) {
	for {
		select {
		case <-n.clicks:
			raise()
		case <-ctx.Done():
			return
		}
	}
}

func (n *notifications) close() { n.notifier.Close() }
