package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"porthole/auth/mmoadmin"
	"porthole/games"
	"porthole/internal/fault"
	"porthole/internal/text/pasted"
	"porthole/internal/text/plain"
)

// adminUsage has one line for each action. The help prints these lines, and parse checks a command line against them.
var adminUsage = []string{
	"uptime",
	"create-account NAME",
	"create-realm NAME --address HOST --port N",
	`ban NAME [--until "YYYY-MM-DD[ HH:MM:SS]"] [--reason TEXT]`,
	"unban NAME [--reason TEXT]",
	"gm-level NAME [LEVEL]",
	"shutdown --yes",
}

// An adminCall is one command line. The server comes before the action, which cobra's subcommands cannot express.
type adminCall struct {
	action, name, level          string
	address, port, until, reason string
	yes, remember                bool
}

func (c *cli) adminCommand() *cobra.Command {
	var call adminCall
	cmd := &cobra.Command{
		Use:   "admin SERVER ACTION",
		Short: "Operate an MMO login server",
		Long: "Operate an MMO login server. The operator's password is read first, then any new password.\n\nActions:\n  " +
			strings.Join(adminUsage, "\n  "),
		Args: call.parse,
		ValidArgsFunction: func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			words, directive := c.completeGame(cmd, args, typed)
			if len(args) == 1 {
				for _, usage := range adminUsage {
					words = append(words, strings.Fields(usage)[0])
				}
			}
			return words, directive
		},
		RunE: func(cmd *cobra.Command, args []string) error { return c.admin(cmd.Context(), args[0], call) },
	}
	flags := cmd.Flags()
	flags.StringVar(&call.address, "address", "", "the realm's `HOST`")
	flags.StringVar(&call.port, "port", "", "the realm's port `N`")
	flags.StringVar(&call.until, "until", "", "the `DATE`, with or without a time, when a ban ends on the server's clock (default: never)")
	flags.StringVar(&call.reason, "reason", "", "a `TEXT` of at most 256 bytes")
	flags.BoolVar(&call.yes, "yes", false, "confirm a shutdown")
	flags.BoolVar(&call.remember, "remember", false, "ask for the operator's password, and keep it once it is accepted")
	return cmd
}

func (a *adminCall) parse(cmd *cobra.Command, args []string) error {
	i := slices.IndexFunc(adminUsage, func(usage string) bool { return len(args) > 1 && strings.Fields(usage)[0] == args[1] })
	if i < 0 {
		return fmt.Errorf("name a server, and one of these:\n  %s", strings.Join(adminUsage, "\n  "))
	}
	usage := adminUsage[i]
	if !a.fits(usage, args, cmd.Flags()) {
		return fmt.Errorf("write it in this form:\n  admin SERVER %s", usage)
	}
	a.action = args[1]
	if len(args) > 2 {
		a.name = pasted.Text(args[2])
	}
	if len(args) > 3 {
		a.level = args[3]
	}
	return nil
}

// fits reports whether the arguments and the flags are those that one line of adminUsage allows.
func (a *adminCall) fits(usage string, args []string, flags *pflag.FlagSet) bool {
	least := 2 + strings.Count(usage, "NAME") // the server and the action come first
	most := least + strings.Count(usage, "LEVEL")
	hasBlank := slices.ContainsFunc(args, func(arg string) bool { return strings.TrimSpace(arg) == "" })
	if len(args) < least || len(args) > most || hasBlank {
		return false
	}
	if args[1] == "shutdown" && !a.yes {
		return false
	}
	// An empty --until, as from an unset variable, must not turn into a ban for ever.
	if flags.Changed("until") && pasted.Text(a.until) == "" {
		return false
	}
	flagsFit := true
	flags.Visit(func(f *pflag.Flag) {
		if f.Name != "remember" && !strings.Contains(usage, "--"+f.Name) {
			flagsFit = false
		}
	})
	return flagsFit
}

// order returns the change that the call asks for, or nil for a question.
func (a *adminCall) order(newPassword string) mmoadmin.Order {
	switch {
	case a.action == "create-account":
		return mmoadmin.CreateAccount{Name: a.name, Password: newPassword}
	case a.action == "create-realm":
		return mmoadmin.CreateRealm{Name: a.name, Password: newPassword, Address: pasted.Text(a.address), Port: a.port}
	case a.action == "ban":
		return mmoadmin.Ban{Name: a.name, Reason: a.reason, Until: pasted.Text(a.until)}
	case a.action == "unban":
		return mmoadmin.Unban{Name: a.name, Reason: a.reason}
	case a.action == "shutdown":
		return mmoadmin.Shutdown{}
	case a.level != "":
		return mmoadmin.SetLevel{Name: a.name, Level: a.level}
	}
	return nil
}

func (c *cli) admin(ctx context.Context, id string, call adminCall) error {
	g, err := c.game(id)
	if err != nil {
		return err
	}
	if g.Console == nil {
		return fault.WrongInput.New(g.Name + " is not an operator's console")
	}
	// Check the order with a stand-in password, so that a mistake on the command line is reported
	// before any password is asked for.
	if order := call.order("not asked yet"); order != nil {
		if err := order.Check(); err != nil {
			return err
		}
	}
	c.warnIfUnencrypted(g)
	c.warnOfAccounts()
	operator := &player{terminal: c.terminal, game: g, name: "the operator"}
	seat := games.Seat{Remember: call.remember, Retype: call.remember, Player: operator}
	work := func(ctx context.Context, console mmoadmin.Console) error {
		said, err := c.operate(ctx, console, call)
		if err == nil {
			c.printResult("%s", said)
		}
		return err
	}
	return c.waitForPlays(ctx, c.launcher.Operate(g, seat, work))
}

func (c *cli) operate(ctx context.Context, console mmoadmin.Console, call adminCall) (said string, err error) {
	var newPassword string
	if strings.HasPrefix(call.action, "create-") {
		newPassword, err = c.askNewSecret(ctx, "password for "+call.name)
		if err != nil {
			return "", err
		}
	}
	if order := call.order(newPassword); order != nil {
		return console.Send(ctx, order)
	}
	if call.action == "uptime" {
		up, err := console.Uptime(ctx)
		return fmt.Sprintf("Up for %.0f seconds (%s).", up.Seconds(), plain.Span(up)), err
	}
	level, err := console.Level(ctx, call.name)
	return fmt.Sprintf("%s has GM level %d.", call.name, level), err
}
