package shortcut

import (
	"cmp"
	"path/filepath"

	"porthole/assets"
	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/text/plain"
)

// Plays is what a shortcut starts: a User, or else a Group, or with neither the game itself.
type Plays struct {
	// Game is the game's id, and GameName its title.
	Game, GameName string
	// Label is what the player calls the User. Without one the user name is shown.
	User, Label string
	Group       string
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
	}, err
}

// WriteIcon puts Porthole's icon at the path Icon, if there is one. A shortcut works without it.
func (s Shortcut) WriteIcon() error {
	if s.Icon == "" {
		return nil
	}
	return disk.Write(s.Icon, assets.Icon, 0o644)
}
