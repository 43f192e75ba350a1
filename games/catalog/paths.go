package catalog

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"porthole/internal/home"
	"porthole/internal/text/pasted"
)

// resolvePath makes a configured path absolute. A relative one starts at config.toml's folder,
// since a double-clicked program has no working directory to speak of.
//
// Porthole 0.1 takes quotes and variables in a path literally, and makes a folder of that name. So
// if a file or folder with the literal name is in use, it wins over the path that was meant.
func resolvePath(h home.Home, typed string) (string, error) {
	if typed == "" {
		return "", nil
	}
	absolute := func(path string) string {
		if filepath.IsAbs(path) {
			return filepath.Clean(path)
		}
		return filepath.Join(filepath.Dir(h.ConfigFile), path)
	}
	literal := absolute(home.Expand(typed))
	meant, err := pasted.Path(typed)
	switch {
	case err == nil && absolute(meant) == literal, isInUse(literal):
		return literal, nil
	case err != nil || meant == "":
		return "", err
	}
	return absolute(meant), nil
}

// isInUse reports whether path is a file, or a folder that holds more than an update's hidden leftovers.
func isInUse(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return err == nil
	}
	entries, _ := os.ReadDir(path)
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name()[0] != '.' })
}
