package update

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"sync"

	"porthole/internal/disk"
)

// ownFolder is Porthole's own folder inside a game's. Being on the same disk makes a rename from it atomic.
const ownFolder = ".porthole"

// checkpoint is called before each change to the disk. Tests replace it to die or fail there.
var checkpoint = func() error { return nil }

// A folder is a game's folder.
type folder struct {
	dir         string
	knownInside sync.Map // the paths that are known to stay inside
	// programs and isKnownToRun are a Job's Programs and IsKnownToRun.
	programs     []string
	isKnownToRun func() bool
}

func (j Job) newFolder() *folder {
	return &folder{dir: j.Dir, programs: j.Programs, isKnownToRun: j.IsKnownToRun}
}

func (f *folder) path(name string) string    { return filepath.Join(f.dir, filepath.FromSlash(name)) }
func (f *folder) ownPath(name string) string { return filepath.Join(f.dir, ownFolder, name) }

// checkInside refuses a name that a symbolic link on the way would lead out of the folder.
func (f *folder) checkInside(name string) error {
	for at := name; at != "."; at = path.Dir(at) {
		if _, known := f.knownInside.Load(at); known {
			break
		}
		info, err := os.Lstat(f.path(at))
		isLink := err == nil && info.Mode()&(fs.ModeSymlink|fs.ModeIrregular) != 0 // Windows reports a junction as irregular
		if isLink && !f.linkLeadsInside(f.path(at)) {
			return refusePath(name, leavesFolder+" through a link")
		}
	}
	f.knownInside.Store(path.Dir(name), true)
	return nil
}

// linkLeadsInside reports whether a link's target is inside the folder.
func (f *folder) linkLeadsInside(link string) bool {
	root, _ := filepath.EvalSymlinks(f.dir)
	target, err := filepath.EvalSymlinks(link)
	if err != nil { // it leads nowhere yet, or is a cloud drive's placeholder and no link
		target, err = os.Readlink(link)
		if err != nil {
			return true
		}
		return filepath.IsLocal(target)
	}
	return disk.IsWithin(target, root)
}

// Writable reports whether files can be made in dir.
func Writable(dir string) bool { return checkWritable(dir) == nil }

func checkWritable(dir string) error {
	file, err := os.CreateTemp(dir, ownFolder+"-probe")
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}
