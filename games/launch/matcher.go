package launch

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"porthole/internal/disk"
)

// A programMatcher recognises the game's own program in the command line of a process.
type programMatcher struct {
	programs [][]string
	// dir is where a relative path starts.
	dir string
}

// find returns where in a command line one of the game's programs is named, followed by its
// arguments, or -1. A program without arguments counts too, because on Windows only a process's program is known.
func (l programMatcher) find(args []string) int {
	for i, arg := range args {
		for _, program := range l.programs {
			following := args[i+1:]
			wanted := program[1:]
			hasName := strings.EqualFold(fileName(arg), fileName(program[0]))
			hasArguments := len(args) == 1 || slices.Equal(following[:min(len(following), len(wanted))], wanted)
			if hasName && hasArguments && (i == 0 || l.isProgram(arg)) {
				return i
			}
		}
	}
	return -1
}

// isProgram tells a program from a folder or a word of the same name.
func (l programMatcher) isProgram(arg string) bool {
	info, err := os.Stat(l.path(arg))
	return err == nil && !info.IsDir() || disk.IsWindowsProgram(arg)
}

func (l programMatcher) path(arg string) string {
	if filepath.IsAbs(arg) {
		return arg
	}
	return filepath.Join(l.dir, arg)
}

// fileName is all that is compared of a path, since Wine rewrites the rest.
func fileName(path string) string {
	return strings.TrimRight(path[strings.LastIndexAny(path, `/\`)+1:], " ")
}
