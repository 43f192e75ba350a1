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

	"porthole/games/update"
	"porthole/internal/dev/sandbox"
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
	for _, game := range []string{"ttr", "tlopo"} {
		_, err := update.Uninstall(ctx, filepath.Join(root, "games", game))
		if err != nil && !errors.Is(err, update.ErrRunning) {
			return err
		}
	}
	if err := box.WriteHome(root, setup); err != nil {
		return err
	}
	if windowed {
		for _, game := range slices.Sorted(maps.Keys(sandbox.Accounts)) {
			fmt.Printf("== %s\n%s\n\n", game, sandbox.Guide(game))
		}
		return siblingCommand(ctx, root, "porthole").Run()
	}

	fmt.Println("There is no display, so here are the same flows in the terminal.")
	for _, step := range terminalDemo {
		fmt.Printf("\n== %s\n$ porthole-cli %s\n", step.title, step.command)
		cmd := siblingCommand(ctx, root, "porthole-cli", strings.Fields(step.command)...)
		cmd.Stdin = strings.NewReader(strings.Join(step.typed, "\n") + "\n")
		err := cmd.Run()
		if cmd.ProcessState.ExitCode() != step.wantStatus {
			return fmt.Errorf("expected exit status %d, got %d (%w)", step.wantStatus, cmd.ProcessState.ExitCode(), err)
		}
	}
	fmt.Printf("\n%d stand-in games had their cookies confirmed.\n", len(box.Visits()))
	return nil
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
