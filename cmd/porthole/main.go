// Porthole is a launcher for community-run MMOs. This is its window.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"

	"porthole"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/games/launch"
	"porthole/gui"
	"porthole/internal/desktop/crashbox"
	"porthole/internal/desktop/fonts"
	"porthole/internal/desktop/instance"
	"porthole/internal/desktop/notify"
	"porthole/internal/desktop/steam"
	"porthole/internal/home"
	"porthole/internal/logs"
	"porthole/internal/text/plain"
)

func main() {
	launch.RunKeeper()
	crashbox.RunWatcher()
	fonts.RunChecker()
	request := parseFlags()
	h, err := home.Find()
	if err == nil {
		err = h.RefuseRoot()
	}
	if err != nil {
		fail(plain.Sentence(err.Error()))
	}
	logs.StartOwn(h)
	err = run(h, request)
	crashbox.Disarm()
	if err != nil && !errors.Is(err, instance.ErrHandedOver) {
		slog.Error("no window", "error", err)
		fail(plain.Sentence(err.Error()) + "\nThe log is " + logs.OwnPath(h))
	}
}

func run(h home.Home, request gui.Request) error {
	inbox, err := claimWindow(filepath.Join(h.State, "window"), request)
	if err != nil {
		return err
	}
	crashReport := logs.WatchForCrash(h)
	crashbox.Arm(h) // until the window has been painted
	launcher := games.NewLauncher(h, accounts.SystemKeyring{})
	defer launcher.Close()
	defer inbox.Close() // first, so that a new start need not wait for the tidying up
	return gui.Run(launcher, gui.Start{Request: request, Later: inbox.Serve, CrashReport: crashReport})
}

// claimWindow hands the request to a window that is open already, unless Steam has started this process. Steam
// follows a game by its ancestors, so one that another Porthole started would seem to have ended, and on a Deck would not be shown.
func claimWindow(dir string, request gui.Request) (*instance.Inbox[gui.Request], error) {
	if steam.StartedThisProcess() {
		return instance.ClaimIfFree[gui.Request](dir), nil
	}
	return instance.Claim(dir, request)
}

func fail(message string) {
	notify.Alert(message)
	os.Exit(1)
}

func parseFlags() (request gui.Request) {
	flag.StringVar(&request.Game, "game", "", "open on the tab of the game with this `ID`")
	flag.StringVar(&request.User, "user", "", "choose the account with this `NAME`")
	flag.StringVar(&request.Group, "group", "", "choose the group with this `NAME`")
	flag.BoolVar(&request.Play, "play", false, "press Play")
	setHome := func(dir string) error { return os.Setenv(home.Variable, dir) }
	flag.Func("home", "keep everything under `DIR`, as "+home.Variable+" does", setHome)
	version := flag.Bool("version", false, "print the version")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if *version {
		fmt.Println("porthole version", porthole.App().Version)
		os.Exit(0)
	}
	return request
}
