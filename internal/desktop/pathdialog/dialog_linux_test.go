package pathdialog

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// patience is how long a test waits for what should happen much sooner.
const patience = 30 * time.Second

func choose(t *testing.T, request Request) (string, error) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	return Choose(ctx, request)
}

func wantPath(t *testing.T, request Request, want string) {
	t.Helper()
	path, err := choose(t, request)
	if path != want || err != nil {
		t.Fatalf("got %q and %v, want %q", path, err, want)
	}
}

func wantUnavailable(t *testing.T, request Request) {
	t.Helper()
	path, err := choose(t, request)
	if path != "" || !errors.Is(err, ErrUnavailable) {
		t.Fatalf("got %q and %v, want ErrUnavailable", path, err)
	}
}

func wantClosed(t *testing.T, portal *standInPortal) {
	t.Helper()
	select {
	case <-portal.closed:
	case <-time.After(patience):
		t.Fatal("the request was not closed")
	}
}

// startPortal starts a bus with a current portal on it.
func startPortal(t *testing.T, onOpen func(standInDialog)) *standInPortal {
	t.Helper()
	startBus(t)
	portal := &standInPortal{version: 4, onOpen: onOpen}
	portal.start(t)
	return portal
}

func chooseGames(dialog standInDialog) {
	dialog.respond(0, "file:///games")
}

func TestChosenURIBecomesAPath(t *testing.T) {
	paths := map[string]string{
		"file:///my%20games/c++/100%25/%C3%A9t%C3%A9%20%E6%B8%AF": "/my games/c++/100%/été 港",
		"file:///my games/été":                                    "/my games/été",
		"file:///a%2520b%23%3F":                                   "/a%20b#?",
		"file:///latin%E9":                                        "/latin\xe9",
		"file://localhost/game":                                   "/game",
	}
	for uri, path := range paths {
		t.Run(uri, func(t *testing.T) {
			startPortal(t, func(dialog standInDialog) { dialog.respond(0, uri) })
			wantPath(t, Request{}, path)
		})
	}
}

func TestChoiceWithNoLocalPathIsAnError(t *testing.T) {
	choices := map[string][]string{
		"not a file":       {"smb://server/games"},
		"no host":          {"trash:///games"},
		"another computer": {"file://server/games"},
		"relative":         {"file:games"},
		"bad escape":       {"file:///100%"},
		"no URI":           nil,
	}
	for name, uris := range choices {
		t.Run(name, func(t *testing.T) {
			startPortal(t, func(dialog standInDialog) { dialog.respond(0, uris...) })
			path, err := choose(t, Request{})
			if path != "" || err == nil || errors.Is(err, ErrUnavailable) || errors.Is(err, context.DeadlineExceeded) {
				t.Fatalf("got %q and %v, want an error about the choice", path, err)
			}
		})
	}
}

func TestRequestReachesThePortal(t *testing.T) {
	dialogs := make(chan standInDialog, 1)
	startPortal(t, func(dialog standInDialog) {
		dialogs <- dialog
		chooseGames(dialog)
	})

	wantPath(t, Request{Title: "Choose a folder", Folder: true, Parent: 0x3a0000f}, "/games")
	dialog := <-dialogs
	if dialog.title != "Choose a folder" || !dialog.folder || dialog.parent != "x11:3a0000f" {
		t.Errorf("asking for a folder sent %+v", dialog)
	}

	wantPath(t, Request{Title: "Choose a file"}, "/games")
	dialog = <-dialogs
	if dialog.title != "Choose a file" || dialog.folder || dialog.parent != "" {
		t.Errorf("asking for a file sent %+v", dialog)
	}
}

func TestCancelIsNoError(t *testing.T) {
	startPortal(t, func(dialog standInDialog) { dialog.respond(1, "file:///highlighted") })
	wantPath(t, Request{}, "")
}

// The wait is longer than openTimeout, which must not limit the player.
func TestLateResponse2IsACancel(t *testing.T) {
	startPortal(t, func(dialog standInDialog) {
		time.AfterFunc(openTimeout+quickestDismissal, func() { dialog.respond(2) })
	})
	wantPath(t, Request{}, "")
}

func TestImmediateResponse2IsUnavailable(t *testing.T) {
	startPortal(t, func(dialog standInDialog) { dialog.respond(2) })
	wantUnavailable(t, Request{})
}

func TestResponseToAnotherRequestIsIgnored(t *testing.T) {
	startPortal(t, func(dialog standInDialog) {
		other := dialog
		other.handle += "_other"
		other.respond(0, "file:///other")
		chooseGames(dialog)
	})
	wantPath(t, Request{}, "/games")
}

func TestOldPortalChoosesOnlyFiles(t *testing.T) {
	startBus(t)
	portal := &standInPortal{version: 2, ignoresToken: true, onOpen: chooseGames}
	portal.start(t)
	wantPath(t, Request{}, "/games")
	wantUnavailable(t, Request{Folder: true})
}

func TestPortalWithNoFileChooserIsUnavailable(t *testing.T) {
	startBus(t)
	portal := &standInPortal{}
	portal.start(t)
	wantUnavailable(t, Request{})
}

func TestNoPortalIsUnavailable(t *testing.T) {
	startBus(t)
	wantUnavailable(t, Request{})
}

func TestNoBusIsUnavailable(t *testing.T) {
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", "unix:path="+filepath.Join(t.TempDir(), "no-bus"))
	wantUnavailable(t, Request{})
}

func TestFrozenBusIsUnavailable(t *testing.T) {
	daemon := startBus(t)
	must(t, daemon.Signal(syscall.SIGSTOP))
	wantUnavailable(t, Request{})
}

func TestUnansweredCallIsUnavailableAndClosed(t *testing.T) {
	portal := startPortal(t, func(standInDialog) { <-t.Context().Done() })
	wantUnavailable(t, Request{})
	wantClosed(t, portal)
}

func TestPortalThatStopsIsUnavailable(t *testing.T) {
	startPortal(t, func(dialog standInDialog) {
		time.AfterFunc(100*time.Millisecond, func() { _ = dialog.bus.Close() })
	})
	wantUnavailable(t, Request{})
}

func TestBusThatStopsIsUnavailable(t *testing.T) {
	daemon := startBus(t)
	portal := &standInPortal{version: 4}
	portal.onOpen = func(standInDialog) {
		time.AfterFunc(100*time.Millisecond, func() { _ = daemon.Signal(os.Kill) })
	}
	portal.start(t)
	wantUnavailable(t, Request{})
}

func TestEndOfContextClosesTheDialog(t *testing.T) {
	delays := map[string]time.Duration{"while it opens": 0, "once it is open": 100 * time.Millisecond}
	for name, delay := range delays {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			defer cancel()
			portal := startPortal(t, func(standInDialog) { time.AfterFunc(delay, cancel) })
			path, err := Choose(ctx, Request{})
			if path != "" || !errors.Is(err, context.Canceled) || errors.Is(err, ErrUnavailable) {
				t.Fatalf("got %q and %v, want the context's error", path, err)
			}
			wantClosed(t, portal)
		})
	}
}
