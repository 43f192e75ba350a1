package steam

import (
	"os"
	"path/filepath"
	"slices"
)

// Roots returns the real paths of this user's Steam folders, without duplicates.
func Roots() []string { return realFolders(possibleRoots()) }

// realFolders returns the paths that are folders, with their links resolved, and each folder once.
func realFolders(paths []string) []string {
	var folders []string
	var seen []os.FileInfo
	for _, path := range paths {
		// Without a home folder a path is relative, and would be looked for wherever Porthole was started.
		info, err := os.Stat(path)
		if err != nil || !info.IsDir() || !filepath.IsAbs(path) {
			continue
		}
		if slices.ContainsFunc(seen, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
			continue
		}
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
		seen = append(seen, info)
		folders = append(folders, path)
	}
	return folders
}
