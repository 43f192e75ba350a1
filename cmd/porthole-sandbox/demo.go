package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"porthole/games/catalog"
	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/home"
)

// A demoStep is one command that the demo runs when there is no display.
type demoStep struct {
	title   string
	command string
	// typed are the lines of its standard input.
	typed      []string
	wantStatus int
}

var terminalDemo = []demoStep{
	{title: "The games", command: "games"},
	{title: "Live information", command: "status tlopo"},
	{title: "Installing Toontown", command: "update ttr"},
	{title: "A wrong password", command: "play ttr --user alice", typed: []string{"a guess"}, wantStatus: 3},
	{title: "Toontown: a code, then the queue", command: "play ttr --user codequeue", typed: []string{sandbox.Password, sandbox.Code}},
	{title: "Pirates: Arrrmor sends an email", command: "play tlopo --user arrrmor", typed: []string{sandbox.Password}, wantStatus: 3},
	{
		title:   "Pirates: the link is clicked, and a code follows",
		command: "play tlopo --user arrrmor",
		typed:   []string{sandbox.Password, sandbox.Code},
	},
	{title: "Corporate Clash: register this launcher, play, revoke", command: "play clash --user alice", typed: []string{sandbox.Password}},
	{title: "Signal: create an account", command: "register signal --user newcomer", typed: []string{sandbox.Password}},
	{title: "Signal: play with it", command: "play signal --user newcomer", typed: []string{sandbox.Password}},
	{
		title:   "Tachyon: the agreement and the emailed code",
		command: "play tachyon --user new@example.org",
		typed:   []string{sandbox.Password, sandbox.EmailCode},
	},
	{title: "The operator's console", command: "admin console ban bob2 --reason practice", typed: []string{sandbox.Password}},
	{title: "A game that crashes", command: "play ttr --user crash", typed: []string{sandbox.Password}, wantStatus: 1},
}

func demo(ctx context.Context, box *sandbox.Sandbox, root string, setup sandbox.Setup) error {
	windowed := runtime.GOOS != "linux" || os.Getenv("DISPLAY") != ""
	if !windowed {
		setup.PlayFor = 0
		setup.DownloadLimit *= 2
	}
	// Each demo begins with nothing installed, so that it has an install to show.
	for _, kind := range catalog.BuiltIn() {
		_, err := update.Uninstall(ctx, filepath.Join(root, "games", kind.Protocol))
		if err != nil && !errors.Is(err, update.ErrRunning) {
			return err
		}
	}
	if err := sandboxhome.Write(box, root, setup); err != nil {
		return err
	}
	if windowed {
		for _, game := range slices.Sorted(maps.Keys(sandbox.Accounts)) {
			fmt.Printf("== %s\n%s\n\n", game, sandbox.Guide(game))
		}
		fmt.Println("Each demo begins with fresh settings and no game installed. Only the remembered accounts are kept.")
		return siblingCommand(ctx, root, "porthole").Run()
	}

	fmt.Println("There is no display, so here are the same flows in the terminal.")
	for _, step := range terminalDemo {
		if err := step.run(ctx, root); err != nil {
			return err
		}
	}
	if err := showAToon(ctx, box, root); err != nil {
		return err
	}
	fmt.Printf("\n%d stand-in games had their cookies confirmed.\n", len(box.Visits()))
	return nil
}

func (step demoStep) run(ctx context.Context, root string) error {
	fmt.Printf("\n== %s\n$ porthole-cli %s\n", step.title, step.command)
	cmd := siblingCommand(ctx, root, "porthole-cli", strings.Fields(step.command)...)
	cmd.Stdin = strings.NewReader(strings.Join(step.typed, "\n") + "\n")
	err := cmd.Run()
	if status := cmd.ProcessState.ExitCode(); status != step.wantStatus {
		return errors.Join(fmt.Errorf("expected exit status %d, got %d", step.wantStatus, status), err)
	}
	return nil
}

// showAToon is the one part of the tour that needs a game to stay for a while. It returns when that has ended.
func showAToon(ctx context.Context, box *sandbox.Sandbox, root string) error {
	err := config.EditGame(home.At(root).ConfigFile, "ttr", func(g *config.Game) { g.Env[sandbox.PlayFor] = "5s" })
	if err != nil {
		return err
	}
	play := demoStep{title: "A game that stays for five seconds", command: "play ttr --user alice", typed: []string{sandbox.Password}}
	toons := demoStep{title: "Meanwhile: its toon, and an invasion that helps a task", command: "toons ttr"}
	earlierGames := len(box.Visits())
	ended := make(chan error, 1)
	go func() { ended <- play.run(ctx, root) }()
	for len(box.Visits()) == earlierGames && len(ended) == 0 {
		time.Sleep(50 * time.Millisecond)
	}
	time.Sleep(500 * time.Millisecond) // for the game to open its port
	return errors.Join(toons.run(ctx, root), <-ended)
}

// siblingCommand returns a command for a program that was built beside this one.
func siblingCommand(ctx context.Context, root, name string, args ...string) *exec.Cmd {
	self, _ := os.Executable() // without it, the name is looked for on the PATH
	cmd := exec.CommandContext(ctx, filepath.Join(filepath.Dir(self), name), args...)
	cmd.Env = append(os.Environ(), "PORTHOLE_HOME="+root)
	cmd.Stdout = os.Stdout
	cmd.Stderr = os.Stderr
	return cmd
}
