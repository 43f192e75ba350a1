package steam

import (
	"path/filepath"
	"regexp"
	"strings"

	"porthole/internal/desktop/shortcut"
	"porthole/internal/disk"
	"porthole/internal/home"
)

// launchOptions returns arguments as the one line that Steam keeps them in.
func launchOptions(args []string) string {
	// Steam puts the program in the place of %command%, even inside a name. Quotes around one of its
	// letters hide it from Steam, and are gone by the time that the program reads the name.
	placeholder := regexp.MustCompile(`(?i)%(c)(ommand)`)
	var words []string
	for _, arg := range args {
		words = append(words, placeholder.ReplaceAllString(quoteWord(arg), `%"$1"$2`))
	}
	return strings.Join(words, " ")
}

// target is what a command line plays. Two entries with one target are the same entry, whatever they are called.
type target struct {
	game, user, group, home string
}

// targetOf reads Porthole's flags in each form that the window takes, and passes over any words that the player has added.
func targetOf(args []string) target {
	var t target
	values := map[string]*string{"-game": &t.game, "-user": &t.user, "-group": &t.group, "-home": &t.home}
	for i := 0; i < len(args); i++ {
		flag, value, hasValue := strings.Cut(args[i], "=")
		place := values[flag]
		if place == nil {
			place = values[strings.TrimPrefix(flag, "-")]
		}
		if place == nil {
			continue
		}
		if !hasValue && i+1 < len(args) {
			i++
			value = args[i]
		}
		*place = value
	}
	return t
}

// is compares games and groups in any letter case and users exactly, as the rest of Porthole does.
func (t target) is(other target) bool {
	return strings.EqualFold(t.game, other.game) && t.user == other.user &&
		strings.EqualFold(t.group, other.group) && isSameHome(t.home, other.home)
}

func isSameHome(a, b string) bool {
	if a == "" || b == "" {
		return a == b
	}
	if filepath.Clean(a) == filepath.Clean(b) {
		return true
	}
	return disk.AreSame(home.Expand(a), home.Expand(b))
}

// isPorthole reports whether a program has the window's usual name or the name of ours, in whatever folder.
func isPorthole(program, ours string) bool {
	name := programName(program)
	return name == shortcut.WindowName || ours != "" && name == programName(ours)
}

func programName(path string) string {
	return strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".exe")
}
