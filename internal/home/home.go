// Package home says where Porthole keeps its files.
package home

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"porthole/internal/disk/access"
	"porthole/internal/text/pasted"
)

// Variable names the environment variable that puts everything under one folder.
const Variable = "PORTHOLE_HOME"

// Home is one set of settings, accounts, logs and games. Its folders are made when first written to.
type Home struct {
	ConfigFile string
	State      string
	Logs       string
	Games      string
	// Root is the folder that holds all the others, or "" when they are the system's usual ones.
	Root string
}

// At returns the home that keeps everything under root.
func At(root string) Home {
	return Home{
		ConfigFile: filepath.Join(root, "config.toml"),
		State:      filepath.Join(root, "state"),
		Logs:       filepath.Join(root, "logs"),
		Games:      filepath.Join(root, "games"),
		Root:       root,
	}
}

// Find returns the home that the environment asks for.
func Find() (Home, error) {
	if root := os.Getenv(Variable); root != "" {
		// The value may have been pasted with quotes or variables in it. If a folder exists under the name
		// just as it is written, that stays the home. Only otherwise is the value cleaned up.
		if _, err := os.Stat(Expand(root)); err != nil {
			root, err = pasted.Path(root)
			if err != nil {
				return Home{}, fmt.Errorf("%s %w", Variable, err)
			}
		}
		root, err := filepath.Abs(Expand(root))
		return At(root), err
	}
	user, err := os.UserHomeDir()
	if err != nil {
		return Home{}, fmt.Errorf("there is no home folder to keep settings in (%w). Set %s", err, Variable)
	}
	return systemDefault(runtime.GOOS, user), nil
}

// systemDefault returns the home in the folders that are usual on that system. user is the user's home folder.
func systemDefault(system, user string) Home {
	var config, data, logs string
	switch system {
	case "windows":
		config = filepath.Join(Folder("APPDATA", user, "AppData", "Roaming"), "Porthole")
		data = filepath.Join(Folder("LOCALAPPDATA", user, "AppData", "Local"), "Porthole")
		logs = filepath.Join(data, "logs")
	case "darwin":
		config = filepath.Join(user, "Library", "Application Support", "Porthole")
		data = config
		logs = filepath.Join(user, "Library", "Logs", "Porthole")
	default:
		config = filepath.Join(Folder("XDG_CONFIG_HOME", user, ".config"), "porthole")
		data = filepath.Join(Folder("XDG_DATA_HOME", user, ".local", "share"), "porthole")
		logs = filepath.Join(Folder("XDG_STATE_HOME", user, ".local", "state"), "porthole", "logs")
	}
	return Home{
		ConfigFile: filepath.Join(config, "config.toml"),
		State:      filepath.Join(data, "state"),
		Logs:       logs,
		Games:      filepath.Join(data, "games"),
	}
}

// Folder returns the folder that an environment variable names, or the joined fallback when it names none.
func Folder(variable string, fallback ...string) string {
	if dir := os.Getenv(variable); filepath.IsAbs(dir) {
		return dir
	}
	return filepath.Join(fallback...)
}

// InProgramFiles returns where a folder of that name would be among Windows' 64-bit and 32-bit programs.
func InProgramFiles(name string) []string {
	return []string{
		filepath.Join(Folder("ProgramFiles", `C:\Program Files`), name),
		filepath.Join(Folder("ProgramFiles(x86)", `C:\Program Files (x86)`), name),
	}
}

// Expand replaces a leading ~ in path with the user's home folder.
func Expand(path string) string {
	if path != "~" && !strings.HasPrefix(path, "~/") && !strings.HasPrefix(path, `~\`) {
		return path
	}
	user, _ := os.UserHomeDir() // without one, ~ stays and the error that follows names it
	return filepath.Join(cmp.Or(user, "~"), path[min(2, len(path)):])
}

// RefuseRoot returns an error if this process is root's and the home is another user's, as under sudo -E.
func (h Home) RefuseRoot() error {
	return access.RefuseRoot(h.ConfigFile, filepath.Dir(h.ConfigFile), h.State, h.Logs, h.Games)
}

// FindAnothersFile returns an error that names a file of the home's which this user may not use, and its owner and the cure.
func (h Home) FindAnothersFile() error { return access.FindAnothers(h.State, h.Logs, h.Games) }
