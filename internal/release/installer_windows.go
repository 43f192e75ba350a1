package release

import (
	"os"
	"path/filepath"

	"golang.org/x/sys/windows/registry"

	"porthole"
	"porthole/internal/disk"
)

// OwnInstallation returns the installation that this program is part of, and whether there is one.
// A portable copy is part of none, even on a computer that has an installed one too.
func OwnInstallation() (Installation, bool) {
	const installedPrograms = `Software\Microsoft\Windows\CurrentVersion\Uninstall\`
	entry, err := registry.OpenKey(registry.CURRENT_USER, installedPrograms+porthole.App().ID, registry.READ)
	if err != nil {
		return Installation{}, false
	}
	defer entry.Close()
	dir, _, err := entry.GetStringValue("InstallLocation")
	if err != nil {
		return Installation{}, false
	}
	self, err := os.Executable()
	return Installation{Dir: dir}, err == nil && disk.AreSame(filepath.Dir(self), dir)
}
