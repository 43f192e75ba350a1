package update

import (
	"maps"
	"slices"

	"porthole/internal/disk"
)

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
