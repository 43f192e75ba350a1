package packs

import (
	"slices"

	"porthole/internal/disk"
)

const (
	noSuchPack    flaw = "is not one of this game's packs"
	ambiguousName flaw = "could mean more than one pack. Type its capital letters as they are in the list"
	notAPackThere flaw = "cannot be put in place, because a folder or something else there has the same name"
)

// SetEnabled switches a pack on or off. One that is so already is left as it is.
func (f Folder) SetEnabled(name string, enabled bool) error {
	return f.change(func(all []Pack) error {
		copies, err := find(all, name)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(copies, func(p Pack) bool { return p.Enabled != enabled })
		if i < 0 {
			return nil
		}
		pack := copies[i]
		if slices.ContainsFunc(withName(all, name), func(p Pack) bool { return p.Enabled == enabled }) {
			return refuse(quote(pack.Name), "is there twice, once on and once off. Remove one of the two first")
		}
		return f.switchOver(pack)
	})
}

// switchOver moves a pack to the other of the two folders.
func (f Folder) switchOver(pack Pack) error {
	moved := Pack{Name: pack.Name, Enabled: !pack.Enabled}
	if disk.IsTaken(f.pathOf(moved)) {
		return refuse(quote(pack.Name), notAPackThere)
	}
	made, err := makeDirs(f.dirOf(moved.Enabled))
	if err == nil {
		err = move(f.pathOf(pack), f.pathOf(moved))
		removeEmptyDirs(made)
	}
	f.removeDisabledDirIfEmpty()
	return diskError("move "+quote(pack.Name), err)
}

// Remove deletes a pack. Of a link it deletes only the link. If the name is there both on and off,
// it deletes only the pack that is off, which the game does not use.
func (f Folder) Remove(name string) error {
	return f.change(func(all []Pack) error {
		copies, err := find(all, name)
		if err != nil {
			return err
		}
		return f.deletePack(copies[len(copies)-1])
	})
}

// RemoveListed is Remove for a pack that List gave, and so can tell apart two packs of one name.
func (f Folder) RemoveListed(pack Pack) error {
	return f.change(func(all []Pack) error {
		if !slices.ContainsFunc(all, func(p Pack) bool { return p.Name == pack.Name && p.Enabled == pack.Enabled }) {
			return refuse(quote(pack.Name), noSuchPack)
		}
		return f.deletePack(pack)
	})
}

func (f Folder) deletePack(pack Pack) error {
	err := removeFile(f.pathOf(pack))
	f.removeDisabledDirIfEmpty()
	return diskError("remove "+quote(pack.Name), err)
}

// removeDisabledDirIfEmpty leaves no folder of Porthole's in a game's for longer than it is needed.
func (f Folder) removeDisabledDirIfEmpty() { removeEmptyDirs([]string{f.dirOf(false)}) }

// change calls apply under the Guard, with the packs as they are then.
func (f Folder) change(apply func(all []Pack) error) error {
	release, err := f.Guard()
	if err != nil {
		return err
	}
	defer release()
	removeLeftovers(f.dirOf(true))
	removeLeftovers(f.dirOf(false))
	all, err := f.List()
	if err != nil {
		return err
	}
	return apply(all)
}

// find returns the pack that a name means, or two if it is there both on and off. The exact spelling wins over another letter case.
// The name is only ever compared with those listed, and never made into a path, so it cannot reach any other file.
func find(all []Pack, name string) ([]Pack, error) {
	similar := withName(all, name)
	exact := slices.DeleteFunc(slices.Clone(similar), func(p Pack) bool { return p.Name != name })
	switch {
	case len(exact) > 0:
		return exact, nil
	case len(similar) == 0:
		return nil, refuse(quote(name), noSuchPack)
	case similar[0].Name != similar[len(similar)-1].Name:
		return nil, refuse(quote(name), ambiguousName)
	}
	return similar, nil
}
