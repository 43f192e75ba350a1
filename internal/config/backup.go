package config

import (
	"bytes"
	"fmt"
	"os"

	"porthole/internal/disk"
)

// backUp keeps a copy of the file, for when a save would lose its comments or its encoding. It overwrites no earlier copy.
func backUp(path string, raw []byte) error {
	backups := backupsOf(path)
	for _, name := range backups {
		if kept, err := disk.Read(name, largestFile); err == nil && bytes.Equal(kept, raw) {
			return nil
		}
	}
	return disk.Write(backupName(path, len(backups)+1), raw, 0o600)
}

// backupsOf returns the backups that follow on from the first without a gap, oldest first.
func backupsOf(path string) (backups []string) {
	for {
		name := backupName(path, len(backups)+1)
		if _, err := os.Lstat(name); err != nil {
			return backups
		}
		backups = append(backups, name)
	}
}

// backupName returns config.toml.bak for 1, config.toml.bak.2 for 2, and so on.
func backupName(path string, n int) string {
	if n == 1 {
		return path + ".bak"
	}
	return fmt.Sprintf("%s.bak.%d", path, n)
}
