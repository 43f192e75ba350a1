// Package drive tells a game's folder that is on an unplugged drive from one that was deleted.
// Both are simply not there, but only the second may be downloaded again unasked.
package drive

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"porthole/internal/disk/statefile"
)

// MissingError says that the drive of a folder is not there.
type MissingError struct{ Dir, Drive string }

func (e *MissingError) Error() string {
	where := e.Dir
	if !strings.HasPrefix(e.Dir, e.Drive) {
		where += ", a link to " + e.Drive
	}
	const advice = "Plug it in and try again, or choose another folder in Game settings"
	return fmt.Sprintf("the drive that holds the game is missing (%s). %s", where, advice)
}

// Register remembers, in a home's state folder, which drive each game's folder was last seen on.
type Register struct{ State string }

// file returns drives.json, which maps each folder to the mount point of its drive.
func (r Register) file() statefile.File[map[string]string] {
	return statefile.File[map[string]string]{Path: filepath.Join(r.State, "drives.json"), Version: 1, Expendable: true}
}

// Note remembers the drive that dir is on now, if it exists.
func (r Register) Note(dir string) {
	mount := mountPointOf(dir)
	if known, _ := r.file().Load(); mount == "" || known[dir] == mount {
		return
	}
	// A failure to save is ignored, since Check then falls back on the places where drives are usually mounted.
	_ = r.file().Update(func(known *map[string]string) error {
		if *known == nil {
			*known = map[string]string{}
		}
		(*known)[dir] = mount
		return nil
	})
}

// Check returns a *MissingError if dir is on a drive that is not there. A folder that exists is
// taken as the player's choice, unless it is the empty mount point that its drive has left behind.
func (r Register) Check(dir string) error {
	known, _ := r.file().Load()
	lastMount := known[dir]
	_, err := os.Stat(dir)
	place, lostTarget := followLinks(dir)
	// The folder is expected on the drive that it was last on, or else on the one that the system lists for that place.
	expected := cmp.Or(lastMount, listedMountPointOf(place))
	var missing string
	switch {
	case expected != "" && !isMounted(expected) && (err != nil || place == expected && isEmpty(dir)):
		missing = expected
	case err != nil:
		// A link whose target is gone counts as a missing drive too, whatever the reason, since no folder can be made behind it.
		missing = cmp.Or(missingDriveByPath(place, lastMount != ""), lostTarget)
	}
	if missing == "" {
		return nil
	}
	return &MissingError{Dir: dir, Drive: missing}
}

// followLinks follows the links in a path as far as they lead, even to a place that is not there.
// In that case it also returns the link's target.
func followLinks(path string) (place, lostTarget string) {
	const mostLinks = 40
	rest := ""
	links := 0
	for links < mostLinks && path != filepath.Dir(path) {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			return filepath.Join(resolved, rest), lostTarget
		}
		target, err := os.Readlink(path)
		if err != nil {
			rest = filepath.Join(filepath.Base(path), rest)
			path = filepath.Dir(path)
			continue
		}
		links++
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		path = target
		lostTarget = target
	}
	return filepath.Join(path, rest), lostTarget
}

func isEmpty(dir string) bool {
	entries, err := os.ReadDir(dir)
	return err == nil && len(entries) == 0
}
