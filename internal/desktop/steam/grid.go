package steam

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"porthole/internal/desktop/steam/cover"
	"porthole/internal/disk"
)

// largestCover is far more than any of Porthole's covers takes. A larger file is the player's, and is not read.
const largestCover = 8 * disk.MiB

// coverSource returns an entry's covers as PNG files.
type coverSource func() (map[cover.Shape][]byte, error)

// coverPaths returns where Steam looks for each of an entry's covers, without the file's extension.
func (u user) coverPaths(id uint32) map[cover.Shape]string {
	start := filepath.Join(u.config, "grid", fmt.Sprint(id))
	return map[cover.Shape]string{
		cover.Tall: start + "p",
		cover.Wide: start,
		cover.Hero: start + "_hero",
		cover.Logo: start + "_logo",
	}
}

// saveCovers writes each cover for which the player has no art of their own.
func (u user) saveCovers(id uint32, source coverSource) error {
	covers, err := source()
	if err != nil {
		return fmt.Errorf("the covers could not be drawn: %w", err)
	}
	for shape, path := range u.coverPaths(id) {
		ours := readOurCover(path + ".png")
		isPlayers := ours == nil && disk.IsTaken(path+".png") || hasOtherFormat(path)
		if isPlayers || bytes.Equal(ours, covers[shape]) {
			continue
		}
		if err := disk.Write(path+".png", covers[shape], 0o644); err != nil {
			return fmt.Errorf("the covers could not be saved: %w", err)
		}
	}
	return nil
}

// deleteCovers deletes the covers that Porthole drew, and leaves the player's own art.
func (u user) deleteCovers(id uint32) error {
	var err error
	for _, path := range u.coverPaths(id) {
		if readOurCover(path+".png") != nil {
			err = errors.Join(err, disk.Retry(func() error { return os.Remove(path + ".png") }))
		}
	}
	if err != nil {
		return fmt.Errorf("the covers could not be deleted: %w", err)
	}
	return nil
}

// hasOtherFormat reports whether the player has art that is no PNG, which a PNG beside it might hide.
func hasOtherFormat(path string) bool {
	extensions := []string{".jpg", ".jpeg", ".webp", ".gif"}
	return slices.ContainsFunc(extensions, func(extension string) bool { return disk.IsTaken(path + extension) })
}

// readOurCover returns a file's content if it is a cover just as Porthole drew it, and otherwise nil.
func readOurCover(path string) []byte {
	info, err := os.Lstat(path)
	if err != nil || !disk.IsFile(info.Mode()) {
		return nil
	}
	data, _ := disk.Read(path, largestCover)
	if !cover.IsOurs(data) {
		return nil
	}
	return data
}
