// Package bring copies a player's own files from one install of a game to another.
package bring

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"porthole/internal/disk"
)

// halfCopied ends the name of a file while it is being copied, so that one which is cut short is never taken for the whole.
const halfCopied = ".porthole-copying"

// Installs are two folders of one game.
type Installs struct {
	From, To string
	// IgnoreCase says that the game is a Windows program, for which names have no case.
	IgnoreCase bool
}

// Copy copies the files and folders that match some patterns, which are paths with slashes. It overwrites
// nothing, changes nothing in From, and never copies a log, since a game's logs hold its login's token.
// A file that cannot be copied does not stop the others.
func (i Installs) Copy(ctx context.Context, patterns []string) error {
	from := i.From
	source := os.DirFS(from)
	target := disk.NewSpeller(i.To)
	logs, _ := filepath.EvalSymlinks(disk.PathInAnyCase(from, "logs"))
	var problems []error
	copyEntry := func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !isLog(filepath.Join(from, name), logs) {
			newName := name
			if i.IgnoreCase {
				newName = target.Spell(name)
			}
			err = copyFile(ctx, filepath.Join(from, name), filepath.Join(i.To, newName))
		}
		if err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", name, err))
		}
		return ctx.Err()
	}
	for _, pattern := range patterns {
		if i.IgnoreCase {
			pattern = disk.PatternInAnyCase(pattern)
		}
		names, _ := fs.Glob(source, pattern) // the patterns are the program's own, and are well formed
		for _, name := range names {
			// The walk follows a link that it begins at, and no link to a folder below that, which could lead in a circle.
			if err := fs.WalkDir(source, name, copyEntry); err != nil {
				return err
			}
		}
	}
	return errors.Join(problems...)
}

// isLog looks at where a link leads as well. logs is the real path of the folder of logs, or "".
func isLog(path, logs string) bool {
	target, _ := filepath.EvalSymlinks(path)
	isInLogs := logs != "" && strings.HasPrefix(target, logs+string(filepath.Separator))
	return isInLogs || strings.EqualFold(filepath.Ext(target), ".log")
}

func copyFile(ctx context.Context, from, to string) error {
	info, err := os.Stat(from)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !disk.IsFile(info.Mode()) {
		return nil // a link that leads nowhere, or to a folder
	}
	if err != nil || disk.IsTaken(to) {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	temporary := to + halfCopied
	defer os.Remove(temporary)
	if err := writeCopy(ctx, from, temporary); err != nil {
		return err
	}
	_ = os.Chtimes(temporary, info.ModTime(), info.ModTime()) // screenshots sort by their times; without that they are still whole
	if disk.IsTaken(to) {                                     // it has come during the copying
		return nil
	}
	return disk.Retry(func() error { return os.Rename(temporary, to) })
}

func writeCopy(ctx context.Context, from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	stopWatching := context.AfterFunc(ctx, func() { _ = source.Close() })
	defer stopWatching()
	copied, err := os.Create(to)
	if err != nil {
		return err
	}
	// Hiding the two files' own ways to copy keeps each read short, so that closing the source ends the copying at once.
	_, err = io.Copy(struct{ io.Writer }{copied}, struct{ io.Reader }{source})
	return errors.Join(err, copied.Sync(), copied.Close())
}
