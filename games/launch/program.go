package launch

import (
	"slices"
	"strings"
)

// programAt returns where in a command line one of the game's programs is named, followed by its
// arguments, or -1. A program on its own counts too, which is all that Windows tells of a process.
// Only the file's name is compared, since Wine rewrites the path.
func programAt(args []string, programs [][]string) int {
	for i, arg := range args {
		for _, program := range programs {
			rest, wanted := args[i+1:], program[1:]
			if sameFileName(arg, program[0]) && (len(args) == 1 || slices.Equal(rest[:min(len(rest), len(wanted))], wanted)) {
				return i
			}
		}
	}
	return -1
}

func sameFileName(a, b string) bool {
	name := func(path string) string { return strings.TrimRight(path[strings.LastIndexAny(path, `/\`)+1:], " ") }
	return name(a) != "" && strings.EqualFold(name(a), name(b))
}
