package games

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"

	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/install/wine"
	"porthole/internal/install/wine/helpers"
)

// wrapperHasRunner reports whether the wrapper has more than helpers such as gamemoderun.
func (g *Game) wrapperHasRunner() bool { return helpers.Find(g.Wrapper).HasRunner() }

// playersVariables returns those that the player has set, in env or through a helper.
func (g *Game) playersVariables() map[string]string {
	variables := map[string]string{}
	maps.Copy(variables, g.Env)
	maps.Copy(variables, helpers.Find(g.Wrapper).Variables)
	return variables
}

// prefixFor returns the Wine prefix whose own runner is to start a program in dir, and whether there is one.
func (g *Game) prefixFor(dir, program string) (wine.Prefix, bool) {
	if !g.UsesPrefixRunner || !disk.IsWindowsProgram(program) {
		return wine.Prefix{}, false
	}
	prefix, isInOne := wine.PrefixOf(dir)
	variables := g.playersVariables()
	// A player who names another prefix wants the game started there, by plain Wine.
	named := variables["WINEPREFIX"]
	if named != "" && !disk.AreSame(named, prefix.Dir) {
		return wine.Prefix{}, false
	}
	prefix.Proton = variables["PROTONPATH"]
	return prefix, isInOne
}

// runnerFor returns what goes before the game's program in dir, which may be nothing.
func (g *Game) runnerFor(dir, program string) (wine.Runner, error) {
	return g.runnerOrWine(dir, program, g.needsWine(dir, program))
}

// needsWine reports whether plain Wine is to start a program for which neither its prefix nor the wrapper has a runner.
func (g *Game) needsWine(dir, program string) bool {
	if runtime.GOOS == "windows" || !g.UsesPrefixRunner || !disk.IsWindowsProgram(program) {
		return false
	}
	// A command of the player's may be an .exe that the system runs in another way, as with Mono.
	if len(g.Command) > 0 {
		return wine.IsInPrefix(dir)
	}
	return wine.IsInPrefix(dir) || len(g.Wrapper) > 0 || hasWindowsHeader(program)
}

// hasWindowsHeader tells a Windows program from a script that has been put in its place.
func hasWindowsHeader(program string) bool {
	info, err := os.Stat(program)
	if err != nil || !disk.IsFile(info.Mode()) {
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
func (g *Game) runnerOrWine(dir, program string, needsWine bool) (wine.Runner, error) {
	chain := helpers.Find(g.Wrapper)
	runner := wine.Runner{Words: slices.Clone(g.Wrapper)}
	var err error
	prefix, hasPrefixRunner := g.prefixFor(dir, program)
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
	runner.Words, err = g.locateWrappers(runner.Words)
	return runner, err
}

// locateWrappers gives the first word its path. It also checks the helpers and the Wine
// behind that, which would otherwise be found missing only after the password was sent.
func (g *Game) locateWrappers(words []string) ([]string, error) {
	chain := helpers.Find(words)
	later := chain.Programs
	if chain.HasRunner() && helpers.IsKnownRunner(chain.Runner[0]) {
		later = append(later, chain.Runner[0])
	}
	if g.playersVariables()["PATH"] != "" { // those are looked for on the player's PATH, and not on Porthole's
		later = nil
	}
	for _, name := range slices.Concat(words[:1], later) {
		_, found := g.locate(name)
		if !found {
			return nil, fault.NoWrapper.New(fmt.Sprintf("the wrapper %s was not found. Install it, or change it in Game settings", name))
		}
	}
	path, _ := g.locate(words[0])
	return slices.Concat([]string{path}, words[1:]), nil
}

// letLoginThrough is for a runner that would keep the login's variables from the game, which would then
// close without a word. It tells the player so before any password is sent, and offers to change that.
// It offers the same for the player's own variables, but the game can start without those.
func (p *Play) letLoginThrough(ctx context.Context, program string) error {
	prefix, ok := p.game.prefixFor(p.game.Dir, program)
	if !ok {
		return nil
	}
	// Accounts that play together take turns here, so that one yes serves them all.
	select {
	case p.launcher.askingAboutRunner <- struct{}{}:
		defer func() { <-p.launcher.askingAboutRunner }()
	case <-ctx.Done():
		return ctx.Err()
	}
	own := p.game.playersVariables()
	delete(own, "WINEPREFIX") // Bottles sets that itself
	dropped, err := prefix.Dropped(slices.Concat(p.game.LoginVariables, slices.Sorted(maps.Keys(own))))
	if err != nil || len(dropped) == 0 {
		return err
	}
	dropsLogin := slices.ContainsFunc(dropped, func(name string) bool { return slices.Contains(p.game.LoginVariables, name) })
	yes, err := p.seat.Player.Confirm(ctx, bottlesQuestion(prefix, dropped, dropsLogin))
	cannotAsk := fault.Of(err) == fault.WrongInput
	switch {
	case yes && err == nil:
		return prefix.Pass(dropped)
	case dropsLogin:
		return cmp.Or(err, context.Canceled)
	case cannotAsk:
		const words = "the game does not get %s. In Bottles, add each to the variables that the bottle inherits"
		p.seat.Player.Warn(fmt.Errorf(words, strings.Join(dropped, ", ")))
		return nil
	}
	return err
}

func bottlesQuestion(prefix wine.Prefix, dropped []string, dropsLogin bool) Question {
	q := Question{
		Title: "Bottles is in the way",
		Text: "Bottles would keep your login from the game, which would close at once. " +
			"Porthole can change this bottle's settings to let it through, and keeps a copy of them. Close Bottles first.",
		Details: fmt.Sprintf("The change adds %s to %s in %s.", strings.Join(dropped, ", "), wine.PassedVariablesKey, prefix.BottleFile()),
		Yes:     "Let the login through",
		No:      "Cancel",
	}
	if !dropsLogin {
		q.Text = "Bottles would keep the variables in Game settings from the game. " +
			"Porthole can change this bottle's settings to let them through, and keeps a copy of them. Close Bottles first."
		q.Yes = "Let them through"
		q.No = "Play without them"
	}
	return q
}
