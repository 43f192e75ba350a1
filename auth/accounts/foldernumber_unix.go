//go:build unix

package accounts

import "golang.org/x/sys/unix"

// folderNumber returns a folder's inode, or zero if it is not there.
func folderNumber(dir string) uint64 {
	var info unix.Stat_t
	if err := unix.Stat(dir, &info); err != nil {
		return 0
	}
	return info.Ino
}
