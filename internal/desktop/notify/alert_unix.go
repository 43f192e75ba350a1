//go:build unix

package notify

import (
	"os"
	"os/exec"
	"runtime"
	"time"

	"porthole"
)

// showMessageBox starts the first program for message boxes that is installed. The message is always
// passed as an argument and never as part of a script, so nothing in it can be run.
func showMessageBox(message string) {
	choices := [][]string{
		{"zenity", "--error", "--no-markup", "--title=Porthole", "--text=" + message},
		{"kdialog", "--title", "Porthole", "--error", message},
		{"notify-send", "Porthole", message},
	}
	if runtime.GOOS == "darwin" {
		const display = `display alert "Porthole" message (item 1 of argv)`
		choices = [][]string{{"osascript", "-e", "on run argv", "-e", display, "-e", "end run", message}}
	} else if os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") == "" {
		return
	}
	for _, words := range choices {
		if err := exec.Command(words[0], words[1:]...).Start(); err == nil {
			return
		}
	}
	// xmessage needs X, which on Wayland may be the very thing that is missing.
	if os.Getenv("WAYLAND_DISPLAY") != "" && showAsNotification(message) == nil {
		return
	}
	_ = exec.Command("xmessage", "-center", message).Start()
}

// showAsNotification never closes its Notifier, so that the message stays when this process has ended.
func showAsNotification(message string) error {
	about := porthole.App()
	shown := make(chan error, 1)
	go func() { shown <- New(App{ID: about.ID, Name: about.Name}, nil).Show(message) }()
	select {
	case err := <-shown:
		return err
	case <-time.After(2 * time.Second): // a desktop that has hung must not hold up the exit
		return os.ErrDeadlineExceeded
	}
}
