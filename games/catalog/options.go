package catalog

import (
	"cmp"
	"errors"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/expand"
	"mvdan.cc/sh/v3/syntax"

	"porthole/internal/config"
	"porthole/internal/text/pasted"
)

// launchOptions are a line such as "HUD=1 boost %command% --fast", taken apart.
type launchOptions struct {
	variables     map[string]string
	before, after []string
}

var errNeedsShell = errors.New("needs a shell. Use " + config.Placeholder +
	` once, as a word of its own, or put the line in a script that ends in exec "$@"`)

// readOptions reads a line that has the placeholder. Steam gives such a line to a shell, except
// on Windows. Porthole reads it by the same rules, but never runs a shell.
func readOptions(typed config.Words) (options launchOptions, err error) {
	if len(typed.List) == 1 { // the whole line was pasted between the brackets
		typed = config.Words{Line: typed.List[0]}
	}
	var words []string
	if typed.List == nil && runtime.GOOS != "windows" {
		options.variables, words, err = splitAsAShell(typed.Line)
	} else {
		words, err = typed.Split()
		options.variables, words = cutVariables(words)
	}
	if err != nil {
		return options, err
	}
	isShellSign := func(word string) bool { return slices.Contains([]string{"&&", "||", "|", "&", ">", ">>"}, word) }
	at := slices.IndexFunc(words, config.IsPlaceholder)
	if at < 0 || slices.ContainsFunc(words[at+1:], config.IsPlaceholder) || slices.ContainsFunc(words, isShellSign) {
		return options, errNeedsShell
	}
	options.before = expandHomeInAssignments(words[:at])
	options.after = words[at+1:]
	return options, nil
}

// splitAsAShell returns the variables and the words of one plain command.
func splitAsAShell(line string) (variables map[string]string, words []string, err error) {
	line = strings.NewReplacer("“", `"`, "”", `"`, "\u00a0", " ").Replace(pasted.Text(line))
	script, err := syntax.NewParser().Parse(strings.NewReader(line), "")
	if err != nil || len(script.Stmts) != 1 {
		return nil, nil, errNeedsShell
	}
	statement := script.Stmts[0]
	call, isPlain := statement.Cmd.(*syntax.CallExpr)
	if !isPlain || statement.Background || statement.Negated || statement.Redirs != nil {
		return nil, nil, errNeedsShell
	}
	variables = map[string]string{}
	settings := &expand.Config{Env: expand.FuncEnviron(func(name string) string { return cmp.Or(variables[name], os.Getenv(name)) })}
	for _, assign := range call.Assigns {
		removeEscapes(assign.Value)
		variables[assign.Name.Value], err = expand.Literal(settings, assign.Value)
		if err != nil {
			return nil, nil, errNeedsShell
		}
	}
	words, err = expand.Fields(settings, call.Args...)
	if err != nil {
		return nil, nil, errNeedsShell
	}
	return variables, words, nil
}

// removeEscapes takes the backslashes out of a value's unquoted parts, which expand.Literal would keep.
func removeEscapes(value *syntax.Word) {
	if value == nil {
		return
	}
	for _, part := range value.Parts {
		if unquoted, ok := part.(*syntax.Lit); ok {
			unquoted.Value = regexp.MustCompile(`\\(.)`).ReplaceAllString(unquoted.Value, "$1")
		}
	}
}

func cutAssignment(word string) (name, value string, found bool) {
	name, value, found = strings.Cut(word, "=")
	return name, value, found && syntax.ValidName(name)
}

// cutVariables takes the NAME=value words off the front of a command line.
func cutVariables(words []string) (variables map[string]string, rest []string) {
	variables = map[string]string{}
	for ; len(words) > 0; words = words[1:] {
		name, value, found := cutAssignment(words[0])
		if !found {
			break
		}
		variables[name] = pasted.WithHome(value)
	}
	return variables, words
}

// expandHomeInAssignments expands the home folder in the variables that a wrapper sets, as in "env WINEPREFIX=~/p wine".
func expandHomeInAssignments(words []string) []string {
	words = slices.Clone(words)
	for i, word := range words {
		if name, value, found := cutAssignment(word); found {
			words[i] = name + "=" + pasted.WithHome(value)
		}
	}
	return words
}
