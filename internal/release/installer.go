package release

import (
	"fmt"
	"os/exec"
	"path/filepath"
)

// Installation is a copy of Porthole that the Windows installer has put in place, and can replace.
type Installation struct {
	// Dir holds its programs.
	Dir string
}

// RunInstaller runs an installer without its pages, and waits for it. The installer moves running programs
// aside, so this window and the keepers of running games go on as they are.
func (Installation) RunInstaller(path string) error {
	if err := exec.Command(path, "/S").Run(); err != nil {
		return fmt.Errorf("the installer did not finish (%w)", err)
	}
	return nil
}

// StartWindow starts whichever version is installed now.
func (i Installation) StartWindow() error {
	return exec.Command(filepath.Join(i.Dir, "porthole.exe")).Start()
}
