package gui

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/driver"
	"github.com/skratchdot/open-golang/open"

	"porthole"
	"porthole/assets"
	"porthole/games"
	"porthole/internal/shortcut"
)

var (
	errNoDisplay = errors.New("there is no display to open a window on. Start Porthole from a desktop, or use porthole-cli in a terminal")
	errNoOpenGL  = errors.New("the window could not open, because this computer's graphics do not offer OpenGL 2.1. Update the graphics driver, or use porthole-cli in a terminal")
)

// Start is what the window begins with.
type Start struct {
	Request Request
	// Later passes on the requests of later starts, until its context ends.
	Later func(context.Context, func(Request))
	// CrashReport is the file that the last run left when it crashed, or "".
	CrashReport string
}

// Run shows the window, and returns when it has been closed. It fails if none can be opened.
func Run(launcher *games.Launcher, start Start) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return errNoDisplay
	}
	about := porthole.App()
	app.SetMetadata(fyne.AppMetadata{
		ID: about.ID, Name: about.Name, Version: about.Version, Build: about.Build,
		Icon: fyne.NewStaticResource("icon.png", assets.Icon), Migrations: map[string]bool{"fyneDo": true},
	})
	a := app.NewWithID(about.ID)
	native, err := createWindow(a, about.Name)
	if err != nil {
		return err
	}
	w := newWindow(a, native, launcher, system{dispatch: fyne.Do, open: open.Run, send: a.SendNotification, createShortcut: shortcut.Shortcut.Create})
	defer w.end()
	w.Show()
	if !isOpen(w.Window) {
		return errNoOpenGL
	}
	if start.CrashReport != "" {
		w.mentionCrash(start.CrashReport)
	}
	w.obey(start.Request)
	go start.Later(w.life, func(r Request) {
		w.do(func() {
			w.raise()
			w.obey(r)
			slog.Info("second start", "game", r.Game)
		})
	})
	slog.Info("window open", "version", about.Version)
	w.app.Run()
	return nil
}

// createWindow turns GLFW's panic at a display that does not answer into an error.
func createWindow(a fyne.App, title string) (w fyne.Window, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("no display", "cause", cause)
			err = errNoDisplay
		}
	}()
	return a.NewWindow(title), nil
}

// isOpen reports whether the system has made a window that was shown. Without OpenGL, Fyne
// only logs that it could not, and then runs on with nothing on screen.
func isOpen(w fyne.Window) bool {
	made := true
	if native, ok := w.(driver.NativeWindow); ok {
		native.RunNative(func(context any) {
			switch c := context.(type) {
			case driver.X11WindowContext:
				made = c.WindowHandle != 0
			case driver.WindowsWindowContext:
				made = c.HWND != 0
			case driver.MacWindowContext:
				made = c.NSWindow != 0
			}
		})
	}
	return made
}
