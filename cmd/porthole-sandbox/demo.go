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

// A scene is one command of the terminal's tour.
type scene struct {
	story   string
	command string
	typed   []string
	status  int
}

var tour = []scene{
	{"The games", "games", nil, 0},
	{"Live information", "status tlopo", nil, 0},
	{"Installing Toontown", "update ttr", nil, 0},
	{"A wrong password", "play ttr --user alice", []string{"a guess"}, 3},
	{"Toontown: a code, then the queue", "play ttr --user codequeue", []string{sandbox.Password, sandbox.Code}, 0},
	{"Pirates: Arrrmor sends an email", "play tlopo --user arrrmor", []string{sandbox.Password}, 3},
	{"Pirates: the link is clicked, and a code follows", "play tlopo --user arrrmor", []string{sandbox.Password, sandbox.Code}, 0},
	{"Corporate Clash: register this launcher, play, revoke", "play clash --user alice", []string{sandbox.Password}, 0},
	{"Signal: create an account", "register signal --user newcomer", []string{sandbox.Password}, 0},
	{"Signal: play with it", "play signal --user newcomer", []string{sandbox.Password}, 0},
	{"Tachyon: the agreement and the emailed code", "play tachyon --user new@example.org", []string{sandbox.Password, sandbox.EmailCode}, 0},
	{"The operator's console", "admin console ban bob2 --reason practice", []string{sandbox.Password}, 0},
	{"A game that crashes", "play ttr --user crash", []string{sandbox.Password}, 1},
}

func demo(ctx context.Context, box *sandbox.Sandbox, root string, setup sandbox.Setup) error {
	windowed := runtime.GOOS != "linux" || os.Getenv("DISPLAY") != ""
	if !windowed {
		setup.PlayFor, setup.DownloadLimit = 0, 2*setup.DownloadLimit
	}
	// Each demo begins with nothing installed, so that it has an install to show.
	for _, game := range []string{"ttr", "tlopo"} {
		if _, err := update.Uninstall(ctx, filepath.Join(root, "games", game)); err != nil && !errors.Is(err, update.ErrRunning) {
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
		return sibling(ctx, root, "porthole").Run()
	}

	fmt.Println("There is no display, so here are the same flows in the terminal.")
	for _, s := range tour {
		fmt.Printf("\n== %s\n$ porthole-cli %s\n", s.story, s.command)
		cmd := sibling(ctx, root, "porthole-cli", strings.Fields(s.command)...)
		cmd.Stdin = strings.NewReader(strings.Join(s.typed, "\n") + "\n")
		if err := cmd.Run(); cmd.ProcessState.ExitCode() != s.status {
			return fmt.Errorf("expected exit status %d, got %d (%w)", s.status, cmd.ProcessState.ExitCode(), err)
		}
	}
	fmt.Printf("\n%d stand-in games had their cookies confirmed.\n", len(box.Visits()))
	return nil
}

// sibling returns a command for a program that was built beside this one.
func sibling(ctx context.Context, root, name string, args ...string) *exec.Cmd {
	self, _ := os.Executable() // without it, the name is looked for on the PATH
	cmd := exec.CommandContext(ctx, filepath.Join(filepath.Dir(self), name), args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), "PORTHOLE_HOME="+root), os.Stdout, os.Stderr
	return cmd
}
