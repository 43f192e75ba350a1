package fonts

import (
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/go-text/typesetting/fontscan"

	"porthole/internal/disk"
	"porthole/internal/home"
)

// A file is one in a folder of fonts, as it was at some time.
type file struct {
	Path string `json:"-"`
	Size int64  `json:"size"`
	// Modified is in nanoseconds since 1970, as fontscan's index has it.
	Modified int64 `json:"modified"`
}

// listFiles returns every file that fontscan would come to, by the same path.
func listFiles() (files []file) {
	folders, _ := fontscan.DefaultFontDirectories(quiet) // it fails only where there is none
	seen := map[string]bool{}
	for _, folder := range folders {
		_ = filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
			wasSeen := seen[path] // one of the folders may be inside another
			seen[path] = true
			switch {
			case err != nil, wasSeen && entry.IsDir():
				return filepath.SkipDir
			case wasSeen, entry.IsDir():
				return nil
			}
			if info, err := os.Stat(path); err == nil && !info.IsDir() {
				files = append(files, file{Path: path, Size: info.Size(), Modified: info.ModTime().UnixNano()})
			}
			return nil
		})
	}
	return files
}

// isStock reports whether the file is where a system keeps the fonts that it comes with, which are seldom damaged.
func (f file) isStock() bool {
	folders := []string{"/usr/share", "/System/Library", home.Folder("windir", `C:\Windows`)}
	return slices.ContainsFunc(folders, func(folder string) bool { return disk.IsWithin(f.Path, folder) })
}

// checksum returns a number that changes with the file's content, or 0 if that cannot be read.
func (f file) checksum() uint32 {
	if !disk.IsFileAt(f.Path) { // opening a pipe would wait for ever
		return 0
	}
	content, err := os.Open(f.Path)
	if err != nil {
		return 0
	}
	defer content.Close()
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, content); err != nil {
		return 0
	}
	return sum.Sum32()
}
