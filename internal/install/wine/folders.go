package wine

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"porthole/internal/home"
)

// An appFolders is where a program keeps its files, installed in the usual way or as a Flatpak.
type appFolders struct {
	config, data string
	isFlatpak    bool
}

func foldersOf(name, flatpakID string) []appFolders {
	flatpak := home.Expand("~/.var/app/" + flatpakID)
	return []appFolders{
		{
			config: filepath.Join(home.Folder("XDG_CONFIG_HOME", home.Expand("~/.config")), name),
			data:   filepath.Join(dataFolder(), name),
		},
		{config: filepath.Join(flatpak, "config", name), data: filepath.Join(flatpak, "data", name), isFlatpak: true},
	}
}

func dataFolder() string { return home.Folder("XDG_DATA_HOME", home.Expand("~/.local/share")) }

// inSystemData returns a path in each of the folders where a distribution's packages put their data.
func inSystemData(path string) []string {
	return within(append(filepath.SplitList(os.Getenv("XDG_DATA_DIRS")), "/usr/local/share", "/usr/share"), path)
}

// within returns a path in each of some folders. It leaves out a relative one, which would depend on where Porthole was started.
func within(dirs []string, path string) []string {
	var paths []string
	for _, dir := range dirs {
		if filepath.IsAbs(dir) {
			paths = append(paths, filepath.Join(dir, path))
		}
	}
	return paths
}

// matching returns the paths under dir that match a pattern. dir is no part of the pattern, since it may hold a [ or a *.
func matching(dir, pattern string) []string {
	paths, _ := fs.Glob(os.DirFS(dir), pattern) // a folder that cannot be read has none
	for i := range paths {
		paths[i] = filepath.Join(dir, paths[i])
	}
	return paths
}

// first returns the first of some paths that passes a test, or "".
func first(paths []string, passes func(string) bool) string {
	at := slices.IndexFunc(paths, passes)
	if at < 0 {
		return ""
	}
	return paths[at]
}

// findProgram returns the first of some paths and names that can be run, or "".
func findProgram(candidates ...string) string {
	for _, candidate := range candidates {
		path, err := exec.LookPath(candidate)
		if err == nil && filepath.IsAbs(path) {
			return path
		}
	}
	return ""
}
