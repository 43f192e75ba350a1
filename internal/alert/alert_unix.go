//go:build unix

package alert

import (
	"os"
	"os/exec"
	"runtime"
)

// native starts the first of these that is installed. The message is always an argument, never a script.
func native(message string) {
	choices := [][]string{
		{"zenity", "--error", "--no-markup", "--title=Porthole", "--text=" + message},
		{"kdialog", "--title", "Porthole", "--error", message},
		{"notify-send", "Porthole", message},
		{"xmessage", "-center", message},
	}
	if runtime.GOOS == "darwin" {
		choices = [][]string{{"osascript", "-e", "on run argv", "-e", `display alert "Porthole" message (item 1 of argv)`, "-e", "end run", message}}
	} else if os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") == "" {
		return
	}
	for _, words := range choices {
		if exec.Command(words[0], words[1:]...).Start() == nil {
			return
		}
	}
}
