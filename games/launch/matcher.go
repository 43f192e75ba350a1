package launch

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A lookout knows the game's own program when it sees a command line.
type lookout struct {
	programs [][]string
	// dir is where a relative path starts.
	dir string
}

// find returns where in a command line one of the game's programs is named, followed by its
// arguments, or -1. A program on its own counts too, which is all that Windows tells of a process.
func (l lookout) find(args []string) int {
	for i, arg := range args {
		for _, program := range l.programs {
			rest, wanted := args[i+1:], program[1:]
			hasArguments := len(args) == 1 || slices.Equal(rest[:min(len(rest), len(wanted))], wanted)
			if strings.EqualFold(fileName(arg), fileName(program[0])) && hasArguments && (i == 0 || l.isProgram(arg)) {
				return i
			}
		}
	}
	return -1
}

// isProgram tells a program from a folder or a word of the same name.
func (l lookout) isProgram(arg string) bool {
	info, err := os.Stat(l.path(arg))
	return err == nil && !info.IsDir() || strings.EqualFold(filepath.Ext(arg), ".exe")
}

func (l lookout) path(arg string) string {
	if filepath.IsAbs(arg) {
		return arg
	}
	return filepath.Join(l.dir, arg)
}

// fileName is all that is compared of a path, since Wine rewrites the rest.
func fileName(path string) string {
	return strings.TrimRight(path[strings.LastIndexAny(path, `/\`)+1:], " ")
}
