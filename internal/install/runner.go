package install

import (
	"fmt"
	"io"
	"maps"
	"os"
	"runtime"
	"slices"

	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/install/wine"
	"porthole/internal/install/wine/helpers"
)

// wrapperHasRunner reports whether the wrapper has more than helpers such as gamemoderun.
func (c Copy) wrapperHasRunner() bool { return helpers.Find(c.Wrapper).HasRunner() }

// playersVariables returns those that the player has set, in env or through a helper.
func (c Copy) playersVariables() map[string]string {
	variables := map[string]string{}
	maps.Copy(variables, c.Env)
	maps.Copy(variables, helpers.Find(c.Wrapper).Variables)
	return variables
}

// prefixFor returns the Wine prefix whose own runner is to start a program in dir, and whether there is one.
func (c Copy) prefixFor(dir, program string) (wine.Prefix, bool) {
	if !c.UsesPrefixRunner || !disk.IsWindowsProgram(program) {
		return wine.Prefix{}, false
	}
	prefix, isInOne := wine.PrefixOf(dir)
	variables := c.playersVariables()
	// A player who names another prefix wants the game started there, by plain Wine.
	named := variables["WINEPREFIX"]
	if named != "" && !disk.AreSame(named, prefix.Dir) {
		return wine.Prefix{}, false
	}
	prefix.Proton = variables["PROTONPATH"]
	return prefix, isInOne
}

// needsWine reports whether plain Wine is to start a program for which neither its prefix nor the wrapper has a runner.
func (c Copy) needsWine(program string) bool {
	if runtime.GOOS == "windows" || !c.UsesPrefixRunner || !disk.IsWindowsProgram(program) {
		return false
	}
	// A command of the player's may be an .exe that the system runs in another way, as with Mono.
	if len(c.Command) > 0 {
		return wine.IsInPrefix(c.Dir)
	}
	return wine.IsInPrefix(c.Dir) || len(c.Wrapper) > 0 || hasWindowsHeader(program)
}

// hasWindowsHeader tells a Windows program from a script that has been put in its place.
func hasWindowsHeader(program string) bool {
	if !disk.IsFileAt(program) {
		return false
	}
	file, err := os.Open(program)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 2))
	return string(start) == "MZ"
}

// runnerOrWine returns the wrapper's helpers and then a runner: the prefix's, or else the wrapper's own, or else Wine if that is needed.
func (c Copy) runnerOrWine(dir, program string, needsWine bool) (wine.Runner, error) {
	chain := helpers.Find(c.Wrapper)
	runner := wine.Runner{Words: slices.Clone(c.Wrapper)}
	var err error
	prefix, hasPrefixRunner := c.prefixFor(dir, program)
	switch {
	case hasPrefixRunner:
		runner, err = prefix.Runner()
		runner.Words = chain.Before(runner.Words...)
	case needsWine && !chain.HasRunner():
		runner.Words = chain.Before("wine")
	}
	if err != nil || len(runner.Words) == 0 {
		return wine.Runner{}, err
	}
	runner.Words, err = c.locateWrappers(runner.Words)
	return runner, err
}

// locateWrappers gives the first word its path. It also checks the helpers and the Wine
// behind that, which would otherwise be found missing only after the password was sent.
func (c Copy) locateWrappers(words []string) ([]string, error) {
	chain := helpers.Find(words)
	later := chain.Programs
	if chain.HasRunner() && helpers.IsKnownRunner(chain.Runner[0]) {
		later = append(later, chain.Runner[0])
	}
	if c.playersVariables()["PATH"] != "" { // those are looked for on the player's PATH, and not on Porthole's
		later = nil
	}
	for _, name := range slices.Concat(words[:1], later) {
		_, found := c.locate(name)
		if !found {
			return nil, fault.NoWrapper.New(fmt.Sprintf("the wrapper %s was not found. Install it, or change it in Game settings", name))
		}
	}
	path, _ := c.locate(words[0])
	return slices.Concat([]string{path}, words[1:]), nil
}

// Dropped returns those of the login's variables, and of the player's own, that the runner of a program
// would keep from it. prefix is the one whose settings would have to change.
func (c Copy) Dropped(program string, loginVariables []string) (prefix wine.Prefix, dropped []string, err error) {
	prefix, hasRunner := c.prefixFor(c.Dir, program)
	if !hasRunner {
		return prefix, nil, nil
	}
	own := c.playersVariables()
	delete(own, "WINEPREFIX") // Bottles sets that itself
	dropped, err = prefix.Dropped(slices.Concat(loginVariables, slices.Sorted(maps.Keys(own))))
	return prefix, dropped, err
}
