// Porthole-cli is Porthole in a terminal: the same flows as the window, for scripts and servers.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"porthole"
	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/games/catalog"
	"porthole/games/launch"
	"porthole/internal/config"
	"porthole/internal/fault"
	"porthole/internal/home"
	"porthole/internal/logs"
	"porthole/internal/procs"
	"porthole/internal/release"
	"porthole/internal/text/plain"
)

// The exit statuses.
const (
	exitDone      = 0
	exitFailed    = 1
	exitUsage     = 2
	exitRefused   = 3
	exitCancelled = 130
)

func main() {
	launch.RunKeeper()
	os.Exit(run(accounts.SystemKeyring{}, release.OwnChannel()))
}

// cli is what the commands share.
type cli struct {
	*terminal

	launcher *games.Launcher
	releases release.Channel
	// asJSON is the flag --json, of the commands that have it.
	asJSON bool
}

func run(keyring accounts.Keyring, releases release.Channel) int {
	ctx, stop := procs.CancelAtSignal(context.Background())
	defer stop()
	// Stop catching signals after the first, so that a second Ctrl-C ends the program without waiting for the tidying up.
	context.AfterFunc(ctx, stop)

	c := &cli{terminal: newTerminal(ctx, stop), releases: releases}
	h, err := home.Find()
	if err != nil {
		c.reportFailure("", err)
		return exitUsage
	}
	logs.StartOwn(h)
	c.launcher = games.NewLauncher(h, keyring)
	defer c.launcher.Close()

	// cobra returns wrong usage and a command's own failure alike. An error is wrong usage if it
	// comes before this hook has accepted the command line.
	usageIsRight := false
	root := c.rootCommand()
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		usageIsRight = err == nil
		if refusal := h.RefuseRoot(); usageIsRight && refusal != nil && usesHome(cmd) {
			return fault.WrongInput.New(refusal.Error())
		}
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !usageIsRight {
		c.say("Error: %s\nRun '%s --help' for usage.", plain.Sentence(err.Error()), cmd.CommandPath())
		return exitUsage
	}
	if _, alreadyReported := errors.AsType[reportedError](err); !alreadyReported {
		c.reportFailure("", err)
	}
	return exitStatus(err)
}

// usesHome is false for the commands that cobra adds, which only print.
func usesHome(cmd *cobra.Command) bool {
	words := strings.Fields(cmd.CommandPath())
	return len(words) > 1 && !slices.Contains([]string{"help", "completion", cobra.ShellCompRequestCmd}, words[1])
}

func (c *cli) rootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := parentCommand("porthole-cli", "Update, log in to and start community-run MMOs",
		c.gamesCommand(),
		c.playCommand(),
		c.updateCommand(),
		c.statusCommand(),
		c.toonsCommand(),
		c.packsCommand(),
		c.installsCommand(),
		c.openLauncherCommand(),
		c.steamCommand(),
		c.registerCommand(),
		c.accountsCommand(),
		c.checkVersionCommand(),
		c.adminCommand(),
	)
	root.Long = root.Short + `.

Secrets are never arguments. On a terminal they are asked for without echo;
otherwise each question reads one line of standard input.

Exit status: 0 done, 1 failed, 2 wrong usage or config, 3 the server refused, 130 cancelled.`
	root.Version = porthole.App().Version
	root.SilenceErrors = true
	root.SilenceUsage = true
	return root
}

// parentCommand returns a command that only holds others. It fails when its subcommand is missing or
// misspelt, where cobra by itself would exit with status 0.
func parentCommand(use, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{
		Use:   use,
		Short: short,
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			fmt.Fprint(cmd.ErrOrStderr(), cmd.UsageString())
			return fault.WrongInput.New("name one of the commands above")
		},
	}
	cmd.AddCommand(commands...)
	return cmd
}

// plainCommand returns a command that takes no arguments.
func plainCommand(use, short string, run func(context.Context) error) *cobra.Command {
	runE := func(cmd *cobra.Command, _ []string) error { return run(cmd.Context()) }
	return &cobra.Command{Use: use, Short: short, Args: cobra.NoArgs, RunE: runE}
}

// gameCommand returns a command whose one argument names a game.
func (c *cli) gameCommand(use, short string, run func(context.Context, *games.Game) error) *cobra.Command {
	runE := func(cmd *cobra.Command, args []string) error {
		g, err := c.game(args[0])
		if err != nil {
			return err
		}
		return run(cmd.Context(), g)
	}
	return &cobra.Command{Use: use, Short: short, Args: cobra.ExactArgs(1), ValidArgsFunction: c.completeGame, RunE: runE}
}

func (c *cli) withJSON(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().BoolVar(&c.asJSON, "json", false, "print an array of objects")
	return cmd
}

// reportedError is an error that has been printed already.
type reportedError struct{ error }

func (r reportedError) Unwrap() error { return r.error }

func exitStatus(err error) int {
	var (
		refusal *auth.Refusal
		setting *config.Error
		unknown *accounts.UnknownError
	)
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, context.Canceled):
		return exitCancelled
	case errors.As(err, &refusal):
		return exitRefused
	case fault.Of(err) == fault.WrongInput, errors.As(err, &setting), errors.As(err, &unknown):
		return exitUsage
	}
	return exitFailed
}

// catalog reads config.toml, and passes on its warnings. It also tells of a home that is a copy.
func (c *cli) catalog() (*catalog.Catalog, error) {
	cat, err := catalog.Load(c.launcher.Home, nil)
	if err != nil {
		return nil, err
	}
	list, _ := c.launcher.Accounts.Load() // a command that needs the accounts says why they cannot be read
	if warning := list.CopyWarning(); warning != nil {
		c.Warn(warning)
	}
	c.launcher.SetDownloadLimit(cat.Config.DownloadLimit)
	for _, warning := range cat.Config.Warnings {
		c.Warn(errors.New(warning))
	}
	return cat, nil
}

func (c *cli) game(id string) (*games.Game, error) {
	cat, err := c.catalog()
	if err != nil {
		return nil, err
	}
	return cat.Find(id)
}

// completeGame offers the games' ids for a command's first argument.
func (c *cli) completeGame(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	var ids []string
	if cat, err := catalog.Load(c.launcher.Home, nil); err == nil && len(args) == 0 {
		for _, g := range cat.Visible() {
			ids = append(ids, cobra.CompletionWithDesc(g.ID, g.Name))
		}
	}
	return ids, cobra.ShellCompDirectiveNoFileComp
}
