package update

import (
	"context"
	"errors"
	"os"

	"porthole/internal/disk"
	"porthole/internal/disk/statefile"
	"porthole/internal/web"
)

// expectedFile holds the name that Expect was given, until an update has followed it.
func (f *folder) expectedFile() statefile.File[*string] {
	return statefile.File[*string]{Path: f.ownPath("next-manifest.json"), Version: 1, IsShared: true}
}

// Expect names the manifest that the folder's next update is to begin with, "" being the usual one.
// It keeps a login's word even if no update follows that login, or if the update fails.
func Expect(dir, manifest string) {
	f := &folder{dir: dir}
	installed, err := f.loadRecord()
	if err != nil || installed.Manifest == manifest || !disk.IsTaken(f.ownPath("")) {
		_ = os.Remove(f.expectedFile().Path)
		return
	}
	_ = f.expectedFile().Save(&manifest) // if this fails, the next login names it again
}

// forgetExpected is called when an update has followed a manifest to its end.
func (f *folder) forgetExpected(followed string) {
	expected, err := f.expectedFile().Load()
	if err != nil || expected != nil && *expected == followed {
		_ = os.Remove(f.expectedFile().Path)
	}
}

// beginWithManifest fetches the manifest that the job names, or else the one that the folder remembers.
func (u *updater) beginWithManifest(ctx context.Context) error {
	if u.Manifest != nil {
		u.askedFor = *u.Manifest
		return u.fetchManifest(ctx, u.askedFor)
	}
	u.askedFor = u.last.Manifest
	expected, _ := u.folder.expectedFile().Load()
	if expected != nil {
		u.askedFor = *expected
	}
	err := u.fetchManifest(ctx, u.askedFor)
	_, isUnreached := errors.AsType[*web.NetworkError](err)
	if err == nil || u.askedFor == "" || isUnreached || ctx.Err() != nil {
		return err
	}
	// If the remembered manifest cannot be used, the usual one is tried. Otherwise the game would be
	// stuck, because only a login can name another manifest, and no login happens while the update fails.
	return u.fetchManifest(ctx, "")
}

func (u *updater) fetchManifest(ctx context.Context, name string) error {
	manifest, err := u.Source.Manifest(ctx, name)
	if err != nil {
		return &ManifestError{err}
	}
	return u.useManifest(manifest)
}
