// Package shortcut makes the command that plays a game, and puts an icon for it on the desktop.
package shortcut

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"

	"porthole/assets"
	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/home"
	"porthole/internal/text/plain"
)

// Shortcut is a named command. No secret may be among its arguments.
type Shortcut struct {
	Name    string
	Program string
	Args    []string
	// Icon is a PNG file, for the system that cannot take one from the program.
	Icon string
	// FormerGroups are the names that its group has had, by which an earlier shortcut to that group is known.
	FormerGroups []string
}

// fileName returns the shortcut's name as a file name that every system allows.
func (s Shortcut) fileName() string {
	replaceForbidden := func(r rune) rune {
		if strings.ContainsRune(`<>:"/\|?*`, r) {
			return '-'
		}
		return r
	}
	name := plain.Shorten(plain.Line(s.Name), 60)
	return strings.Trim(strings.Map(replaceForbidden, name), ". ")
}

// Plays is what a shortcut starts: a User, or else a Group, or with neither the game itself.
type Plays struct {
	// Game is the game's id, and GameName its title.
	Game, GameName string
	// Label is what the player calls the User. Without one the user name is shown.
	User, Label string
	Group       string
	// FormerGroups are the names that the Group has been renamed from.
	FormerGroups []string
}

// Who returns the account's or the group's name as the player knows it, or "" for the game itself.
func (p Plays) Who() string {
	if p.User != "" {
		return cmp.Or(p.Label, p.User)
	}
	return p.Group
}

// ForPlaying returns the shortcut that opens Porthole's window on a game and presses Play. It writes nothing.
// With an error only Program is missing, so that a shortcut which was made earlier can still be looked for.
func ForPlaying(h home.Home, plays Plays) (Shortcut, error) {
	args := []string{"--game", plays.Game}
	switch {
	case plays.User != "":
		args = append(args, "--user", plays.User)
	case plays.Group != "":
		args = append(args, "--group", plays.Group)
	}
	args = append(args, "--play")
	if h.Root != "" {
		args = append(args, "--home", h.Root)
	}
	program, err := windowProgram()
	return Shortcut{
		Name:    plain.Join(" - ", plays.Who(), plays.GameName),
		Program: program,
		Args:    args,
		Icon:    filepath.Join(h.State, "icon.png"),

		FormerGroups: plays.FormerGroups,
	}, err
}

// WriteIcon puts Porthole's icon at the path Icon, if there is one. A shortcut works without it.
func (s Shortcut) WriteIcon() error {
	if s.Icon == "" {
		return nil
	}
	return disk.Write(s.Icon, assets.Icon, 0o644)
}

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
