// Package alert tells a player something when there is no window to say it in.
package alert

import (
	"fmt"
	"os"

	"golang.org/x/term"
)

// Show writes a message to standard error. If that is no terminal, as after a double-click,
// it also puts up the system's own message box.
func Show(message string) {
	fmt.Fprintln(os.Stderr, message)
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		showMessageBox(message)
	}
}
