// Package shortcut makes the command that plays a game, and puts an icon for it on the desktop.
package shortcut

import (
	"strings"

	"porthole/internal/text/plain"
)

// Shortcut is a named command. No secret may be among its arguments.
type Shortcut struct {
	Name    string
	Program string
	Args    []string
	// Icon is a PNG file, for the system that cannot take one from the program.
	Icon string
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
