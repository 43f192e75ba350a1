//go:build unix

package launch

import (
	"io"
	"os"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/expand"
	"mvdan.cc/sh/v3/syntax"
)

// readScript returns the start of the file at path if it is a script, and otherwise "".
func readScript(path string) string {
	const maxBytes = 64 << 10
	if info, err := os.Stat(path); err != nil || info.Size() == 0 { // opening a pipe would wait for ever
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	text, _ := io.ReadAll(io.LimitReader(file, maxBytes))
	if !strings.HasPrefix(string(text), "#!") {
		return ""
	}
	return string(text)
}

// withExecTargets adds the programs that a game's start script turns into with exec. Such a
// script is gone within a millisecond, too soon to be seen, and the game then has the other's name.
func (l programMatcher) withExecTargets() programMatcher {
	all := slices.Clone(l.programs)
	for _, program := range l.programs {
		text := readScript(l.path(program[0]))
		if len(program) > 2 && program[1] == "-c" {
			text = program[2]
		}
		all = append(all, execsIn(text)...)
	}
	return programMatcher{programs: all, dir: l.dir}
}

// execsIn returns each command that a shell script gives to exec, as far as its words can be told
// without running anything.
func execsIn(text string) (commands [][]string) {
	script, err := syntax.NewParser().Parse(strings.NewReader(text), "")
	if err != nil {
		return nil
	}
	assigned := map[string]string{}
	settings := &expand.Config{
		Env: expand.FuncEnviron(func(name string) string { return assigned[name] }),
		// $(...) expands to nothing. As a rule it gives a folder, and only the program's file name is compared.
		CmdSubst: func(io.Writer, *syntax.CmdSubst) error { return nil },
	}
	syntax.Walk(script, func(node syntax.Node) bool {
		if assign, ok := node.(*syntax.Assign); ok && assign.Name != nil {
			assigned[assign.Name.Value], _ = expand.Literal(settings, assign.Value)
		}
		if call, ok := node.(*syntax.CallExpr); ok && len(call.Args) > 1 && call.Args[0].Lit() == "exec" {
			if command := knownWords(settings, call.Args[1:]); command != nil {
				commands = append(commands, command)
			}
		}
		return true
	})
	return commands
}

// knownWords returns a command's program, and its arguments up to the first that is not plain text.
func knownWords(settings *expand.Config, words []*syntax.Word) (command []string) {
	for _, word := range words {
		text, _ := expand.Literal(settings, word)
		switch {
		case command == nil && (text == "env" || strings.Contains(text, "=")): // the program is still to come
		case command == nil && fileName(text) != "":
			command = []string{text}
		case command == nil || word.Lit() != text || text == "":
			return command
		default:
			command = append(command, text)
		}
	}
	return command
}
