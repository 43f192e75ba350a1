//go:build unix

package drive

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/moby/sys/mountinfo"

	"porthole/internal/disk"
)

// usualParents are the folders in which drives are mounted, the deepest first. Tests replace them.
var usualParents = func() []string {
	user := os.Getenv("USER")
	return []string{
		filepath.Join("/run/media", user),
		"/run/media",
		filepath.Join("/media", user),
		"/media",
		"/mnt",
		"/var/mnt",
		"/Volumes",
	}
}

func isMounted(path string) bool {
	mounted, err := mountinfo.Mounted(path)
	return err == nil && mounted
}

// mountPointOf returns the mount point of the drive that dir is on, or "" for a folder that is not there.
func mountPointOf(dir string) string {
	path, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return ""
	}
	for path != filepath.Dir(path) && !isMounted(path) {
		path = filepath.Dir(path)
	}
	return path
}

// missingDriveByPath is for a folder that is not there. If its path is in a place where drives are usually
// mounted, such as /media/stick, and no drive is mounted there now, it returns that place. Otherwise it
// returns "". seenBefore says that the folder was last seen on a drive that is still there.
func missingDriveByPath(dir string, seenBefore bool) string {
	for _, parent := range usualParents() {
		inside, found := strings.CutPrefix(dir, parent+"/")
		if !found {
			continue
		}
		name, _, _ := strings.Cut(inside, "/")
		drive := filepath.Join(parent, name)
		gone := !disk.Exists(drive) && (!seenBefore || drive != dir)
		bareMountPoint := !seenBefore && isEmpty(drive)
		if (gone || bareMountPoint) && !isMounted(drive) && !isDriveItself(parent) {
			return drive
		}
		return ""
	}
	return ""
}

// isDriveItself reports whether a drive is mounted right on /mnt, so that its folders are ordinary ones.
func isDriveItself(parent string) bool { return parent == "/mnt" && isMounted(parent) }

// mountTable lists the drives that the system mounts. Tests replace it.
var mountTable = "/etc/fstab"

// listedMountPointOf returns the deepest place in the system's table that holds dir, or "".
func listedMountPointOf(dir string) (deepest string) {
	table, _ := disk.Read(mountTable, disk.MiB)
	for line := range strings.Lines(string(table)) {
		fields := strings.Fields(line)
		if len(fields) < 2 || strings.HasPrefix(fields[0], "#") {
			continue
		}
		place := filepath.Clean(strings.ReplaceAll(fields[1], `\040`, " "))
		if strings.HasPrefix(dir+"/", place+"/") && len(place) > len(deepest) {
			deepest = place
		}
	}
	return deepest
}
