package shortcut

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"

	"porthole/internal/fault"
)

// WindowName is the file name of the window's program, without the .exe that it has on Windows.
const WindowName = "porthole"

// windowProgram returns the path of the program that opens the window.
func windowProgram() (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	// The build is asked and not the file's name, because a player may have renamed either program.
	build, known := debug.ReadBuildInfo()
	if known && strings.HasPrefix(build.Path, "porthole/cmd/porthole-cli") {
		return findWindow(self)
	}
	return self, nil
}

// findWindow looks beside porthole-cli, where every package puts the window's program, and then on the PATH.
func findWindow(cli string) (string, error) {
	// On macOS porthole-cli is reached through a link into the app, and the system reports the link's path.
	if target, err := filepath.EvalSymlinks(cli); err == nil {
		cli = target
	}
	name := WindowName
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	for _, place := range []string{filepath.Join(filepath.Dir(cli), name), name} {
		if program, err := exec.LookPath(place); err == nil {
			return program, nil
		}
	}
	return "", fault.Advice.Errorf("the shortcut has to open Porthole's window, and its program, %s, was not found in %s or on the PATH. "+
		"Install the whole of Porthole, and try again", name, filepath.Dir(cli))
}
