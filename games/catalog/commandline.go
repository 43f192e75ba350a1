package catalog

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/home"
	"porthole/internal/pasted"
)

// placeholder stands for the game in a line of Steam's launch options.
const placeholder = "%command%"

// launchOptions are a line such as "HUD=1 boost %command% --fast", taken apart.
type launchOptions struct {
	variables     map[string]string
	before, after []string
}

// readCommandLine sets what an entry says of how its game is started. It reports whether the entry
// has chosen a wrapper, which one that only sets variables or arguments has not.
func readCommandLine(g *games.Game, entry config.Game) (wrapperChosen bool, err error) {
	g.Env = map[string]string{}
	for name, value := range entry.Env {
		g.Env[name] = pasted.WithHome(value)
	}
	words, err := entry.Wrapper.Program(g.Dir)
	if err != nil {
		return false, fmt.Errorf("wrapper %w", err)
	}
	wrapper, err := splitOptions(words)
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
	if g.Wrapper, err = withProgramsPath(g.Dir, slices.Concat(wrapper.before, args.before)); err != nil {
		return false, fmt.Errorf("wrapper %w", err)
	}

	command, err := entry.Command.Program(g.Dir)
	if err != nil {
		return false, fmt.Errorf("command %w", err)
	}
	variables, command := cutVariables(command)
	maps.Copy(g.Env, variables)
	if g.Command, err = withProgramsPath(g.Dir, command); err != nil && len(g.Wrapper) == 0 {
		return false, fmt.Errorf("command %w", err)
	} else if err != nil {
		g.Command = command // a wrapper may understand it, as Wine does a Windows path
	}
	return len(g.Wrapper) > 0 || entry.Wrapper.IsSet() && len(words) == 0, nil
}

// readArgs takes launch options too, since that is where Steam's users expect to paste them.
func readArgs(typed config.Words) (launchOptions, error) {
	words, err := typed.Split()
	if err != nil || !slices.ContainsFunc(words, isPlaceholder) {
		return launchOptions{after: words}, err
	}
	return splitOptions(words)
}

func isPlaceholder(word string) bool { return strings.EqualFold(word, placeholder) }

func splitOptions(words []string) (launchOptions, error) {
	var options launchOptions
	options.variables, words = cutVariables(words)
	if !strings.Contains(strings.ToLower(strings.Join(words, " ")), placeholder) {
		options.before = words
		return options, nil
	}
	// Steam hands such a line to a shell. Porthole runs none, and must not pass a shell's signs on as words.
	at := slices.IndexFunc(words, isPlaceholder)
	shellSign := regexp.MustCompile(`^(?:[&|]{1,2}|[\d&]?[<>].*)$|;$`)
	if at < 0 || slices.ContainsFunc(words, shellSign.MatchString) || slices.ContainsFunc(words[at+1:], isPlaceholder) {
		return options, errors.New("needs a shell. Use " + placeholder + ` once, as a word of its own, or put the line in a script that runs "$@"`)
	}
	for i, word := range words {
		words[i] = pasted.WithHome(word)
	}
	options.before, options.after = words[:at], words[at+1:]
	return options, nil
}

// cutVariables takes the NAME=value words off the front of a line, and expands their values as a shell would.
func cutVariables(words []string) (variables map[string]string, rest []string) {
	variables = map[string]string{}
	assignment := regexp.MustCompile(`^[A-Za-z_]\w*=`)
	for len(words) > 0 && assignment.MatchString(words[0]) {
		name, value, _ := strings.Cut(words[0], "=")
		variables[name], words = os.ExpandEnv(pasted.WithHome(value)), words[1:]
	}
	return variables, slices.Clone(words)
}

// withProgramsPath returns a command line whose first word is the path that was meant.
func withProgramsPath(dir string, words []string) ([]string, error) {
	if len(words) == 0 {
		return nil, nil
	}
	program := home.Expand(words[0])
	if !config.IsFileIn(dir, program) {
		var err error
		if program, err = pasted.Path(words[0]); err != nil {
			return nil, err
		}
	}
	return append([]string{program}, words[1:]...), nil
}
