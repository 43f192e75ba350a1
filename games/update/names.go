package update

import (
	"fmt"
	"io/fs"
	"maps"
	"path"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"porthole/internal/disk"
	"porthole/internal/text/plain"
)

// A nameSet is the paths of one install, held to the rules of both the system that the build
// is for and the one whose disk it is on.
type nameSet struct {
	windows, mac bool
	files        map[string]string // the path as written, by its key
	folders      map[string]bool
}

func newNameSet(system string) *nameSet {
	return &nameSet{
		windows: system == "windows" || runtime.GOOS == "windows",
		mac:     system == "macos" || runtime.GOOS == "darwin",
		files:   map[string]string{},
		folders: map[string]bool{},
	}
}

func refusePath(name, why string) error {
	return fmt.Errorf(`the path "%s" %s, so the update was refused`, plain.Line(name), why)
}

const leavesFolder = "leads out of the game's folder"

func (s *nameSet) check(name string) error {
	hasDrive := len(name) > 1 && name[1] == ':'
	top, _, _ := strings.Cut(strings.ToLower(name), "/")
	switch {
	case !fs.ValidPath(name) || name == "." || hasDrive || strings.Contains(name, `\`):
		return refusePath(name, leavesFolder)
	case top == ownFolder || s.windows && strings.HasPrefix(top, "portho~"): // Windows' short name for .porthole
		return refusePath(name, "is Porthole's own")
	}
	for part := range strings.SplitSeq(name, "/") {
		odd := len(part) > 255 || strings.ContainsFunc(part, unicode.IsControl)
		if odd || s.mac && strings.Contains(part, ":") || s.windows && !suitsWindows(part) {
			return refusePath(name, "is not a name that this system can hold")
		}
	}
	return nil
}

func suitsWindows(part string) bool {
	return !disk.IsWindowsDevice(part) && !strings.ContainsAny(part, `<>:"|?*`) && strings.TrimRight(part, ". ") == part
}

// key returns the same text for any two names that the system takes for the same file.
func (s *nameSet) key(name string) string {
	if s.windows || s.mac {
		return strings.ToLower(norm.NFC.String(name))
	}
	return name
}

func (s *nameSet) has(name string) bool { return s.files[s.key(name)] != "" }

// clashes reports whether name is one of the set's folders, or lies below one of its files.
func (s *nameSet) clashes(name string) bool {
	key := s.key(name)
	for dir := path.Dir(key); dir != "." && dir != "/"; dir = path.Dir(dir) {
		if s.files[dir] != "" {
			return true
		}
	}
	return s.folders[key]
}

func (s *nameSet) add(name string) error {
	if err := s.check(name); err != nil {
		return err
	}
	key := s.key(name)
	if other, taken := s.files[key]; taken {
		return refusePath(name, fmt.Sprintf(`is the same file as "%s" on this system`, other))
	}
	if s.clashes(name) {
		return refusePath(name, "needs one name to be both a file and a folder")
	}
	for dir := path.Dir(key); dir != "."; dir = path.Dir(dir) {
		s.folders[dir] = true
	}
	s.files[key] = name
	return nil
}

// A spelling gives the letters in which the disk has a path of the game's.
type spelling func(name string) string

// spellingIn returns the spelling of the job's build in dir. A Windows game's names have no case, so on
// a disk that tells capitals apart each stands for the file that is there, and no twin is made beside it.
func (j Job) spellingIn(dir string) spelling {
	if j.System == "windows" {
		return disk.NewSpeller(dir).Spell
	}
	return func(name string) string { return name }
}

func (spell spelling) ofManifest(manifest *Manifest) *Manifest {
	spelt := *manifest
	spelt.Files = slices.Clone(manifest.Files)
	for i, file := range spelt.Files {
		spelt.Files[i].Path = spell(file.Path)
	}
	if spelt.Exec != "" {
		spelt.Exec = spell(spelt.Exec)
	}
	return &spelt
}

func (spell spelling) ofRecord(rec record) record {
	rec.Files = spell.ofEntries(rec.Files)
	rec.Retired = spell.ofEntries(rec.Retired)
	return rec
}

func (spell spelling) ofEntries(entries map[string]entry) map[string]entry {
	spelt := maps.Clone(entries)
	for name, e := range entries {
		onDisk := spell(name)
		if _, isRecorded := entries[onDisk]; !isRecorded {
			delete(spelt, name)
			spelt[onDisk] = e
		}
	}
	return spelt
}
