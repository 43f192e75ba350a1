package gamesettings

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"porthole/internal/config"
	"porthole/internal/fault"
	"porthole/internal/text/pasted"
	"porthole/internal/text/plain"
)

// variableLine shows one variable. A value that a line could not hold as it is goes in quotes, with escapes.
func variableLine(name, value string) string {
	if value != pasted.Unquoted(value) || strings.ContainsFunc(value, unicode.IsControl) {
		value = strconv.Quote(value)
	}
	return name + "=" + value
}

func formatVariables(variables map[string]string) string {
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		lines = append(lines, variableLine(name, variables[name]))
	}
	return strings.Join(lines, "\n")
}

// parseVariables reads a line for each variable, also as it is written for a shell: export NAME="value".
// shown are the variables that the field began with, whose lines keep their values unless they are edited.
func parseVariables(text string, shown map[string]string) (map[string]string, error) {
	variables := map[string]string{}
	for line := range strings.Lines(text) {
		line = pasted.Text(line)
		if line == "" {
			continue
		}
		name, value, isPair := strings.Cut(line, "=")
		for _, prefix := range []string{"export ", "set ", "SET ", "$env:"} {
			name = strings.TrimSpace(strings.TrimPrefix(name, prefix))
		}
		if !isPair || !config.IsVariableName(name) {
			return nil, fault.WrongInput.New("each variable needs the form NAME=value, unlike " + plain.Shorten(line, 40))
		}
		variables[name] = pasted.Unquoted(value)
		if old, wasShown := shown[name]; wasShown && line == variableLine(name, old) {
			variables[name] = old
		}
	}
	return variables, nil
}
