//go:build linux || darwin

package procs

import (
	"path/filepath"
	"slices"
	"strings"
)

// interpreters are the programs that run a file which is named on their command line, without any version in their names.
var interpreters = []string{
	"sh", "bash", "dash", "zsh", "ksh", "fish", "python", "ppython", "pypy", "perl", "ruby", "node", "lua",
	"java", "mono", "dotnet", "box", "FEXInterpreter", "ld-linux.so", "ld-linux-x86-64.so",
}

var (
	// optionsWithAValue are followed by a word that is not the interpreter's file.
	optionsWithAValue = []string{"-o", "-O", "-W", "-X", "-cp", "-classpath", "--library-path"}
	// optionsInPlaceOfAFile give an interpreter its program in some other way, so that the words after them are only arguments.
	optionsInPlaceOfAFile = []string{"-c", "-lc", "-ec", "-s", "-m"}
)

// isAnyListed reports whether the list of processes shows one of some files as a program.
func isAnyListed(files []wantedFile) bool {
	if len(files) == 0 {
		return false
	}
	byName := map[string][]wantedFile{}
	for _, file := range files {
		name := strings.ToLower(filepath.Base(file.path))
		byName[name] = append(byName[name], file)
	}
	for _, process := range All() {
		for _, word := range process.programWords() {
			namesakes := byName[strings.ToLower(lastPathPart(word))]
			if slices.ContainsFunc(namesakes, func(file wantedFile) bool { return mayRun(process, word, file) }) {
				return true
			}
		}
	}
	return false
}

// programWords returns the words of the command line that name a file which the process runs.
func (p Process) programWords() []string {
	var words []string
	for i, word := range p.Args {
		word = strings.TrimRight(word, " ") // Wine pads a command line that it has rewritten
		// The system names a script's process after the script, whatever its interpreter is.
		isScript := p.Name != "" && strings.HasPrefix(lastPathPart(word), p.Name)
		if i == 0 || isScript || strings.HasPrefix(p.Name, "wine") || i == p.placeOfInterpretedFile() {
			words = append(words, word)
		}
	}
	return words
}

// placeOfInterpretedFile returns where in the command line an interpreter is given its file, or -1.
func (p Process) placeOfInterpretedFile() int {
	if !slices.Contains(interpreters, strings.TrimRight(lastPathPart(p.Args[0]), "0123456789.")) {
		return -1
	}
	for i := 1; i < len(p.Args); i++ {
		switch word := p.Args[i]; {
		case slices.Contains(optionsInPlaceOfAFile, word):
			return -1
		case slices.Contains(optionsWithAValue, word):
			i++
		case !strings.HasPrefix(word, "-"):
			return i
		}
	}
	return -1
}

// lastPathPart returns the file's name in a path of this system or of Windows.
func lastPathPart(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }

// wholePath returns the path from the root that a word of a command line stands for, or "" if the word alone does not tell.
func wholePath(word string) string {
	if filepath.IsAbs(word) {
		return word
	}
	if strings.HasPrefix(strings.ToUpper(word), `Z:\`) { // Wine's drive for the whole disk
		return strings.ReplaceAll(word[len("Z:"):], `\`, "/")
	}
	return ""
}

// isStillThere reports whether a process has not ended since it was listed.
func isStillThere(pid int) bool {
	now, exists := Find(pid)
	return exists && now.Args != nil
}
