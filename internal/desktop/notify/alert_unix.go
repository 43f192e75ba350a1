//go:build unix

package notify

import (
	"os"
	"os/exec"
	"runtime"
)

// showMessageBox starts the first program for message boxes that is installed. The message is always
// passed as an argument and never as part of a script, so nothing in it can be run.
func showMessageBox(message string) {
	choices := [][]string{
		{"zenity", "--error", "--no-markup", "--title=Porthole", "--text=" + message},
		{"kdialog", "--title", "Porthole", "--error", message},
		{"notify-send", "Porthole", message},
		{"xmessage", "-center", message},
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
}
