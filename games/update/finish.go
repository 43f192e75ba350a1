package update

import (
	"context"
	"maps"
	"os"
)

// finish puts the staged files in place, and records the install.
func (u *updater) finish(ctx context.Context) (Result, error) {
	u.planDroppedFiles(ctx)
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	if _, installed := u.next.Files[u.next.Exec]; !installed {
		for _, file := range u.manifest.Files {
			if file.Fallback != "" {
				u.next.Exec = file.Fallback
			}
		}
	}

	recordDiffers := u.last.Manifest != u.next.Manifest || u.last.Exec != u.next.Exec || !maps.Equal(u.last.Files, u.next.Files)
	result := Result{Files: len(u.next.Files), Changed: len(u.next.stagedNames()), Behind: u.next.fileBehind()}
	switch {
	case result.Changed+len(u.next.Removals) > 0:
		u.meter.begin(Finishing, 0)
		if err := u.folder.commit(u.next); err != nil {
			return Result{}, err
		}
	case u.last.Mixed || u.isRespelt || recordDiffers:
		_ = u.folder.saveRecord(u.next) // if this fails, the next update only has to hash the files again
	case u.folder.spareIsBehind():
		_ = u.folder.spareFile().Save(u.next)
	}
	u.folder.forgetExpected(u.askedFor)
	_ = os.RemoveAll(u.folder.stagePath(""))
	return result, nil
}

// planDroppedFiles decides what becomes of the files that we installed and that the manifest has dropped.
// Most stay until Uninstall. One goes now if its bundle has stopped holding it, since a stray file
// breaks a bundle's signature, or if it stands where a new file or folder must.
func (u *updater) planDroppedFiles(ctx context.Context) {
	listed := func(name string) bool {
		_, found := u.next.Files[name]
		return found
	}
	u.next.Retired = map[string]entry{}
	for name, e := range u.last.owned() {
		mustGo := e.Bundle != "" && listed(e.Bundle) || u.names.clashes(name)
		switch {
		case listed(name): // it has not been dropped
		case !mustGo:
			u.next.Retired[name] = e
		case u.folder.isUnchanged(ctx, name, e):
			u.next.Removals = append(u.next.Removals, name)
		}
	}
}
