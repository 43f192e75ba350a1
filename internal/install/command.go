package games

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"porthole/auth"
	"porthole/games/launch"
	"porthole/games/update"
	"porthole/internal/desktop/steam"
	"porthole/internal/disk"
	"porthole/internal/disk/access"
	"porthole/internal/fault"
	"porthole/internal/install/wine"
)

// A commandLine is how a game's program is started.
type commandLine struct {
	runner  wine.Runner
	program string
	args    []string
}

// withFilesHeld calls start with the game's lock file and command line, while its files are whole and cannot change.
func (p *Play) withFilesHeld(ctx context.Context, start func(lockFile string, command commandLine) error) error {
	g, drives := p.game, p.launcher.drives()
	if err := drives.Check(g.Dir); err != nil {
		return err
	}
	drives.Note(g.Dir)
	var lockFile string
	if g.mayBeUpdated() {
		path, release, err := update.Hold(ctx, g.Dir)
		if err != nil {
			return err
		}
		defer release()
		lockFile = path
	}
	command, err := g.commandLine()
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return err
	}
	return start(lockFile, command)
}

// mayBeUpdated reports whether any Porthole could change the game's files, even if this entry
// does not. A folder that no Porthole updates belongs to the player, so no lock file is put in it.
func (g *Game) mayBeUpdated() bool {
	return g.Files != nil || g.Kind != nil && g.Kind.Official.Download != "" || update.Inspect(g.Dir).Managed
}

// ownPrograms returns the command lines by which the game's process can be recognised when something
// else starts it: a wrapper, or a command of the player's that stands in for the game's executable.
func (g *Game) ownPrograms(command commandLine) (programs [][]string) {
	if len(command.runner.Words) > 0 {
		programs = append(programs, append([]string{command.program}, command.args...))
	}
	for _, name := range g.Executables {
		if len(g.Command) > 0 && !strings.EqualFold(filepath.Base(g.Command[0]), filepath.Base(name)) {
			programs = append(programs, []string{filepath.FromSlash(name)})
		}
	}
	return programs
}

// commandLine finds the game's program and what runs it, and makes the program executable.
func (g *Game) commandLine() (commandLine, error) {
	program, args, err := g.findProgram()
	if err != nil {
		return commandLine{}, err
	}
	runner, err := g.runnerFor(g.Dir, program)
	return commandLine{runner: runner, program: program, args: slices.Concat(args, g.Args)}, err
}

func (g *Game) findProgram() (program string, args []string, err error) {
	if len(g.Command) > 0 {
		// A wrapper may understand a name that is no file here, such as a path inside Wine.
		program, found := g.locate(g.Command[0])
		if !found && !g.wrapperHasRunner() {
			words := fmt.Sprintf("the game's program %s was not found. Choose it again, or check command in config.toml", program)
			return "", nil, fault.NoProgram.New(words)
		}
		return program, g.Command[1:], nil
	}
	names := g.Executables
	if named := update.Inspect(g.Dir).Exec; named != "" && filepath.IsLocal(named) {
		names = append([]string{named}, names...)
	}
	for _, name := range names {
		if program, found := g.locate(g.PathOf(name)); found {
			return program, nil, nil
		}
	}
	const advice = "Install the game there, or choose its folder in Game settings"
	return "", nil, fault.NotInstalled.New(fmt.Sprintf("the game's program %s was not found in %s. %s", names[0], g.Dir, advice))
}

// locate finds a program in the game's folder, or else on the PATH. One in the folder is made executable.
func (g *Game) locate(name string) (string, bool) {
	path := name
	if !filepath.IsAbs(path) {
		path = g.PathOf(filepath.ToSlash(name))
	}
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		if runtime.GOOS != "windows" && info.Mode()&0o100 == 0 {
			_ = disk.MakeExecutable(path) // if this fails, starting the game reports the problem
		}
		return path, true
	}
	// LookPath supplies the .exe that Windows lets people leave out.
	for _, candidate := range []string{path, name} {
		if found, err := exec.LookPath(candidate); err == nil && filepath.IsAbs(found) {
			return found, true
		}
	}
	return name, false
}

func (g *Game) launchSpec(user string, command commandLine, ticket auth.Ticket) (launch.Spec, error) {
	if err := os.MkdirAll(g.Dir, 0o777); err != nil {
		return launch.Spec{}, fmt.Errorf("the game's folder cannot be made: %w", access.Explain(err))
	}
	spec := launch.Spec{
		Game:      g.ID,
		User:      user,
		Command:   command.runner.Command(command.program, command.args),
		Programs:  g.ownPrograms(command),
		Dir:       g.Dir,
		Secrets:   []string{ticket.Cookie},
		Inherited: slices.DeleteFunc(os.Environ(), g.withholds),
	}
	// The login's variables come last. The last value of a name wins, so no setting can replace them.
	spec.Env = assignments(command.runner.Env, g.Env, ticket.Env)
	return spec, nil
}

// assignments returns NAME=value for each variable of some tables, in the order of the tables.
func assignments(tables ...map[string]string) []string {
	var all []string
	for _, variables := range tables {
		for name, value := range variables {
			all = append(all, name+"="+value)
		}
	}
	return all
}

// withholds reports whether a NAME=value of Porthole's own environment must be kept from the game.
func (g *Game) withholds(variable string) bool {
	name, _, _ := strings.Cut(strings.ToUpper(variable), "=")
	// Steam preloads its overlay, with which games and Wine's runners have been seen not to start.
	if name == "LD_PRELOAD" && steam.StartedThisProcess() {
		return true
	}
	return slices.ContainsFunc(g.Withheld, func(pattern string) bool {
		prefix, wild := strings.CutSuffix(strings.ToUpper(pattern), "*")
		return name == prefix || wild && strings.HasPrefix(name, prefix)
	})
}
