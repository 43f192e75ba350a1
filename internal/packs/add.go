package packs

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"porthole/internal/disk"
	"porthole/internal/fault"
)

// An arrival is a pack that has been copied to the stage and checked.
type arrival struct {
	name, stagedPath string
	// replaces says that the player has agreed to lose any pack of that name.
	replaces bool
}

// errNameTaken says that a pack has appeared which the player has not been asked about.
var errNameTaken = errors.New("a pack of that name has appeared")

// AddEach is Add for several files, and tells report what became of each. It goes on after a file that is refused.
// Any other failure, such as a running game, would only happen again, and so ends it.
func (f Folder) AddEach(
	ctx context.Context, files []string, mayReplace func(name string) (bool, error), report func(added []string, err error),
) {
	for _, file := range files {
		added, err := f.Add(ctx, file, mayReplace)
		report(added, err)
		if err != nil && fault.Of(err) != fault.WrongInput {
			return
		}
	}
}

// Add copies in the pack that a .mf file is, or all those that a .zip holds, switched on, and returns their names.
// If one of them is refused, none is added.
//
// Once all are checked, mayReplace is asked about each name that is taken, in any letter case, on or off. A no leaves out
// that pack alone, and an error ends Add with nothing changed. A nil mayReplace says no. The Guard is not held meanwhile.
func (f Folder) Add(ctx context.Context, file string, mayReplace func(name string) (bool, error)) (added []string, err error) {
	source, candidates, err := openSource(file)
	if err != nil {
		return nil, err
	}
	defer source.Close()

	var stage *stage
	err = f.change(func([]Pack) (err error) {
		stage, err = newStage(f.Path())
		return diskError("write in the folder of packs", err)
	})
	if err != nil {
		return nil, err
	}
	defer stage.remove()
	arrivals, err := stageAll(ctx, stage, candidates)
	if err != nil {
		return nil, err
	}
	// The source may be the very pack that is to be replaced, and Windows cannot move a file that is open.
	_ = source.Close()

	for {
		arrivals, err = f.askAboutTakenNames(arrivals, mayReplace)
		if err != nil || len(arrivals) == 0 {
			return nil, err
		}
		err = f.change(func(all []Pack) (err error) {
			if err := ctx.Err(); err != nil {
				return err
			}
			added, err = f.putInPlace(stage, arrivals, all)
			return err
		})
		if !errors.Is(err, errNameTaken) {
			return added, err
		}
	}
}

// stageAll copies each pack to the stage, and checks it there.
func stageAll(ctx context.Context, stage *stage, candidates []candidate) ([]arrival, error) {
	var arrivals []arrival
	for _, c := range candidates {
		path := stage.newPath()
		err := c.copyTo(ctx, path)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if cause, ok := errors.AsType[flaw](err); ok {
			return nil, refuse(c.subject, cause)
		}
		if err != nil {
			return nil, diskError("copy "+c.subject, err)
		}
		arrivals = append(arrivals, arrival{name: c.name, stagedPath: path})
	}
	return arrivals, nil
}

// askAboutTakenNames returns the arrivals without those that the player has turned down. It asks about none twice.
func (f Folder) askAboutTakenNames(arrivals []arrival, mayReplace func(name string) (bool, error)) ([]arrival, error) {
	all, err := f.List()
	if err != nil {
		return nil, err
	}
	var wanted []arrival
	for _, a := range arrivals {
		old := withName(all, a.name)
		if len(old) > 0 && !a.replaces && mayReplace != nil {
			a.replaces, err = mayReplace(old[0].Name)
			if err != nil {
				return nil, err
			}
		}
		if len(old) == 0 || a.replaces {
			wanted = append(wanted, a)
		}
	}
	return wanted, nil
}

// A renaming is one step of putting packs in place.
type renaming struct{ from, to string }

// putInPlace moves the arrivals to the folder that the game reads, either all or none. all is the packs that are there now.
func (f Folder) putInPlace(stage *stage, arrivals []arrival, all []Pack) (added []string, err error) {
	var steps []renaming
	var replacedAndOff []Pack
	for _, a := range arrivals {
		for _, old := range withName(all, a.name) {
			switch {
			case !a.replaces:
				return nil, errNameTaken
			case old.Enabled:
				// The old pack is moved to the stage and not overwritten, so that it can be put back if a later step fails.
				steps = append(steps, renaming{from: f.pathOf(old), to: stage.newPath()})
			default:
				replacedAndOff = append(replacedAndOff, old)
			}
		}
		steps = append(steps, renaming{from: a.stagedPath, to: f.pathOf(Pack{Name: a.name, Enabled: true})})
		added = append(added, a.name)
	}
	if err := renameAll(steps); err != nil {
		return nil, err
	}
	disk.SyncDir(f.Path())
	for _, old := range replacedAndOff {
		err = errors.Join(err, f.deletePack(old))
	}
	return added, err
}

// renameAll carries out the steps in order. If one fails, it undoes those before it.
func renameAll(steps []renaming) error {
	for i, step := range steps {
		err := rename(step.from, step.to)
		if err == nil {
			continue
		}
		for _, done := range slices.Backward(steps[:i]) {
			err = errors.Join(err, rename(done.to, done.from))
		}
		if errors.Is(err, fs.ErrExist) {
			return refuse(quote(filepath.Base(step.to)), notAPackThere)
		}
		return diskError("put the pack in place", err)
	}
	return nil
}
