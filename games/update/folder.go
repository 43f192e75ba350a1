package update

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"sync"
)

// hidden is Porthole's own folder inside a game's. Being on the same disk makes a rename from it atomic.
const hidden = ".porthole"

// checkpoint is called before each change to the disk. Tests replace it to die or fail there.
var checkpoint = func() error { return nil }

// A folder is a game's folder.
type folder struct {
	dir  string
	safe sync.Map // the paths that are known to stay inside
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }
func (f *folder) own(name string) string  { return filepath.Join(f.dir, hidden, name) }

// contain refuses a name that a symbolic link on the way would lead out of the folder.
func (f *folder) contain(name string) error {
	for at := name; at != "."; at = path.Dir(at) {
		if _, known := f.safe.Load(at); known {
			break
		}
		// Windows reports a junction as irregular.
		if info, err := os.Lstat(f.path(at)); err == nil && info.Mode()&(fs.ModeSymlink|fs.ModeIrregular) != 0 && !f.holds(f.path(at)) {
			return refuse(name, leavesFolder+" through a link")
		}
	}
	f.safe.Store(path.Dir(name), true)
	return nil
}

// holds reports whether a link's target is inside the folder.
func (f *folder) holds(link string) bool {
	root, _ := filepath.EvalSymlinks(f.dir)
	target, err := filepath.EvalSymlinks(link)
	if err != nil { // it leads nowhere yet, or is a cloud drive's placeholder and no link
		target, err = os.Readlink(link)
		if err != nil {
			return true
		}
		return filepath.IsLocal(target)
	}
	inside, err := filepath.Rel(root, target)
	return err == nil && filepath.IsLocal(inside)
}

// Writable reports whether files can be made in dir.
func Writable(dir string) bool { return probe(dir) == nil }

func probe(dir string) error {
	file, err := os.CreateTemp(dir, hidden+"-probe")
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}
