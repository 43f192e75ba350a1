// Porthole is a launcher for community-run MMOs. This is its window.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"os"

	"porthole"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/games/launch"
	"porthole/gui"
	"porthole/internal/applog"
	"porthole/internal/home"
	"porthole/internal/plain"
)

func main() {
	launch.RunKeeper()
	if err := run(parseFlags()); err != nil {
		fmt.Fprintln(os.Stderr, plain.Sentence(err.Error()))
		os.Exit(1)
	}
}

func parseFlags() gui.Request {
	var request gui.Request
	flag.StringVar(&request.Game, "game", "", "open on the tab of the game with this `ID`")
	flag.StringVar(&request.User, "user", "", "choose the account with this `NAME`")
	flag.BoolVar(&request.Play, "play", false, "press Play")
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

func run(request gui.Request) error {
	h, err := home.Find()
	if err != nil {
		return err
	}
	applog.Start(h)
	launcher := games.NewLauncher(h, accounts.SystemKeyring{})
	defer launcher.Close()
	if err := gui.Run(launcher, request); err != nil {
		slog.Error("no window", "error", err)
		return errors.Join(errors.New(plain.Sentence(err.Error())), errors.New("The log is "+applog.Path(h)))
	}
	return nil
}
