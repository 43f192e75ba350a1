package update

import (
	"context"
	"errors"
	"fmt"
	"hash"
	"os"
	"slices"
	"strings"

	"porthole/internal/disk"
	"porthole/internal/disk/statefile"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

// MaxEntries is the most files that a manifest or a bundle may list.
const MaxEntries = 100_000

const maxManifestBytes = 16 * web.MiB

// maxFileBytes is a variable only so that a test need not write 4 GiB.
var maxFileBytes int64 = 4 << 30

// A manifest's parser returns these.
var (
	ErrTooManyEntries = errors.New("it has more than 100,000 entries")
	ErrNotAManifest   = errors.New("it is not a manifest")
)

// Fetch downloads a manifest within the limit, and parses it.
func Fetch(ctx context.Context, client *web.Client, address string, parse func([]byte) (*Manifest, error)) (*Manifest, error) {
	reply, err := client.Fetch(ctx, address, maxManifestBytes)
	if err != nil {
		return nil, err
	}
	m, err := parse(reply.Body)
	if errors.Is(err, ErrNotAManifest) || reply.Status >= 400 && (err != nil || len(m.Files) == 0) {
		return nil, reply.Unexpected()
	}
	return m, err
}

// Source gives a game's manifest.
type Source interface {
	// Manifest fetches the manifest with a name that a login gave, or the usual one for "".
	Manifest(ctx context.Context, name string) (*Manifest, error)
}

// Manifest is one version of a game, for one platform.
type Manifest struct {
	// Name is what to ask the Source for next time. It is "" for the usual one.
	Name  string
	Files []File
	// Exec is the game's program, if the manifest says.
	Exec    string
	NewHash func() hash.Hash
	// Mirrors returns the base addresses of the downloads, best first. It is called only if one is needed.
	Mirrors func(context.Context) []string
}

// Download is a bzip2 file on the mirrors.
type Download struct {
	// Remote is its name there, percent-encoded.
	Remote string
	// Hash is the digest of the unpacked content in lower-case hex, or its first digits. It is
	// empty for a file that is served but not listed, which is fetched whenever another changes, and by Repair.
	Hash string
	// PackedHash is the digest of the download itself, if that is known.
	PackedHash string
}

// File is one file of a game.
type File struct {
	Download

	// Path is relative to the game's folder, with forward slashes.
	Path string
	// Deltas are BSDIFF40 patches to this file, by the digest of the older file that each applies to.
	Deltas map[string]Download
	// Bundle marks a zip, whose content is installed beside it.
	Bundle bool
	// Optional lets the update go on when no mirror has the file.
	Optional bool
	// Fallback, for a bundle, is a listed program to start in place of the manifest's Exec. With
	// one, a bundle that cannot be had, or that does not hold Exec, is passed over.
	Fallback string
}

// Digest returns a manifest's hash in lower case, or an error unless it is hex of a fitting length.
func Digest(text string, shortest, longest int) (string, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	if len(text) < shortest || len(text) > longest || strings.Trim(text, "0123456789abcdef") != "" {
		return "", fmt.Errorf("%q is not a hash", plain.Shorten(text, 70))
	}
	return text, nil
}

// ManifestError says that no usable manifest could be had. Nothing was changed.
type ManifestError struct{ cause error }

func (e *ManifestError) Error() string {
	return "could not get the list of the game's files (manifest): " + e.cause.Error()
}

func (e *ManifestError) Unwrap() error { return e.cause }

// listsSameAs reports whether two manifests are of the same release.
func (m *Manifest) listsSameAs(other *Manifest) bool {
	isSame := func(a, b File) bool { return strings.EqualFold(a.Path, b.Path) && a.Download == b.Download }
	return slices.EqualFunc(m.Files, other.Files, isSame)
}

// Check returns why the manifest must be refused on a system ("windows", "macos" or "linux"), or nil.
// A Job does this itself; it is here for the tests of a parser.
func (m *Manifest) Check(system string) error {
	_, err := m.names(system)
	return err
}

func (m *Manifest) names(system string) (*nameSet, error) {
	switch {
	case len(m.Files) == 0:
		return nil, errors.New("it is empty for this system. Try again later")
	case len(m.Files) > MaxEntries:
		return nil, ErrTooManyEntries
	}
	names := newNameSet(system)
	for _, file := range m.Files {
		if err := names.add(file.Path); err != nil {
			return nil, err
		}
	}
	if m.Exec == "" {
		return names, nil
	}
	return names, names.check(m.Exec)
}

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
