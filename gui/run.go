package gui

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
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
	"porthole/internal/desktop/crashbox"
	"porthole/internal/desktop/fonts"
	"porthole/internal/desktop/shortcut"
	"porthole/internal/home"
	"porthole/internal/procs"
	"porthole/internal/release"
)

var (
	errNoDisplay  = errors.New("there is no display to open a window on. Start Porthole from a desktop, or use porthole-cli in a terminal")
	errNoXWayland = errors.New("there is no display to open a window on, because this Wayland desktop has no XWayland running. " +
		"Install XWayland or turn it on, and log in again. Or use porthole-cli in a terminal")
	errNoOpenGL = errors.New("the window could not open, because this computer's graphics do not offer OpenGL 2.1. " +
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
		return explainNoDisplay(errNoDisplay)
	}
	theme := &kit.Theme{}
	a := newApp(theme)
	// The window is shown while it is still empty. Meanwhile another core reads the fonts, which takes
	// as long. Fyne's caches have no locks, but an empty window has no text to touch them for.
	var loading sync.WaitGroup
	defer loading.Wait()
	loading.Go(func() { readFonts(launcher.Home, start.CrashReport) })
	opened, err := openWindow(a, launcher.Home)
	if err != nil {
		return explainNoDisplay(err)
	}
	alerts := newNotifications(launcher.Home)
	// The settings are read only now, since on two cores that would hold up the window.
	var m *model.Model
	system := model.System{Open: open.Run, Notify: alerts.show, CreateShortcut: shortcut.Shortcut.Create}
	system.Releases = release.OwnChannel()
	installation, wasInstalled := release.OwnInstallation()
	if wasInstalled {
		system.RunInstaller = installation.RunInstaller
	}
	loading.Go(func() { m = model.Open(launcher, system) })
	loading.Wait()
	defer m.Close()

	w := opened.fill(theme, m, start.Request)
	stopListening := quitAtSignal(a, m)
	defer stopListening()
	defer alerts.close() // before signals are let go, so that a second one does not leave them on the screen
	go alerts.raiseAtClicks(m.Life(), func() { w.applyLaterRequest(Request{}) })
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
	afterFirstPaint(crashbox.Disarm)
	a.Run()
	opened.close()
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

// dropStopHook takes away the hook with which Fyne saves its preferences, where we keep nothing.
// Fyne queues the hook while it is closing that queue, and when the hook loses the race Run waits
// for it forever: a process with no window, holding the lock that later starts need. A hook of
// our own (SetOnStopped) would bring the race back.
func dropStopHook(a fyne.App) {
	if hooks, ok := a.Lifecycle().(interface{ SetOnStoppedHookExecuted(func()) }); ok {
		hooks.SetOnStoppedHookExecuted(nil)
	}
}

// readFonts must end before anything else measures text, or Fyne would come upon the system's fonts unchecked.
func readFonts(h home.Home, crashReport string) {
	fonts.Load(filepath.Join(h.State, "fonts"), crashReport)
	for _, font := range []kit.Font{kit.Body, kit.Strong} {
		fyne.MeasureText(" ", 1, font.Style)
	}
}

// afterFirstPaint calls painted once the window's content has been drawn, which Fyne has no hook for.
// It ticks its animations just before it paints, and takes what is dispatched meanwhile just after.
func afterFirstPaint(painted func()) {
	fyne.NewAnimation(0, func(float32) { go fyne.Do(painted) }).Start()
}

// explainNoDisplay names XWayland on a Wayland desktop, where to be told to use a desktop would be no help.
func explainNoDisplay(err error) error {
	isWayland := os.Getenv("WAYLAND_DISPLAY") != "" || os.Getenv("XDG_SESSION_TYPE") == "wayland"
	if errors.Is(err, errNoDisplay) && isWayland {
		return errNoXWayland
	}
	return err
}
