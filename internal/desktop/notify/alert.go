// Package notify tells a player something outside Porthole's window: in a message box when there is no window,
// or in one of the desktop's notifications, whose words it keeps from being taken for anything but text.
package notify

import (
	"fmt"
	"os"

	"golang.org/x/term"
)

// Alert writes a message to standard error. If that is no terminal, as after a double-click,
// it also puts up the system's own message box.
func Alert(message string) {
	fmt.Fprintln(os.Stderr, message)
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		showMessageBox(message)
	}
}
