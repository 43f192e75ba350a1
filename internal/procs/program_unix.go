//go:build linux || darwin

package procs

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// RunsProgram reports whether a process runs the program at path, by itself, as a script or under Wine.
// The system does not hold a script or a Windows program as it holds its own, so only the list of processes shows those.
//
// Wine gives a process a Windows path, which may not tell which copy of the program it runs.
// A process with the program's name therefore counts, unless it is known to run another copy.
func RunsProgram(path string) bool {
	wanted, err := os.Stat(path)
	if err != nil {
		return false
	}
	return slices.ContainsFunc(All(), func(p Process) bool {
		argument := p.argumentNaming(filepath.Base(path))
		if argument == "" {
			return false
		}
		if running, known := programFile(p.PID, argument); known {
			return os.SameFile(wanted, running)
		}
		// Nothing can be learnt either of a process that has ended since it was listed, and that one must not count.
		now, exists := Find(p.PID)
		return exists && now.Args != nil
	})
}

// argumentNaming returns the word of the command line by which the process runs a program of that name, or "".
// A process that only has the program as an argument, such as a file manager, does not run it.
func (p Process) argumentNaming(program string) string {
	if len(p.Args) == 0 {
		return ""
	}
	words := p.Args[:1]
	isScript := p.Name != "" && strings.HasPrefix(program, p.Name)
	isWine := strings.HasPrefix(p.Name, "wine")
	if isScript || isWine {
		words = p.Args
	}
	for _, word := range words {
		word = strings.TrimRight(word, " ") // Wine pads a command line that it has rewritten
		if strings.EqualFold(lastPathPart(word), program) {
			return word
		}
	}
	return ""
}

// lastPathPart returns the file's name in a path of this system or of Windows.
func lastPathPart(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }
