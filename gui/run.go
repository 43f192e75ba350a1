package gui

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"github.com/skratchdot/open-golang/open"

	"porthole"
	"porthole/assets"
	"porthole/games"
	"porthole/gui/internal/model"
	"porthole/gui/kit"
	"porthole/internal/desktop/notify"
	"porthole/internal/desktop/shortcut"
	"porthole/internal/procs"
	"porthole/internal/release"
)

var (
	errNoDisplay = errors.New("there is no display to open a window on. Start Porthole from a desktop, or use porthole-cli in a terminal")
	errNoOpenGL  = errors.New("the window could not open, because this computer's graphics do not offer OpenGL 2.1. " +
		"Update the graphics driver, or use porthole-cli in a terminal")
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
	theme := &kit.Theme{}
	a := newApp(theme)
	// The window is shown while it is still empty. Meanwhile another core reads the fonts, which takes
	// as long. Fyne's caches have no locks, but an empty window has no text to touch them for.
	var loading sync.WaitGroup
	defer loading.Wait()
	loading.Go(readFonts)
	opened, err := openWindow(a, launcher.Home)
	if err != nil {
		return err
	}
	// The settings are read only now, since on two cores that would hold up the window.
	var m *model.Model
	system := model.System{Open: open.Run, Notify: showNotification, CreateShortcut: shortcut.Shortcut.Create}
	system.Releases = release.OwnChannel()
	installation, wasInstalled := release.OwnInstallation()
	if wasInstalled {
		system.RunInstaller = installation.RunInstaller
	}
	loading.Go(func() { m = model.Open(launcher, system) })
	loading.Wait()
	defer m.Close()

	w := opened.fill(theme, m)
	stopListening := quitAtSignal(a, m)
	defer stopListening()
	if start.CrashReport != "" {
		slog.Warn("the last run crashed")
		m.Banner.MentionCrash(start.CrashReport)
	}
	w.applyRequest(start.Request)
	go start.Later(m.Life(), func(request Request) {
		w.applyLaterRequest(request)
		slog.Info("second start", "game", request.Game)
	})
	slog.Info("window open", "version", porthole.App().Version)
	// Reading the fonts leaves some 40 MB of garbage, which an idle window would never collect.
	time.AfterFunc(time.Second, debug.FreeOSMemory)
	a.Run()
	m.Stop()
	// This comes after Stop, or the new window would hand its start over to this one and leave.
	if m.Presence.IsRestarting() {
		return installation.StartWindow()
	}
	return nil
}

func newApp(theme fyne.Theme) fyne.App {
	about := porthole.App()
	app.SetMetadata(fyne.AppMetadata{
		ID:         about.ID,
		Name:       about.Name,
		Version:    about.Version,
		Build:      about.Build,
		Icon:       fyne.NewStaticResource("icon.png", assets.Icon),
		Migrations: map[string]bool{"fyneDo": true},
	})
	a := app.NewWithID(about.ID)
	dropStopHook(a)
	a.Settings().SetTheme(theme)
	return a
}

// quitAtSignal stops the model before Fyne. At a signal Fyne stops without closing the window,
// and from then on runs what is dispatched on the caller's goroutine, with GLFW gone.
func quitAtSignal(a fyne.App, m *model.Model) (stopListening func()) {
	signalled, stopListening := procs.CancelAtSignal(m.Life())
	context.AfterFunc(signalled, func() {
		if m.Life().Err() != nil { // the window was closed, and there was no signal
			return
		}
		m.Stop()
		// Fyne may have missed an early signal, or may have stopped already. The driver's Quit is
		// safe in both cases; the app's would close a window that GLFW has taken away, and panic.
		fyne.Do(a.Driver().Quit)
	})
	return stopListening
}

// showNotification shows words in one of the desktop's notifications, as text. On Windows, Fyne's own would let PowerShell
// run what follows a $, and fail in silence when TEMP has a space, as it does for anyone with one in their name.
func showNotification(words string) {
	about := porthole.App()
	if runtime.GOOS != "windows" {
		fyne.CurrentApp().SendNotification(fyne.NewNotification(about.Name, notify.Literal(words)))
		return
	}
	if err := notify.Toast(about.ID, about.Name, words); err != nil {
		slog.Warn("a notification was not shown", "error", err)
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

func readFonts() {
	for _, font := range []kit.Font{kit.Body, kit.Strong} {
		fyne.MeasureText(" ", 1, font.Style)
	}
}
