// Package notify tells a player something outside Porthole's window: in a message box when there is no window,
// or in one of the desktop's notifications, whose words it keeps from being taken for anything but text.
package notify

import (
	"fmt"
	"os"
	"os/exec"
	"strings"

	"golang.org/x/term"
)

// App is whom a notification is from.
type App struct {
	// ID is also the name of its desktop entry on Linux.
	ID, Name string
	// WriteIcon saves its icon as a PNG file, and returns the path. It may be nil.
	WriteIcon func() (path string, err error)
}

// iconFile returns "" if there is none, since a notification does without.
func (a App) iconFile() string {
	if a.WriteIcon == nil {
		return ""
	}
	path, err := a.WriteIcon()
	if err != nil {
		return ""
	}
	return path
}

// Alert writes a message to standard error. If that is no terminal, as after a double-click,
// it also puts up the system's own message box.
func Alert(message string) {
	fmt.Fprintln(os.Stderr, message)
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		showMessageBox(message)
	}
}

// script is the same for every notification. The words reach it in variables and never become
// part of it, and it needs no temporary file. It must hold no double quote, which a command line would lose.
const script = `$ErrorActionPreference = 'Stop'
$manager = [Windows.UI.Notifications.ToastNotificationManager, Windows.UI.Notifications, ContentType = WindowsRuntime]
$content = $manager::GetTemplateContent([Windows.UI.Notifications.ToastTemplateType]::ToastText02)
$lines = $content.GetElementsByTagName('text')
$lines.Item(0).InnerText = $env:TOAST_TITLE
$lines.Item(1).InnerText = $env:TOAST_TEXT
$manager::CreateToastNotifier($env:TOAST_APP).Show([Windows.UI.Notifications.ToastNotification]::new($content))
`

// Toast shows a notification on Windows, in the name of the application with that id, and returns when PowerShell has exited.
func Toast(appID, title, text string) error {
	cmd := exec.Command("powershell", "-NoProfile", "-NonInteractive", "-Command", strings.ReplaceAll(script, "\n", "; "))
	cmd.Env = append(os.Environ(), "TOAST_APP="+appID, "TOAST_TITLE="+title, "TOAST_TEXT="+text)
	cmd.SysProcAttr = withoutConsole()
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %.300s", err, output)
	}
	return nil
}
