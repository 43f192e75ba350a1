package steam

import (
	"strings"

	"golang.org/x/sys/windows"
)

// quoteProgram needs no escapes, because a path on Windows cannot hold a double quote.
func quoteProgram(path string) string { return `"` + path + `"` }

func readProgram(exe string) string { return strings.Trim(exe, `" `) }

// quoteWord leaves $ and % alone, because Steam starts the program itself, and not through cmd.
func quoteWord(word string) string { return windows.EscapeArg(word) }

// splitWords splits options as the program that gets them would.
func splitWords(line string) []string {
	// Windows reads the first word of a command line by other rules, so one is put before the options.
	words, err := windows.DecomposeCommandLine("program " + line)
	if err != nil {
		return nil
	}
	return words[1:]
}
