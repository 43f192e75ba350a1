package update

import (
	"errors"
	"io/fs"
	"os"

	"porthole/internal/statefile"
)

// A record is what is known of an install. It lives with the install, so every home that
// uses the folder shares it.
type record struct {
	Manifest string           `json:"manifest,omitempty"`
	Exec     string           `json:"exec,omitempty"`
	Files    map[string]entry `json:"files"`
	// Retired are files that we installed and that later manifests left out. They stay until Uninstall.
	Retired []string `json:"retired,omitempty"`
	// Mixed says that a commit could not be finished, so only an update can make the game whole.
	Mixed bool `json:"mixed,omitempty"`
	// Removals are deleted by the commit: what a bundle has stopped holding.
	Removals []string `json:"removals,omitempty"`
}

// An entry is a verified file. While its size and time stay the same, it is not read again.
type entry struct {
	Size int64  `json:"size"`
	Time int64  `json:"time"`
	Hash string `json:"hash,omitempty"`
	// Link is the target of a symbolic link.
	Link string `json:"link,omitempty"`
	// Ours says that we wrote it, and did not merely find it.
	Ours bool `json:"ours,omitempty"`
	// Bundle is the zip that it came out of.
	Bundle string `json:"bundle,omitempty"`
	// Staged is its name in the stage, until the commit has moved it.
	Staged string `json:"staged,omitempty"`
}

func entryOf(info fs.FileInfo, digest string) entry {
	return entry{Size: info.Size(), Time: info.ModTime().UnixNano(), Hash: digest}
}

// describes reports whether the file at path is, by its size and time, still this one.
func (e entry) describes(path string) bool {
	if e.Link != "" {
		target, _ := os.Readlink(path)
		return target == e.Link
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() == e.Size && info.ModTime().UnixNano() == e.Time
}

func (f *folder) installed() statefile.File[record] {
	return statefile.File[record]{Path: f.own("installed.json"), Version: 1}
}

// The journal is the next record. A commit ends by renaming it, which needs no free space.
func (f *folder) journal() statefile.File[record] {
	return statefile.File[record]{Path: f.own("journal.json"), Version: 1}
}

// load reads the record. A damaged one only costs hashing the files again.
func (f *folder) load() (record, error) {
	rec, err := f.installed().Load()
	if errors.Is(err, statefile.ErrNewer) {
		return record{}, err
	}
	rec.Removals = nil
	for name, e := range rec.Files {
		e.Staged = ""
		rec.Files[name] = e
	}
	return rec, nil
}

// Install is what can be said of a folder without a manifest, and without reading a game file.
type Install struct {
	// Complete says that an update has finished there.
	Complete bool
	// Exec is the program that the last manifest named, if it named one.
	Exec string
	// Manifest is the name of the last manifest.
	Manifest string
}

// Inspect reads a folder's record.
func Inspect(dir string) Install {
	f := &folder{dir: dir}
	rec, _ := f.load()
	return Install{Complete: len(rec.Files) > 0, Exec: rec.Exec, Manifest: rec.Manifest}
}

// IsWhole reports whether every file is as the last update left it.
func IsWhole(dir string) bool {
	f := &folder{dir: dir}
	rec, _ := f.load()
	for name, e := range rec.Files {
		if !e.describes(f.path(name)) {
			return false
		}
	}
	return len(rec.Files) > 0 && !rec.Mixed
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
