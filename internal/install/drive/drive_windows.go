package drive

import (
	"os"
	"path/filepath"
)

// mountPointOf has nothing to remember, since a Windows path names its drive.
func mountPointOf(string) string { return "" }

func isMounted(root string) bool {
	_, err := os.Stat(root)
	return err == nil
}

// missingDriveByPath returns a folder's drive letter or network share, if that is not there.
func missingDriveByPath(dir string, _ bool) string {
	if volume := filepath.VolumeName(dir); volume != "" && !isMounted(volume+`\`) {
		return volume
	}
	return ""
}

func listedMountPointOf(string) string { return "" }
