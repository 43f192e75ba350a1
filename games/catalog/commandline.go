package catalog

import (
	"fmt"
	"maps"
	"slices"

	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/install/wine/helpers"
	"porthole/internal/text/pasted"
)

// readCommandLine sets the game's variables, wrapper, command and arguments from its entry. It reports whether the entry has
// chosen what runs the game. An empty list is such a choice; a wrapper that has only variables, arguments and helpers is not.
func readCommandLine(g *games.Game, entry config.Game) (wrapperChosen bool, err error) {
	g.Env = map[string]string{}
	for name, value := range entry.Env {
		g.Env[name] = pasted.WithHome(value)
	}
	wrapper, err := readWrapper(entry.Wrapper, g.Dir)
	if err != nil {
		return false, fmt.Errorf("wrapper %w", err)
	}
	args, err := readArgs(entry.Args)
	if err != nil {
		return false, fmt.Errorf("args %w", err)
	}
	maps.Copy(g.Env, wrapper.variables)
	maps.Copy(g.Env, args.variables)
	g.Args = slices.Concat(args.after, wrapper.after)
	g.Wrapper, err = resolveProgram(g.Dir, slices.Concat(wrapper.before, args.before))
	if err != nil {
		return false, fmt.Errorf("wrapper %w", err)
	}

	command, err := entry.Command.Program(g.Dir)
	if err != nil {
		return false, fmt.Errorf("command %w", err)
	}
	variables, command := cutVariables(command)
	maps.Copy(g.Env, variables)
	hasRunner := helpers.Find(g.Wrapper).HasRunner()
	g.Command, err = resolveProgram(g.Dir, command)
	if err != nil {
		if !hasRunner {
			return false, fmt.Errorf("command %w", err)
		}
		g.Command = command // a wrapper may understand it, as Wine does a Windows path
	}
	isEmptyList := entry.Wrapper.List != nil && len(entry.Wrapper.List) == 0
	return hasRunner || isEmptyList, nil
}

func readWrapper(typed config.Words, dir string) (launchOptions, error) {
	if typed.HasPlaceholder() {
		return readOptions(typed)
	}
	words, err := typed.Program(dir)
	variables, words := cutVariables(words)
	return launchOptions{variables: variables, before: expandHomeInAssignments(words)}, err
}

// readArgs takes launch options too, since that is where Steam's users expect to paste them.
func readArgs(typed config.Words) (launchOptions, error) {
	if typed.HasPlaceholder() {
		return readOptions(typed)
	}
	words, err := typed.Split()
	return launchOptions{after: words}, err
}

// resolveProgram turns the first word of a command line, which may have been pasted with quotes or
// variables, into the path that was meant. A word that already names a file keeps them.
func resolveProgram(dir string, words []string) ([]string, error) {
	if len(words) == 0 {
		return nil, nil
	}
	program := home.Expand(words[0])
	if !disk.IsFileIn(dir, program) {
		var err error
		program, err = pasted.Path(words[0])
		if err != nil {
			return nil, err
		}
	}
	return append([]string{program}, words[1:]...), nil
}
