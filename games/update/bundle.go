package update

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"porthole/internal/disk"
)

// unzip stages the content of a bundle, whose zip is at from.
func (u *updater) unzip(ctx context.Context, n neededFile, from string) error {
	archive, err := zip.OpenReader(from)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // such a path is refused below, by name
		return fmt.Errorf("it is not a sound zip (%w). Try again later", err)
	}
	defer archive.Close()
	if len(archive.File) > MaxEntries {
		return ErrTooManyEntries
	}
	holdsProgram := func(member *zip.File) bool { return installedName(n.Path, member) == u.manifest.Exec }
	if n.Fallback != "" && !slices.ContainsFunc(archive.File, holdsProgram) {
		return errors.New("it does not hold the game's program")
	}
	for i, member := range archive.File {
		name := strings.TrimPrefix(member.Name, "./")
		if strings.HasPrefix(name, "__MACOSX/") || name == "" {
			continue
		}
		if err := u.names.check(strings.TrimSuffix(name, "/")); err != nil {
			return err
		}
		if member.Mode().IsDir() {
			continue
		}
		name = installedName(n.Path, member)
		staged := fmt.Sprintf("%s.%d", n.stageName(), i)
		e, err := u.unzipMember(ctx, member, name, u.folder.stagePath(staged))
		if err != nil {
			return err
		}
		e.Ours = true
		e.Bundle = n.Path
		e.Staged = staged
		u.addToRecord(name, e)
	}
	return nil
}

// installedName returns where in the game's folder a member of the zip at bundle goes.
func installedName(bundle string, member *zip.File) string {
	name := strings.TrimPrefix(member.Name, "./")
	// A zip of what is inside an .app stands for the .app that it is named after.
	if strings.HasPrefix(name, "Contents/") {
		app := strings.TrimSuffix(strings.TrimSuffix(path.Base(bundle), ".zip"), ".app")
		name = app + ".app/" + name
	}
	return path.Join(path.Dir(bundle), name)
}

// skipBundle takes back what has been staged from a bundle, and records that it need not be tried again.
func (u *updater) skipBundle(bundle string) {
	u.mu.Lock()
	defer u.mu.Unlock()
	maps.DeleteFunc(u.next.Files, func(_ string, e entry) bool { return e.Bundle == bundle })
	e := u.next.Files[bundle]
	e.PassedOver = true
	u.next.Files[bundle] = e
}

func (u *updater) unzipMember(ctx context.Context, member *zip.File, name, to string) (entry, error) {
	// This also refuses a member below a link in the same zip, which is both a file and a folder.
	u.mu.Lock()
	err := u.names.add(name)
	u.mu.Unlock()
	if err == nil {
		err = u.folder.checkInside(name)
	}
	if err != nil {
		return entry{}, err
	}
	content, err := member.Open()
	if err != nil {
		return entry{}, fmt.Errorf("%s: %w", name, err)
	}
	defer content.Close()

	if member.Mode()&fs.ModeSymlink != 0 {
		target, err := io.ReadAll(io.LimitReader(content, 4096))
		if err != nil || !u.linkStaysInside(name, string(target)) {
			return entry{}, refusePath(name, "is a link that "+leavesFolder)
		}
		_ = os.Remove(to)
		return entry{Link: string(target)}, asDiskError(os.Symlink(string(target), to))
	}
	e, err := u.write(ctx, to, content, "")
	if err != nil {
		return entry{}, fmt.Errorf("%s: %w", name, err)
	}
	if member.Mode()&0o111 != 0 {
		err = asDiskError(disk.MakeExecutable(to))
	}
	return e, err
}

// linkStaysInside reports whether a link from a zip leads to a place in the game's folder, as those of a macOS
// framework do. The target may have ".." only at its start, and no folder above the link may itself be a link,
// because ".." after a link leads somewhere that the text does not show.
func (u *updater) linkStaysInside(name, target string) bool {
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		if info, err := os.Lstat(u.folder.path(dir)); err == nil && !info.IsDir() {
			return false
		}
	}
	clean := target != "" && path.Clean(target) == strings.TrimPrefix(strings.TrimSuffix(target, "/"), "./")
	return clean && !path.IsAbs(target) && u.names.check(path.Join(path.Dir(name), target)) == nil
}
