package update

import (
	"errors"
	"io/fs"
	"maps"
	"os"

	"porthole/internal/disk"
	"porthole/internal/disk/statefile"
)

// largestRecord is room for MaxEntries files with paths of 400 bytes.
const largestRecord = 64 * disk.MiB

// A record is what is known of an install. It lives with the install, so every home that
// uses the folder shares it.
type record struct {
	Manifest string           `json:"manifest,omitempty"`
	Exec     string           `json:"exec,omitempty"`
	Files    map[string]entry `json:"files"`
	// Retired are files that we installed and that later manifests left out. They stay until Uninstall.
	// Porthole 0.1 lists them under "retired" by name alone, which is no proof that a file is still ours.
	Retired map[string]entry `json:"retired_files,omitempty"`
	// Mixed says that a commit could not be finished, so only an update can make the game whole.
	Mixed bool `json:"mixed,omitempty"`
	// Removals are deleted by the commit: what a bundle has stopped holding.
	Removals []string `json:"removals,omitempty"`

	// lost says that there was a record, and that it and its spare are damaged.
	lost bool
	// withheld is why the record may not be read, as when it is another user's. The game can then be checked and played, but not changed.
	withheld error
}

// owned returns the files that we wrote, whether or not a manifest still lists them.
func (r record) owned() map[string]entry {
	owned := map[string]entry{}
	maps.Copy(owned, r.Retired)
	for name, e := range r.Files {
		if e.Ours {
			owned[name] = e
		}
	}
	return owned
}

// fileBehind returns the name of a file that is marked Behind, or "".
func (r record) fileBehind() string {
	for name, e := range r.Files {
		if e.Behind {
			return name
		}
	}
	return ""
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
	// PassedOver marks a zip that was left packed, because it has a fallback and could not be used.
	PassedOver bool `json:"passed_over,omitempty"`
	// Behind marks an unlisted file that was to be fetched again, and that the server did not have. Each update asks for it.
	Behind bool `json:"behind,omitempty"`
	// Staged is its name in the stage, until the commit has moved it.
	Staged string `json:"staged,omitempty"`
}

func entryOf(info fs.FileInfo, digest string) entry {
	return entry{Size: info.Size(), Time: info.ModTime().UnixNano(), Hash: digest}
}

// matches reports whether the file at path is, by its size and time, still this one.
func (e entry) matches(path string) bool {
	if e.Link != "" {
		target, _ := os.Readlink(path)
		return target == e.Link
	}
	info, err := os.Stat(path)
	return err == nil && disk.IsFile(info.Mode()) && info.Size() == e.Size && info.ModTime().UnixNano() == e.Time
}

func (f *folder) recordFile() statefile.File[record] {
	return statefile.File[record]{Path: f.ownPath("installed.json"), Version: 1, IsShared: true, Limit: largestRecord}
}

// journalFile holds the next record during a commit. The commit ends by renaming it to the record's
// name, which needs no free space.
func (f *folder) journalFile() statefile.File[record] {
	return statefile.File[record]{Path: f.ownPath("journal.json"), Version: 1, IsShared: true, Limit: largestRecord}
}

// spareFile holds a copy of the record. Hashing the files can rebuild most of a damaged record,
// but cannot tell which of them Porthole wrote.
func (f *folder) spareFile() statefile.File[record] {
	return statefile.File[record]{Path: f.ownPath("installed.spare"), Version: 1, IsShared: true, Limit: largestRecord}
}

func (f *folder) saveRecord(rec record) error {
	err := f.recordFile().Save(rec)
	if err == nil {
		_ = f.spareFile().Save(rec)
	}
	return err
}

func (f *folder) spareIsBehind() bool {
	installed, err := os.Stat(f.recordFile().Path)
	if err != nil {
		return false
	}
	spare, err := os.Stat(f.spareFile().Path)
	return err != nil || spare.ModTime().Before(installed.ModTime())
}

// loadRecord reads the record, or else its spare.
func (f *folder) loadRecord() (record, error) {
	rec, err := f.recordFile().Load()
	if errors.Is(err, statefile.ErrNewer) {
		return record{}, err
	}
	if err != nil && !errors.Is(err, statefile.ErrDamaged) {
		return record{withheld: asDiskError(err)}, nil
	}
	fromSpare := err != nil || !disk.IsTaken(f.recordFile().Path)
	if fromSpare {
		rec, _ = f.spareFile().Load()
		rec.lost = err != nil && rec.Files == nil
	}
	rec.Removals = nil
	for name, e := range rec.Files {
		e.Staged = ""
		if fromSpare {
			e.Time = 0 // the spare may be a version behind, so every file must be hashed again
		}
		rec.Files[name] = e
	}
	return rec, nil
}

// Install is what can be said of a folder without a manifest, and without reading a game file.
type Install struct {
	// Complete says that an update has finished there.
	Complete bool
	// Interrupted says that an update or an uninstall was cut short since.
	Interrupted bool
	// Exec is the program that the last manifest named, if it named one.
	Exec string
	// Manifest is the name of the last manifest.
	Manifest string
	// Behind is the Result.Behind of the last update.
	Behind string
	// Managed says that Porthole has its own folder there, and so that a game must lock it.
	Managed bool
}

// Inspect reads a folder's record.
func Inspect(dir string) Install {
	f := &folder{dir: dir}
	rec, _ := f.loadRecord()
	return Install{
		Complete:    len(rec.Files) > 0,
		Interrupted: rec.Mixed,
		Exec:        rec.Exec,
		Manifest:    rec.Manifest,
		Behind:      rec.fileBehind(),
		Managed:     disk.IsTaken(f.ownPath("")),
	}
}

// IsWhole reports whether every file is as the last update left it.
func IsWhole(dir string) bool {
	f := &folder{dir: dir}
	rec, _ := f.loadRecord()
	for name, e := range rec.Files {
		if !e.matches(f.path(name)) {
			return false
		}
	}
	return len(rec.Files) > 0 && !rec.Mixed
}
