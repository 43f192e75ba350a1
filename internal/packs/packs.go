// Package packs keeps a game's content packs: it lists, adds, switches and removes them.
//
// A pack is a Panda3D multifile, named *.mf. One that is on lies in the folder that the game reads,
// and one that is off lies in DisabledDir. The two folders are the only record, so a pack that the
// player copied in by hand is like any other.
package packs

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"porthole/internal/disk"
)

// DisabledDir is the folder, in the game's, of the packs that are switched off. It is outside the game's
// resources, where the game may look in every subfolder, and outside Porthole's own folder, which Uninstall deletes.
const DisabledDir = "disabled-packs"

// Pack is one content pack.
type Pack struct {
	// Name is its file's. It is as the disk has it, so pass it through plain.Line before showing it.
	Name    string
	Enabled bool
	// Size is in bytes. It is zero for a link that leads nowhere.
	Size int64
}

// Folder is one game's packs.
type Folder struct {
	// GameDir is the game's folder. PacksDir is the path in it, with slashes, from which the game reads packs.
	GameDir, PacksDir string
	// IgnoresCase says that the game is a Windows program, which finds its folders in any capitals.
	IgnoresCase bool
	// Guard is called before every change, and returns ErrRunning while the game runs. Until release is
	// called it must keep any other change of these packs waiting. Only List and Path work without it.
	Guard func() (release func(), err error)
}

// Path returns the folder that the game reads. It may not exist yet.
func (f Folder) Path() string { return f.dirOf(true) }

func (f Folder) dirOf(enabled bool) string {
	name := DisabledDir
	if enabled {
		name = f.PacksDir
	}
	if f.IgnoresCase {
		return disk.PathInAnyCase(f.GameDir, name)
	}
	return filepath.Join(f.GameDir, filepath.FromSlash(name))
}

func (f Folder) pathOf(p Pack) string { return filepath.Join(f.dirOf(p.Enabled), p.Name) }

// List returns the packs, sorted by name without regard to letter case. It opens none of them.
// A player who copies files by hand can have one name twice, and then the pack that is on comes first.
func (f Folder) List() ([]Pack, error) {
	on, err := f.listDir(true)
	if err != nil {
		return nil, err
	}
	off, err := f.listDir(false)
	if err != nil {
		return nil, err
	}
	all := slices.Concat(on, off)
	slices.SortStableFunc(all, func(a, b Pack) int {
		return cmp.Or(strings.Compare(nameKey(a.Name), nameKey(b.Name)), strings.Compare(a.Name, b.Name))
	})
	return all, nil
}

func (f Folder) listDir(enabled bool) ([]Pack, error) {
	dir := f.dirOf(enabled)
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, diskError("read the folder of packs", err)
	}
	var found []Pack
	for _, entry := range entries {
		if !isPackName(entry.Name()) {
			continue
		}
		info, err := os.Stat(filepath.Join(dir, entry.Name()))
		switch {
		case err == nil && disk.IsFile(info.Mode()):
			found = append(found, Pack{Name: entry.Name(), Enabled: enabled, Size: info.Size()})
		case err != nil && entry.Type()&fs.ModeSymlink != 0:
			// A link that leads nowhere is listed, so that the player can see it and remove it.
			found = append(found, Pack{Name: entry.Name(), Enabled: enabled})
		}
	}
	return found, nil
}

// withName returns those packs that have a name, in any letter case.
func withName(all []Pack, name string) []Pack {
	key := nameKey(name)
	return slices.DeleteFunc(slices.Clone(all), func(p Pack) bool { return nameKey(p.Name) != key })
}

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
