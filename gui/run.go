package gui

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/driver"
	"github.com/skratchdot/open-golang/open"

	"porthole"
	"porthole/assets"
	"porthole/games"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/shortcut"
	"porthole/internal/toast"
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
	dropStopHook(a)
	look := &kit.Theme{}
	if cfg, err := config.Load(launcher.Home.ConfigFile); err == nil { // the window itself tells of an error
		look.Mode = cfg.Theme
	}
	a.Settings().SetTheme(look)
	native, err := openWindow(a, about.Name)
	if err != nil {
		return err
	}
	w := newWindow(a, native, look, launcher, system{
		dispatch: fyne.Do, open: open.Run, send: notifier(a), createShortcut: shortcut.Shortcut.Create,
		minimise: minimiser(native), restore: restorer(native), room: screenRoom(),
	})
	defer w.end()
	// At a signal Fyne stops without closing the window, and from then on runs what is dispatched
	// on the caller's goroutine, with GLFW gone. So our own work must end first.
	signalled, stop := signal.NotifyContext(w.life, os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(signalled, func() {
		if w.life.Err() == nil {
			w.end()
			// Fyne may have missed an early signal, or may have stopped already. The driver's Quit is
			// safe in both cases; the app's would close a window that GLFW has taken away, and panic.
			fyne.Do(a.Driver().Quit)
		}
	})
	if start.CrashReport != "" {
		w.mentionCrash(start.CrashReport)
	}
	w.obey(start.Request)
	go start.Later(w.life, func(r Request) {
		obeyed := make(chan struct{})
		w.do(func() {
			defer close(obeyed)
			w.raise()
			w.obey(r)
			slog.Info("second start", "game", r.Game)
		})
		select {
		case <-obeyed:
		case <-w.life.Done():
		}
	})
	slog.Info("window open", "version", about.Version)
	// Reading the fonts leaves some 40 MB of garbage, which an idle window would never collect.
	time.AfterFunc(time.Second, debug.FreeOSMemory)
	w.app.Run()
	return nil
}

// notifier returns the way to the desktop's notifications. Fyne's fails in silence on Windows
// when TEMP has a space, as it does for anyone with one in their name.
func notifier(a fyne.App) func(*fyne.Notification) {
	if runtime.GOOS != "windows" {
		return a.SendNotification
	}
	return func(n *fyne.Notification) {
		if err := toast.Show(porthole.App().ID, n.Title, n.Content); err != nil {
			slog.Warn("a notification was not shown", "error", err)
		}
	}
}

// dropStopHook takes away the hook with which Fyne saves its preferences, where we keep nothing.
// Fyne queues the hook while it is closing that queue, and when the hook loses the race Run waits
// for it forever: a process with no window, holding the lock that later starts need. A hook of
// our own (SetOnStopped) would bring the race back.
func dropStopHook(a fyne.App) {
	if hooks, ok := a.Lifecycle().(interface{ SetOnStoppedHookExecuted(func()) }); ok {
		hooks.SetOnStoppedHookExecuted(nil)
	}
}

// openWindow shows the window, still empty. Meanwhile another core reads the fonts, which takes
// as long. Fyne's caches have no locks, but an empty window has no text to touch them for.
func openWindow(a fyne.App, title string) (w fyne.Window, err error) {
	var fonts sync.WaitGroup
	defer fonts.Wait()
	fonts.Go(func() {
		for _, font := range []kit.Font{kit.Body, kit.Strong} {
			fyne.MeasureText(" ", 1, font.Style)
		}
	})
	defer func() {
		if cause := recover(); cause != nil { // GLFW panics at a display that does not answer
			slog.Error("no display", "cause", cause)
			err = errNoDisplay
		}
	}()
	w = a.NewWindow(title)
	w.Resize(usualSize)
	w.CenterOnScreen()
	if w.Show(); !isOpen(w) {
		return nil, errNoOpenGL
	}
	return w, nil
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
