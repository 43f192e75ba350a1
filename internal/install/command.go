package install

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"porthole/internal/desktop/steam"
	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/install/wine"
)

// Start is how a copy is started.
type Start struct {
	// Words are the whole command line, and Program is the game's own program in it.
	Words   []string
	Program string
	// Recognised are the command lines by which the game's process is known when something else
	// starts it: a wrapper, or a command of the player's that stands in for the game's program.
	Recognised [][]string
	// Inherited is the part of Porthole's environment that the game gets, and Variables are what it gets on top of that.
	Inherited, Variables []string
}

// HowToStart finds the game's program and what runs it, and makes the program executable.
func (c Copy) HowToStart() (Start, error) {
	program, args, err := c.findProgram()
	if err != nil {
		return Start{}, err
	}
	runner, err := c.runnerOrWine(c.Dir, program, c.needsWine(program))
	if err != nil {
		return Start{}, err
	}
	args = slices.Concat(args, c.Args)
	start := c.startOf(runner, program, args)
	if len(runner.Words) > 0 {
		start.Recognised = append(start.Recognised, append([]string{program}, args...))
	}
	for _, name := range c.Executables {
		if len(c.Command) > 0 && !strings.EqualFold(filepath.Base(c.Command[0]), filepath.Base(name)) {
			start.Recognised = append(start.Recognised, []string{filepath.FromSlash(name)})
		}
	}
	return start, nil
}

func (c Copy) startOf(runner wine.Runner, program string, args []string) Start {
	return Start{
		Words:     runner.Command(program, args),
		Program:   program,
		Inherited: slices.DeleteFunc(os.Environ(), c.withholds),
		Variables: slices.Concat(Assignments(runner.Env), Assignments(c.Env)),
	}
}

func (c Copy) findProgram() (program string, args []string, err error) {
	if len(c.Command) > 0 {
		// A wrapper may understand a name that is no file here, such as a path inside Wine.
		program, found := c.locate(c.Command[0])
		if !found && !c.wrapperHasRunner() {
			words := fmt.Sprintf("the game's program %s was not found. Choose it again, or check command in config.toml", program)
			return "", nil, fault.NoProgram.New(words)
		}
		return program, c.Command[1:], nil
	}
	names := c.Executables
	if named := c.Record().Program; named != "" && filepath.IsLocal(named) {
		names = append([]string{named}, names...)
	}
	for _, name := range names {
		if program, found := c.locate(c.PathOf(name)); found {
			return program, nil, nil
		}
	}
	const advice = "Install the game there, or choose its folder in Game settings"
	return "", nil, fault.NotInstalled.New(fmt.Sprintf("the game's program %s was not found in %s. %s", names[0], c.Dir, advice))
}

// locate finds a program in the game's folder, or else on the PATH. One in the folder is made executable.
func (c Copy) locate(name string) (string, bool) {
	path := name
	if !filepath.IsAbs(path) {
		path = c.PathOf(filepath.ToSlash(name))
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

// Assignments returns NAME=value for each of some variables.
func Assignments(variables map[string]string) []string {
	var all []string
	for name, value := range variables {
		all = append(all, name+"="+value)
	}
	return all
}

// withholds reports whether a NAME=value of Porthole's own environment must be kept from the game.
func (c Copy) withholds(variable string) bool {
	name, _, _ := strings.Cut(strings.ToUpper(variable), "=")
	// Steam preloads its overlay, with which games and Wine's runners have been seen not to start.
	if name == "LD_PRELOAD" && steam.StartedThisProcess() {
		return true
	}
	return slices.ContainsFunc(c.Withheld, func(pattern string) bool {
		prefix, wild := strings.CutSuffix(strings.ToUpper(pattern), "*")
		return name == prefix || wild && strings.HasPrefix(name, prefix)
	})
}
