package packs

import (
	"path"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"porthole/internal/disk"
)

const (
	longestName = 255

	badName flaw = "has a name that cannot be used on every computer. Give it a plainer name, then add it again"
)

// isPackName reports whether a file of that name counts as a pack. macOS puts a file named ._NAME
// beside each file in a zip or on a foreign disk, which holds only its own notes on that file.
func isPackName(name string) bool { return hasExtension(name, ".mf") && !strings.HasPrefix(name, "._") }

func hasExtension(name, extension string) bool { return strings.EqualFold(path.Ext(name), extension) }

// nameKey returns the same text for any two names that Windows or macOS takes for the same file.
func nameKey(name string) string { return strings.ToLower(strings.ToUpper(norm.NFC.String(name))) }

// isSafeName reports whether a new pack may have a name. Windows' rules hold on every
// system, because a game under Wine could not open the file either.
func isSafeName(name string) bool {
	isForbidden := func(r rune) bool {
		return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || strings.ContainsRune(`<>:"/\|?*`, r)
	}
	return len(name) <= longestName && utf8.ValidString(name) && !strings.ContainsFunc(name, isForbidden) && !disk.IsWindowsDevice(name)
}
