package procs

import (
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// programFile returns the file that a process runs, given the word of its command line that names it.
// Paths are followed from the process's own root, since one in a Flatpak sees other folders than we do.
func programFile(pid int, argument string) (file fs.FileInfo, known bool) {
	dir := "/proc/" + strconv.Itoa(pid)
	path := dir + "/cwd/" + argument
	if mapped := mappedFile(dir, lastPathPart(argument)); mapped != "" {
		path = dir + "/root" + mapped
	} else if filepath.IsAbs(argument) {
		path = dir + "/root" + argument
	}
	file, err := os.Stat(path)
	return file, err == nil
}

// mappedFile returns the path of a file of that name which a process has in its memory, as Wine has a Windows program, or "".
func mappedFile(processDir, name string) string {
	maps, _ := os.ReadFile(processDir + "/maps") // another user's process gives none
	for line := range strings.SplitSeq(string(maps), "\n") {
		_, path, _ := strings.Cut(line, " /")
		if strings.EqualFold(filepath.Base(path), name) {
			return "/" + path
		}
	}
	return ""
}
